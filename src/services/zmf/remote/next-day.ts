import { addDays } from "../packages/calendar.ts";
import type { installCalendar } from "../tables/calendar.ts";
import type { Reply, Values } from "../tables/service.ts";

/** The first day after today with room in a remote ZMF's calendar, or tomorrow if it shows none. */
export function nextDayIn({ results }: Reply, today: string): string {
  const days = (results as Values<typeof installCalendar.result>[]).flatMap(({ calendarEntry = [] }) => calendarEntry);
  const free = days.find(
    ({ calendarDate, scheduledInstallCount, maximumInstallCount }) =>
      calendarDate > today &&
      (maximumInstallCount === "UNL" || Number(scheduledInstallCount) < Number(maximumInstallCount)),
  );
  return free?.calendarDate ?? addDays(today, 1);
}
