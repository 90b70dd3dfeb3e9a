import { reasons } from "../tables/reasons.ts";
import { inGlobalOrder } from "./display-order.ts";
import type { Handler } from "./handler.ts";
import { globalsOf } from "./parms.ts";

export const listReasons: Handler<typeof reasons> = (_request, { site }) =>
  globalsOf(site).allowTempChange === "N"
    ? []
    : inGlobalOrder(site.rows(reasons).all, site, "enableDisplayOrderReason");
