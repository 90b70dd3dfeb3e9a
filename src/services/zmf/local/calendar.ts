import { localNow } from "../../../common/local-time.ts";
import { addDays, bookingsOf, calendarDays, limitOn } from "../packages/calendar.ts";
import type { installCalendar } from "../tables/calendar.ts";
import { globalSites } from "../tables/sites.ts";
import { matcher } from "../../../common/wildcards.ts";
import type { Handler } from "./handler.ts";
import { globalsOf } from "./parms.ts";

const largestCount = 999;

export const listCalendar: Handler<typeof installCalendar> = ({ siteName: pattern = "*" }, context) => {
  const { site, options } = context;
  const matches = matcher(pattern);
  const today = localNow(options).date;
  const bookings = bookingsOf(context, today, addDays(today, calendarDays - 1)).filter(({ siteName }) =>
    matches(siteName),
  );
  if (bookings.length === 0) return [];

  const known = [globalsOf(site), ...site.rows(globalSites).all].flatMap(({ siteName }) => siteName ?? []);
  const sites = [...new Set([...known.filter(matches), ...bookings.map(({ siteName }) => siteName)])];
  const byDate = Map.groupBy(bookings, ({ date }) => date);
  const calendarEntry = Array.from({ length: calendarDays }, (_, offset) => {
    const calendarDate = addDays(today, offset);
    const booked = (byDate.get(calendarDate) ?? []).reduce((sum, { count }) => sum + count, 0);
    const limit = sites.reduce((sum, siteName) => sum + limitOn(site, siteName, calendarDate), 0);
    return {
      calendarDate,
      numberOfDays: String(offset),
      scheduledInstallCount: String(Math.min(booked, largestCount)),
      maximumInstallCount: limit === Infinity ? "UNL" : String(Math.min(limit, largestCount)),
    };
  });
  return [{ calendarEntry }];
};
