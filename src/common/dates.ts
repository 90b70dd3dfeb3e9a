// This file may also run inside the enclave, so it imports nothing.

const dayMs = 86_400_000;

/** Programs that have no type for a day write it with a time of midnight. */
const yearFirst = /^(\d{4})([-/.])(\d\d?)\2(\d\d?)(?:[T ]00:00(?::00(?:\.0+)?)?Z?)?$/;

/** 12 for 12.0, as spreadsheets and many JSON writers give it. Other text stays as it is. */
export function wholeDigits(text: string): string {
  return /^(\d+)\.0+$/.exec(text)?.[1] ?? text;
}

/** yyyymmdd for 2027-01-15 or 2027/1/15. Other text stays as it is: 01/02/2027 could be either of two days. */
export function dateDigits(text: string): string {
  const [, year, , month = "", day = ""] = yearFirst.exec(text) ?? [];
  return year ? year + month.padStart(2, "0") + day.padStart(2, "0") : wholeDigits(text);
}

/** hhmmss for 8:30 or 08:30:00. Other text stays as it is. */
export function timeDigits(text: string): string {
  const [, hours, minutes, seconds = "00"] = /^(\d\d?):(\d\d)(?::(\d\d))?$/.exec(text) ?? [];
  return hours ? `${hours.padStart(2, "0")}${minutes}${seconds}` : wholeDigits(text);
}

/** yyyymmdd, and in the calendar. */
export function isDate(text: string): boolean {
  if (!/^\d{8}$/.test(text)) return false;
  const day = new Date(`${text.slice(0, 4)}-${text.slice(4, 6)}-${text.slice(6)}`);
  return day.getUTCDate() === Number(text.slice(6));
}

/** hhmm or hhmmss, up to 2400. */
export function isTime(text: string): boolean {
  return /^(?:(?:[01]\d|2[0-3])(?:[0-5]\d){1,2}|2400|240000)$/.test(text);
}

/** yyyyddd for yyyymmdd. */
export function toJulian(gregorian: string): string {
  const year = gregorian.slice(0, 4);
  const sinceNewYear =
    Date.parse(`${year}-${gregorian.slice(4, 6)}-${gregorian.slice(6)}`) - Date.parse(`${year}-01-01`);
  return year + String(sinceNewYear / dayMs + 1).padStart(3, "0");
}

/** yyyymmdd for yyyyddd, if the year has that day. */
export function toGregorian(julian: string): string | undefined {
  if (!/^\d{7}$/.test(julian)) return undefined;
  const year = julian.slice(0, 4);
  const day = new Date(Date.parse(`${year}-01-01`) + (Number(julian.slice(4)) - 1) * dayMs).toISOString();
  return day.startsWith(year) ? day.slice(0, 10).replaceAll("-", "") : undefined;
}
