export interface Clock {
  /** The zone in which days begin and end. UTC if absent. */
  timeZone?: string;
  /** The time, in milliseconds since 1970. */
  now?: () => number;
}

const formats = new Map<string, Intl.DateTimeFormat>();

/** The date, yyyymmdd, and the time, hhmmss, in the project's time zone. */
export function localNow({ timeZone = "UTC", now = Date.now }: Clock): { date: string; time: string } {
  const format =
    formats.get(timeZone) ?? new Intl.DateTimeFormat("sv-SE", { timeZone, dateStyle: "short", timeStyle: "medium" });
  formats.set(timeZone, format);
  // The Swedish format is yyyy-mm-dd hh:mm:ss.
  const digits = format.format(now()).replace(/\D/g, "");
  return { date: digits.slice(0, 8), time: digits.slice(8) };
}
