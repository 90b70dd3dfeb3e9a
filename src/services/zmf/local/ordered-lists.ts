// The lists that only filter the site file's rows and put them in display order.
import { applicationLanguages, globalLanguages } from "../tables/language.ts";
import { applicationProcedures, globalProcedures } from "../tables/procs.ts";
import { reasons } from "../tables/reasons.ts";
import { inApplicationOrder, inGlobalOrder } from "./display-order.ts";
import type { Handler } from "./handler.ts";
import { globalsOf } from "./parms.ts";

export const listGlobalLanguages: Handler<typeof globalLanguages> = (request, { site }) =>
  inGlobalOrder(site.rows(globalLanguages).select(request), site, "enableDisplayOrderLanguage");

export const listApplicationLanguages: Handler<typeof applicationLanguages> = (request, { site }) =>
  inApplicationOrder(site.rows(applicationLanguages).select(request), site, "enableDisplayOrderLanguage");

export const listGlobalProcedures: Handler<typeof globalProcedures> = (request, { site }) =>
  inGlobalOrder(site.rows(globalProcedures).select(request), site, "enableDisplayOrderProcedure");

export const listApplicationProcedures: Handler<typeof applicationProcedures> = (request, { site }) =>
  inApplicationOrder(site.rows(applicationProcedures).select(request), site, "enableDisplayOrderProcedure");

export const listReasons: Handler<typeof reasons> = (_request, { site }) =>
  globalsOf(site).allowTempChange === "N"
    ? []
    : inGlobalOrder(site.rows(reasons).all, site, "enableDisplayOrderReason");
