import { dateDigits, isDate, wholeDigits } from "../../../common/dates.ts";
import { list, mapping, upperName } from "../../../common/schema.ts";

/** In the order of `Date.getUTCDay`. */
export const weekdays = ["SUNDAY", "MONDAY", "TUESDAY", "WEDNESDAY", "THURSDAY", "FRIDAY", "SATURDAY"];

const day = upperName(
  new RegExp(`^(?:\\d{8}|${weekdays.join("|")})$`),
  "a date, yyyymmdd, or a day of the week",
  dateDigits,
).refine((value) => !/^\d{8}$/.test(value) || isDate(value), {
  error: ({ input }) => `day ${String(input)} is not in the calendar.`,
});

const limit = mapping({
  siteName: upperName(/^[^\s*?]{1,8}$/, "the name of one site, of up to 8 characters").default(""),
  day: day.default(""),
  maximumInstallCount: upperName(/^(?:\d{1,3}|UNL)$/, "a number from 0 to 999, or UNL", wholeDigits),
});

/** An empty site stands for every site, and an empty day for every day. */
export function limitKey(siteName: string, day: string): string {
  return `${siteName.toUpperCase()} ${day}`;
}

/** The `calendar` section of a site file: the most installs, by `limitKey`. */
export const calendarSection = list(limit)
  .transform((rows, context) => {
    const limits = new Map<string, number>();
    for (const [i, { siteName, day, maximumInstallCount }] of rows.entries()) {
      const key = limitKey(siteName, day);
      const message = "calendar already has a limit with the same siteName and day.";
      if (limits.has(key)) context.addIssue({ code: "custom", path: [i], message });
      limits.set(key, maximumInstallCount === "UNL" ? Infinity : Number(maximumInstallCount));
    }
    return limits;
  })
  .prefault([]);
