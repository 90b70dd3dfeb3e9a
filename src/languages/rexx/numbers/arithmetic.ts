// The rules of "Numbers and arithmetic" in the TSO/E REXX Reference, at any precision.
import { RexxError } from "../errors.ts";
import {
  type Decimal,
  fromBigInt,
  isZero,
  ONE,
  places,
  round,
  roundAt,
  toBigInt,
  withoutTrailingZeros,
  ZERO,
} from "./decimal.ts";

export function opposite(number: Decimal): Decimal {
  return isZero(number) ? number : { negative: !number.negative, digits: number.digits, exponent: number.exponent };
}

export function sum(left: Decimal, right: Decimal, precision: number): Decimal {
  if (isZero(left)) return round(right, precision);
  if (isZero(right)) return round(left, precision);
  const top = Math.max(places(left), places(right));
  const unit = Math.max(Math.min(left.exponent, right.exponent), top - precision - 1);
  const total = fromBigInt(toBigInt(left, unit) + toBigInt(right, unit), unit);
  if (isZero(total)) return ZERO;
  // Digits are counted from the larger term's first, even where the subtraction has cancelled it.
  return round(roundAt(total, Math.max(top, places(total)) - precision), precision);
}

export function product(left: Decimal, right: Decimal, precision: number): Decimal {
  const exact = toBigInt(left, left.exponent) * toBigInt(right, right.exponent);
  return round(fromBigInt(exact, left.exponent + right.exponent), precision);
}

function checkDivisor(divisor: Decimal): void {
  if (isZero(divisor)) throw new RexxError(42, "division by zero");
}

export function quotient(left: Decimal, right: Decimal, precision: number): Decimal {
  checkDivisor(right);
  // A dividend this long leaves at least one guard digit in the quotient.
  const unit = Math.min(left.exponent, places(left) - right.digits.length - precision - 1);
  const cut = fromBigInt(toBigInt(left, unit) / toBigInt(right, right.exponent), unit - right.exponent);
  return withoutTrailingZeros(round(cut, precision));
}

/** The results of `%` and `//`. */
export function wholeDivision(left: Decimal, right: Decimal, precision: number): { whole: Decimal; rest: Decimal } {
  checkDivisor(right);
  const gap = places(left) - places(right);
  if (isZero(left) || gap < 0) return { whole: ZERO, rest: round(left, precision) };
  // Checked before the terms are aligned, since their exponents may differ by a billion.
  if (gap <= precision) {
    const unit = Math.min(left.exponent, right.exponent);
    const dividend = toBigInt(left, unit);
    const divisor = toBigInt(right, unit);
    const whole = fromBigInt(dividend / divisor, 0);
    const rest = isZero(whole) ? left : fromBigInt(dividend % divisor, unit);
    if (places(whole) <= precision) return { whole, rest: round(rest, precision) };
  }
  throw new RexxError(26, `the whole part of the quotient needs more than NUMERIC DIGITS ${String(precision)}`);
}

export function raised(base: Decimal, times: number, precision: number): Decimal {
  const count = Math.abs(times);
  const working = precision + String(count).length + 1;
  let result = ONE;
  for (const bit of count.toString(2)) {
    result = product(result, result, working);
    if (bit === "1") result = product(result, base, working);
  }
  if (times < 0) result = quotient(ONE, result, working);
  return withoutTrailingZeros(round(result, precision));
}
