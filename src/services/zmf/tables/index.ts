import { buildServices } from "./builds.ts";
import { installCalendar } from "./calendar.ts";
import { componentServices } from "./components.ts";
import { db2ActiveLibraries, db2ApplicationLogicals, db2GlobalLogicals, db2GlobalPhysicals } from "./db2admin.ts";
import { dataSetServices } from "./dss.ts";
import { applicationLanguages, globalLanguages } from "./language.ts";
import { applicationLibraryTypes, globalLibraryTypes } from "./libtype.ts";
import { createPackage, freezePackage, revertPackage } from "./packages.ts";
import { lifecycleServices } from "./lifecycle.ts";
import { applicationParameters, globalParameters } from "./parms.ts";
import { applicationProcedures, globalProcedures } from "./procs.ts";
import { backOutPackage, demotePackage, installPackage, promotePackage } from "./promotion.ts";
import { reasons } from "./reasons.ts";
import { releaseApplications, releasePromotions, releaseTest } from "./releases.ts";
import { listUserRecords, searchPackages } from "./search.ts";
import type { ServiceTable } from "./service.ts";
import { applicationSites, globalSites } from "./sites.ts";

// To add a service, list its table here and its handler in ../local/index.ts.
const all = [
  globalLibraryTypes,
  applicationLibraryTypes,
  globalLanguages,
  applicationLanguages,
  globalProcedures,
  applicationProcedures,
  globalSites,
  applicationSites,
  reasons,
  globalParameters,
  applicationParameters,
  db2ActiveLibraries,
  db2ApplicationLogicals,
  db2GlobalPhysicals,
  db2GlobalLogicals,
  ...dataSetServices,
  ...componentServices,
  installCalendar,
  releasePromotions,
  releaseApplications,
  releaseTest,
  ...lifecycleServices,
  createPackage,
  ...buildServices,
  freezePackage,
  promotePackage,
  demotePackage,
  installPackage,
  backOutPackage,
  revertPackage,
  searchPackages,
  listUserRecords,
] as const;

/** The table of each service, by name. */
export type Services = { [Table in (typeof all)[number] as Table["name"]]: Table };

/** The name of an XML service: its service, scope and message. */
export type ServiceName = keyof Services;

export const tables: ReadonlyMap<string, ServiceTable> = new Map(all.map((table) => [table.name, table]));
