// DATE's formats. A date is held as its base day: the days since 1 January 0001 in the Gregorian calendar.

import { toWhole } from "../numbers/index.ts";
import { text, type Value } from "../value.ts";
import { zeroPadded } from "./time.ts";

const dayMs = 86_400_000;
const daysIn400Years = 146_097;
const baseDayOf1970 = 719_162;
/** 31 December 9999. */
const lastBaseDay = 3_652_058;

const months = "January February March April May June July August September October November December".split(" ");
const weekdays = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split(" ");

/** A month or a day past its end overflows into the next. */
export function baseDayOf(year: number, month: number, day: number): number {
  // Date.UTC would take the years before 100 for 19xx, and the calendar repeats every 400 years.
  return Date.UTC(year + 400, month - 1, day) / dayMs - daysIn400Years + baseDayOf1970;
}

function centuryStart(year: number): number {
  return baseDayOf(year - (year % 100), 1, 1);
}

function usualSeparator(format: string): string {
  if (format === "N") return " ";
  return format === "S" || format === "J" ? "" : "/";
}

export function writeDate(baseDay: number, format: string, separator = usualSeparator(format)): Value {
  const date = new Date((baseDay - baseDayOf1970) * dayMs);
  const year = date.getUTCFullYear();
  const monthName = months[date.getUTCMonth()] ?? "";
  const yyyy = zeroPadded(year, 4);
  const yy = yyyy.slice(-2);
  const mm = zeroPadded(date.getUTCMonth() + 1, 2);
  const dd = zeroPadded(date.getUTCDate(), 2);
  switch (format) {
    case "B":
      return baseDay;
    case "C":
      return baseDay - centuryStart(year) + 1;
    case "D":
      return baseDay - baseDayOf(year, 1, 0);
    case "E":
      return [dd, mm, yy].join(separator);
    case "J":
      return yy + zeroPadded(baseDay - baseDayOf(year, 1, 0), 3);
    case "M":
      return monthName;
    case "O":
      return [yy, mm, dd].join(separator);
    case "S":
      return [yyyy, mm, dd].join(separator);
    case "U":
      return [mm, dd, yy].join(separator);
    case "W":
      return weekdays[baseDay % 7] ?? "";
    default:
      return [date.getUTCDate(), monthName.slice(0, 3), yyyy].join(separator);
  }
}

/** Two digits mean the year from 50 before this one to 49 after it. */
function fullYear(yy: number, thisYear: number): number {
  const earliest = thisYear - 50;
  return earliest + ((yy - (earliest % 100) + 100) % 100);
}

/** The day that the fields would mean if the text were well formed; NaN or any other day if it is not. */
function guessBaseDay(input: string, format: string, separatorLength: number, thisYear: () => number): number {
  const field = (start: number, length = 2): number => Number(input.slice(start, start + length));
  const year = (start: number): number => fullYear(field(start), thisYear());
  const step = 2 + separatorLength;
  switch (format) {
    case "B":
      return Number(input);
    case "C":
      return centuryStart(thisYear()) + Number(input) - 1;
    case "D":
      return baseDayOf(thisYear(), 1, Number(input));
    case "E":
      return baseDayOf(year(2 * step), field(step), field(0));
    case "J":
      return baseDayOf(year(0), 1, field(2, 3));
    case "O":
      return baseDayOf(year(0), field(step), field(2 * step));
    case "S":
      return baseDayOf(field(0, 4), field(2 + step), field(2 + 2 * step));
    case "U":
      return baseDayOf(year(2 * step), field(0), field(step));
    default: {
      const monthAt = input.length - 7 - separatorLength;
      const month = months.findIndex((name) => input.startsWith(name.slice(0, 3), monthAt)) + 1;
      return baseDayOf(field(input.length - 4, 4), month, field(0, monthAt - separatorLength));
    }
  }
}

/**
 * The base day of a date, or undefined. A date is well formed if DATE would write the same text.
 * `thisYear` is called only if the format lacks the year or the century.
 */
export function readDate(
  value: Value,
  format: string,
  thisYear: () => number,
  separator = usualSeparator(format),
): number | undefined {
  const input = text("BCD".includes(format) ? (toWhole(value) ?? value) : value);
  const baseDay = guessBaseDay(input, format, separator.length, thisYear);
  if (!Number.isInteger(baseDay) || baseDay < 0 || baseDay > lastBaseDay) return undefined;
  return text(writeDate(baseDay, format, separator)) === input ? baseDay : undefined;
}
