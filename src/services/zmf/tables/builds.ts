import { jobCardTags } from "./packages.ts";
import { service, type Values } from "./service.ts";
import { codes, date, flag, group, integer, text, time } from "./tags.ts";
import { componentUserTags } from "./user-fields.ts";

const packageName = text(10, { required: true });

/** What the STDL exit may change. */
export const languageTags = {
  language: text(8),
  buildProc: text(8),
  compileOptions: text(34),
  linkOptions: text(34),
  useDb2PreCompileOption: flag(),
};

/** All that a build is asked to use. */
export const optionTags = {
  ...languageTags,
  targetLoadLibType: text(3),
  userOptions: group({ name: text(8), value: text(72) }),
  ...componentUserTags,
  ...jobCardTags,
};

export const libraryTags = {
  dataSetName: text(44, { required: true }),
  libType: text(3),
  libraryKind: text(1),
  applName: text(4),
  promotionLevel: text(2),
};

export const variableTags = { name: text(8, { required: true }), value: text(255) };

/** What a build or a relink would have used, after its exits. */
const recordTags = {
  /** B for a build, L for a relink. */
  buildType: codes("BL", { required: true }),
  builder: text(8),
  dateBuilt: date(),
  timeBuilt: time(6),
  ...optionTags,
  compileSyslib: group(libraryTags),
  linkSyslib: group(libraryTags),
  variables: group(variableTags),
  /** Each member that the source copies. One that no library of compileSyslib has is there by name only. */
  copybooks: group({ member: text(8, { required: true }), dataSetName: text(44), hashToken: text(16) }),
};

export type BuildRecord = Values<typeof recordTags>;

const request = {
  package: packageName,
  componentType: text(3, { required: true }),
  component: text(256, { required: true, repeats: true }),
  useHistory: flag(),
  listCount: integer(),
  ...optionTags,
};

const result = {
  package: packageName,
  component: text(256, { required: true }),
  componentType: text(3, { required: true }),
  ...recordTags,
};

export const buildComponents = service("CMPONENT SERVICE BUILD", {
  changes: true,
  area: "BULD",
  request,
  result,
  message: "CMN8700I - The build has been recorded. hllx compiles nothing.",
});

export const relinkComponents = service("CMPONENT SERVICE RELINK", {
  changes: true,
  area: "BULD",
  request,
  result,
  message: "CMN8700I - The relink has been recorded. hllx links nothing.",
});

export const buildRecords = service("CMPONENT BUILDREC LIST", {
  changes: false,
  request: {
    package: packageName,
    component: text(256, { wildcards: true }),
    componentType: text(3, { wildcards: true }),
  },
  result,
});

const findingTags = {
  finding: text(16),
  returnCode: integer(2),
  component: text(256),
  componentType: text(3),
  text: text(255),
};

export const auditPackage = service("PACKAGE SERVICE AUDIT", {
  changes: true,
  area: "AUDT",
  request: { package: packageName, autoResolve: flag(), stagingOnly: flag(), ...jobCardTags },
  result: { package: packageName, auditReturnCode: integer(2, { required: true }), findings: group(findingTags) },
  message: "CMN2600I - The audit has ended.",
});

export const buildServices = [buildComponents, relinkComponents, buildRecords, auditPackage] as const;
