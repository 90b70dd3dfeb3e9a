import type { Context } from "../local/handler.ts";
import { addDays, calendarDay, calendarDays, localNow } from "./calendar.ts";

/** The first day after today with room at a site. If the calendar has none it is tomorrow, which create will refuse. */
export function nextInstallDay(context: Context, siteName: string): string {
  const today = localNow(context.options).date;
  for (let offset = 1; offset < calendarDays; offset++) {
    const date = addDays(today, offset);
    const { limit, booked } = calendarDay(context, siteName, date);
    if (booked < limit) return date;
  }
  return addDays(today, 1);
}
