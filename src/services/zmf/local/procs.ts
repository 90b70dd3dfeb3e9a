import { applicationProcedures, globalProcedures } from "../tables/procs.ts";
import { inApplicationOrder, inGlobalOrder } from "./display-order.ts";
import type { Handler } from "./handler.ts";

export const listGlobalProcedures: Handler<typeof globalProcedures> = (request, { site }) =>
  inGlobalOrder(site.rows(globalProcedures).select(request), site, "enableDisplayOrderProcedure");

export const listApplicationProcedures: Handler<typeof applicationProcedures> = (request, { site }) =>
  inApplicationOrder(site.rows(applicationProcedures).select(request), site, "enableDisplayOrderProcedure");
