import { toGregorian, toJulian } from "../../../common/dates.ts";
import type { Values } from "../tables/service.ts";
import { applicationSites, globalSites } from "../tables/sites.ts";
import { inApplicationOrder, inGlobalOrder } from "./display-order.ts";
import type { Handler } from "./handler.ts";

type GlobalSite = Values<typeof globalSites.result>;

/** The two peg dates are one day, so the site file needs only one of them. */
function withPegDates(row: GlobalSite): GlobalSite {
  const { gregorianPegDate, julianPegDate } = row;
  return {
    gregorianPegDate: julianPegDate && toGregorian(julianPegDate),
    julianPegDate: gregorianPegDate && toJulian(gregorianPegDate),
    ...row,
  };
}

export const listGlobalSites: Handler<typeof globalSites> = (request, { site }) =>
  inGlobalOrder(site.rows(globalSites).select(request), site, "enableDisplayOrderSite").map(withPegDates);

export const listApplicationSites: Handler<typeof applicationSites> = (request, { site }) =>
  inApplicationOrder(site.rows(applicationSites).select(request), site, "enableDisplayOrderSite");
