import { listService } from "./service.ts";
import { codes, flag, text } from "./tags.ts";

const subsystemAliases = ["db2SubsystemID"] as const;

const physicalFilters = {
  db2SiteName: text(8, { wildcards: true }),
  db2SubSystemId: text(4, { wildcards: true, aliases: subsystemAliases }),
};

const logicalFilters = { db2LogicalName: text(8, { wildcards: true }), ...physicalFilters };

// The tags that the manual's example replies show stand in their order, which is not that of its tables.
const logicalSubsystem = {
  db2SubSystemId: text(4, { aliases: subsystemAliases }),
  db2LogicalName: text(8),
  db2SiteName: text(8),
  logicalSubSystemComment: text(30),
  bindOwnerInsert: text(128),
  bindOwnerSourcePattern: text(128),
  bindOwnerTargetPattern: text(128),
  packageSourcePattern: text(128),
  packageTargetPattern: text(128),
  bindQualifierInsert: text(128),
  bindQualifierSourcePattern: text(128),
  bindQualifierTargetPattern: text(128),
  locationSourcePattern: text(128),
  locationTargetPattern: text(128),
  planNameSourcePattern: text(24),
  planNameTargetPattern: text(24),
  schemaSourcePattern: text(128),
  schemaTargetPattern: text(128),
  wlmEnvMask: text(54),
  wlmEnvSourcePattern: text(54),
  wlmEnvTargetPattern: text(54),
  logicalSubSysBindFailFlag: flag(),
  recycleStoredProcs: flag(),
  keepTriggerSequence: flag(),
};

const globalMessage = "CMN8700I - DB2 Admin service completed";

export const db2ActiveLibraries = listService("DB2ADMIN APL_ACTV LIST", {
  key: ["applName", "db2LogicalName", "db2Lib", "db2LibType"],
  request: {
    applName: text(4, { required: true }),
    db2LogicalName: logicalFilters.db2LogicalName,
  },
  result: {
    applName: text(4, { required: true }),
    db2LogicalName: text(8),
    db2Lib: text(44),
    db2LibType: codes("BS"),
  },
});

export const db2ApplicationLogicals = listService("DB2ADMIN APL_LOGL LIST", {
  key: ["applName", "db2LogicalName", "db2SiteName"],
  request: { applName: text(4, { required: true }), ...logicalFilters },
  result: { applName: text(4, { required: true }), ...logicalSubsystem },
});

export const db2GlobalPhysicals = listService("DB2ADMIN GBL_PHYS LIST", {
  key: ["db2SubSystemId", "db2SiteName"],
  message: globalMessage,
  request: physicalFilters,
  result: {
    db2SubSystemId: logicalSubsystem.db2SubSystemId,
    db2SiteName: text(8),
    db2SystemLoadLib: text(44),
    db2ProdBindJobCards: text(72, { repeats: true }),
    db2ProdBindJobCard01: text(72),
    db2ProdBindJobCard02: text(72),
    db2ProdBindJobCard03: text(72),
    db2ProdBindJobCard04: text(72),
  },
});

export const db2GlobalLogicals = listService("DB2ADMIN GBL_LOGL LIST", {
  key: ["db2LogicalName", "db2SiteName"],
  message: globalMessage,
  request: logicalFilters,
  result: logicalSubsystem,
});
