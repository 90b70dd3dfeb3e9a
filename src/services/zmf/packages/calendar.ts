import type { Context, ZmfOptions } from "../local/handler.ts";
import { globalsOf } from "../local/parms.ts";
import type { Site } from "../site.ts";
import { limitKey, weekdays } from "./calendar-section.ts";
import { packageStore, type Booking } from "./store.ts";

/** How many days the calendar holds, today among them. */
export const calendarDays = 364;

const dayMs = 86_400_000;
const formats = new Map<string, Intl.DateTimeFormat>();

/** The date, yyyymmdd, and the time, hhmmss, in the project's time zone. */
export function localNow({ timeZone = "UTC", now = Date.now }: Pick<ZmfOptions, "timeZone" | "now">): {
  date: string;
  time: string;
} {
  const format =
    formats.get(timeZone) ?? new Intl.DateTimeFormat("sv-SE", { timeZone, dateStyle: "short", timeStyle: "medium" });
  formats.set(timeZone, format);
  // Swedish writes both from the largest unit to the smallest.
  const digits = format.format(now()).replace(/\D/g, "");
  return { date: digits.slice(0, 8), time: digits.slice(8) };
}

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
export function bookingsOf(context: Context, first: string, last: string): Booking[] {
  const local = globalsOf(context.site).siteName ?? "";
  return context
    .use(packageStore)
    .bookings(first, last)
    .map(({ siteName, date, count }) => ({ siteName: siteName || local, date, count }));
}

/** A site's limit and bookings on a day. Called inside the store's transaction, it stays true until that ends. */
export function calendarDay(context: Context, siteName: string, date: string): { limit: number; booked: number } {
  const name = siteName || (globalsOf(context.site).siteName ?? "");
  const bookings = bookingsOf(context, date, date).filter((booking) => booking.siteName === name);
  return { limit: limitOn(context.site, name, date), booked: bookings.reduce((sum, { count }) => sum + count, 0) };
}
