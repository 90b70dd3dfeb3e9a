import { localNow } from "../../../common/local-time.ts";
import type { HandlerContext } from "../local/handler.ts";
import { globalsOf } from "../local/parms.ts";
import type { Site } from "../site.ts";
import { limitKey, weekdays } from "./calendar-section.ts";
import { packageStore, type Booking } from "./store.ts";

/** How many days the calendar holds, today among them. */
export const calendarDays = 364;

const dayMs = 86_400_000;

function midnightOf(date: string): number {
  return Date.UTC(Number(date.slice(0, 4)), Number(date.slice(4, 6)) - 1, Number(date.slice(6)));
}

export function addDays(date: string, days: number): string {
  return new Date(midnightOf(date) + days * dayMs).toISOString().slice(0, 10).replaceAll("-", "");
}

/** The most packages that a site may install on a day; Infinity if there is no limit. */
export function limitOn(site: Site, siteName: string, date: string): number {
  const limits = site.sections.calendar;
  for (const day of [date, weekdays[new Date(midnightOf(date)).getUTCDay()] ?? "", ""]) {
    const limit = limits.get(limitKey(siteName, day)) ?? limits.get(limitKey("", day));
    if (limit !== undefined) return globalsOf(site).disableCalendar === "Y" ? Infinity : limit;
  }
  return Infinity;
}

/** Bookings from `first` to `last`. A package that names no site is installed at the local one. */
export function bookingsOf(context: HandlerContext, first: string, last: string): Booking[] {
  const local = globalsOf(context.site).siteName ?? "";
  return context
    .use(packageStore)
    .bookings(first, last)
    .map(({ siteName, date, count }) => ({ siteName: siteName || local, date, count }));
}

/** A site's limit and bookings on a day. Called inside the store's transaction, it stays true until that ends. */
export function calendarDay(
  context: HandlerContext,
  siteName: string,
  date: string,
): { limit: number; booked: number } {
  const name = siteName || (globalsOf(context.site).siteName ?? "");
  const bookings = bookingsOf(context, date, date).filter((booking) => booking.siteName === name);
  return { limit: limitOn(context.site, name, date), booked: bookings.reduce((sum, { count }) => sum + count, 0) };
}

/** The first day after today with room at a site. If the calendar has none it is tomorrow, which create will refuse. */
export function nextInstallDay(context: HandlerContext, siteName: string): string {
  const today = localNow(context.options).date;
  for (let offset = 1; offset < calendarDays; offset++) {
    const date = addDays(today, offset);
    const { limit, booked } = calendarDay(context, siteName, date);
    if (booked < limit) return date;
  }
  return addDays(today, 1);
}
