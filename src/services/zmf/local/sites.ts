import type { Values } from "../tables/service.ts";
import { applicationSites, globalSites } from "../tables/sites.ts";
import { inApplicationOrder, inGlobalOrder } from "./display-order.ts";
import type { Handler } from "./handler.ts";

type GlobalSite = Values<typeof globalSites.result>;

const dayMs = 86_400_000;

function toJulian(gregorian: string): string {
  const year = gregorian.slice(0, 4);
  const sinceNewYear = Date.parse(`${year}-${gregorian.slice(4, 6)}-${gregorian.slice(6)}`) - Date.parse(year);
  return year + String(sinceNewYear / dayMs + 1).padStart(3, "0");
}

function toGregorian(julian: string): string | undefined {
  if (!/^\d{7}$/.test(julian)) return undefined;
  const year = julian.slice(0, 4);
  const day = new Date(Date.parse(year) + (Number(julian.slice(4)) - 1) * dayMs).toISOString();
  return day.startsWith(year) ? day.slice(0, 10).replaceAll("-", "") : undefined;
}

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
