import { functionHandlers } from "../functions/index.ts";
import { search } from "../packages/search.ts";
import type { ServiceName, Services } from "../tables/index.ts";
import { listCalendar } from "./calendar.ts";
import {
  listDb2ActiveLibraries,
  listDb2ApplicationLogicals,
  listDb2GlobalLogicals,
  listDb2GlobalPhysicals,
} from "./db2admin.ts";
import { dataSetHandlers } from "./dss.ts";
import type { Handler } from "./handler.ts";
import {
  listApplicationLanguages,
  listApplicationProcedures,
  listGlobalLanguages,
  listGlobalProcedures,
  listReasons,
} from "./ordered-lists.ts";
import { listApplicationLibraryTypes, listGlobalLibraryTypes } from "./libtype.ts";
import { listApplicationParameters, listGlobalParameters } from "./parms.ts";
import { listReleaseApplications, listReleasePromotions } from "./release-applications.ts";
import { testRelease } from "./release-test.ts";
import { listApplicationSites, listGlobalSites } from "./sites.ts";

/** A table without a handler is a type error here. */
export const handlers: { readonly [Name in ServiceName]: Handler<Services[Name]> } = {
  "LIBTYPE GBL LIST": listGlobalLibraryTypes,
  "LIBTYPE APL LIST": listApplicationLibraryTypes,
  "LANGUAGE GBL LIST": listGlobalLanguages,
  "LANGUAGE APL LIST": listApplicationLanguages,
  "PROCS GBL LIST": listGlobalProcedures,
  "PROCS APL LIST": listApplicationProcedures,
  "SITE GBL LIST": listGlobalSites,
  "SITE APL LIST": listApplicationSites,
  "REASONS SERVICE LIST": listReasons,
  "PARMS GBL LIST": listGlobalParameters,
  "PARMS APL LIST": listApplicationParameters,
  "DB2ADMIN APL_ACTV LIST": listDb2ActiveLibraries,
  "DB2ADMIN APL_LOGL LIST": listDb2ApplicationLogicals,
  "DB2ADMIN GBL_PHYS LIST": listDb2GlobalPhysicals,
  "DB2ADMIN GBL_LOGL LIST": listDb2GlobalLogicals,
  ...dataSetHandlers,
  "CALENDAR SERVICE LIST": listCalendar,
  "RLSMAPPL PROMOTE LIST": listReleasePromotions,
  "RLSMAPPL SERVICE LIST": listReleaseApplications,
  "RLSMRLSE DETAIL TEST": testRelease,
  ...functionHandlers,
  "PACKAGE GENERAL SEARCH": search,
};
