// FORMAT and TRUNC.

import {
  type Decimal,
  mantissa,
  needsExponent,
  parse,
  places,
  plainText,
  round,
  roundAt,
  shownExponent,
  toValue,
  truncateAt,
} from "../numbers/decimal.ts";
import type { Numeric } from "../numbers/index.ts";
import { literalValue, type Value } from "../value.ts";
import { type Argument, badArgument, type Builtins, checkLength, incorrectCall, nonNegative } from "./builtin.ts";

/** An argument as if 0 had been added to it. */
export function numberArgument(name: string, place: number, value: Value, numeric: Numeric): Decimal {
  const number = parse(value);
  if (number === undefined) throw badArgument(name, place, "a number", value);
  return round(number, numeric.digits);
}

function checkedText(number: Decimal, decimals = 0): string {
  checkLength(Math.max(places(number), 1) + Math.max(decimals, -number.exponent));
  return plainText(number, decimals);
}

function width(place: number, value: Argument): number | undefined {
  return value === undefined ? undefined : nonNegative("FORMAT", place, value);
}

function fitted(part: string, size: number | undefined, pad: string, place: number): string {
  if (size === undefined) return part;
  if (part.length <= size) return part.padStart(checkLength(size), pad);
  const cause = `argument ${String(place)} is ${String(size)}, but the number needs ${String(part.length)} places there`;
  throw incorrectCall("FORMAT", cause);
}

function frontPart(number: Decimal, before: number | undefined, after: number | undefined): string {
  const all = checkedText(number, after);
  const point = all.includes(".") ? all.indexOf(".") : all.length;
  return fitted(all.slice(0, point), before, " ", 2) + all.slice(point);
}

function exponentPart(exponent: number, size: number | undefined): string {
  if (exponent === 0) return size === undefined ? "" : " ".repeat(checkLength(size + 2));
  return `E${exponent < 0 ? "-" : "+"}${fitted(String(Math.abs(exponent)), size, "0", 4)}`;
}

export const formatFunctions: Builtins = {
  FORMAT: {
    min: 1,
    max: 5,
    run({ numeric }, value: Value, beforeArgument, afterArgument, sizeArgument, triggerArgument) {
      let number = numberArgument("FORMAT", 1, value, numeric);
      const before = width(2, beforeArgument);
      const after = width(3, afterArgument);
      const exponentSize = width(4, sizeArgument);
      const trigger = width(5, triggerArgument);
      if ((before ?? after ?? exponentSize ?? trigger) === undefined) return toValue(number, numeric);
      if (exponentSize === 0 || !needsExponent(number, trigger ?? numeric.digits)) {
        return frontPart(after === undefined ? number : roundAt(number, -after), before, after);
      }
      let exponent = shownExponent(number, numeric.form);
      if (after !== undefined) {
        // Rounding 9.99 up moves the point, and leaves a zero too many.
        number = roundAt(number, exponent - after);
        exponent = shownExponent(number, numeric.form);
        number = truncateAt(number, exponent - after);
      }
      return frontPart(mantissa(number, exponent), before, after) + exponentPart(exponent, exponentSize);
    },
  },
  TRUNC: {
    min: 1,
    max: 2,
    run({ numeric }, value: Value, decimalsArgument = 0) {
      const number = numberArgument("TRUNC", 1, value, numeric);
      const decimals = nonNegative("TRUNC", 2, decimalsArgument);
      const result = checkedText(truncateAt(number, -decimals), decimals);
      return decimals === 0 ? literalValue(result) : result;
    },
  },
};
