import { RexxError } from "../errors.ts";
import { MAX_SMALL, type Value } from "../value.ts";
import { type Decimal, parse, places, quote, round, toBigInt, withoutTrailingZeros, type Numeric } from "./decimal.ts";
import { shortWhole } from "./short.ts";

/** The default precision, at which built-in functions also read their counts and positions. */
export const DEFAULT_DIGITS = 9;

export function isNumber(value: Value): boolean {
  return typeof value === "number" || parse(value) !== undefined;
}

/** The value rounded to the precision, if it then has no fraction and needs no exponent. */
export function toWholeDecimal(value: Value, precision: number): Decimal | undefined {
  const exact = parse(value);
  if (exact === undefined) return undefined;
  const number = withoutTrailingZeros(round(exact, precision));
  return number.exponent >= 0 && places(number) <= precision ? number : undefined;
}

/** A whole number of at most nine digits (a count, a position), or undefined. */
export function toWhole(value: Value, numeric?: Numeric): number | undefined {
  const precision = numeric?.digits ?? DEFAULT_DIGITS;
  const short = shortWhole(value, precision);
  if (Math.abs(short) <= MAX_SMALL) return short;
  const number = toWholeDecimal(value, precision);
  return number !== undefined && places(number) <= DEFAULT_DIGITS ? Number(toBigInt(number, 0)) : undefined;
}

/** As `toWhole`, or error 26. */
export function wholeNumber(value: Value, numeric?: Numeric): number {
  const whole = toWhole(value, numeric);
  if (whole !== undefined) return whole;
  const most = Math.min(numeric?.digits ?? DEFAULT_DIGITS, DEFAULT_DIGITS);
  throw new RexxError(26, `${quote(value)} is not a whole number of at most ${String(most)} digits`);
}
