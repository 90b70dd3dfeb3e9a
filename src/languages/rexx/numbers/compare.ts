import type { Charset } from "../charset.ts";
import { text, type Value } from "../value.ts";
import { opposite, sum } from "./arithmetic.ts";
import { isZero, operand, type Numeric } from "./decimal.ts";
import { shortDifference } from "./short.ts";
import { isNumber } from "./whole.ts";

const BLANK = 32;
const DIGIT_9 = 57;

/** Two numbers are equal if their difference is zero at a precision of DIGITS minus FUZZ. */
function difference(left: Value, right: Value, precision: number): number {
  const result = sum(operand(left, precision), opposite(operand(right, precision)), precision);
  if (isZero(result)) return 0;
  return result.negative ? -1 : 1;
}

/** Below, at or above zero; error 41 unless both are numbers. */
export function compareNumbers(left: Value, right: Value, numeric: Numeric): number {
  const precision = numeric.digits - numeric.fuzz;
  if (typeof left === "number" && typeof right === "number" && precision >= 9) return left - right;
  const short = shortDifference(left, right, precision);
  return Number.isNaN(short) ? difference(left, right, precision) : short;
}

/** A quick test that rejects most text: a number starts with a blank, a sign, a point or a digit. */
function mayBeNumber(value: Value): boolean {
  return typeof value === "number" || (value !== "" && value.charCodeAt(0) <= DIGIT_9);
}

/** As `compareNumbers`, but undefined unless both are numbers. */
function numericOrder(left: Value, right: Value, numeric: Numeric): number | undefined {
  const precision = numeric.digits - numeric.fuzz;
  if (typeof left === "number" && typeof right === "number" && precision >= 9) return left - right;
  if (!mayBeNumber(left) || !mayBeNumber(right)) return undefined;
  const short = shortDifference(left, right, precision);
  if (!Number.isNaN(short)) return short;
  return isNumber(left) && isNumber(right) ? difference(left, right, precision) : undefined;
}

function withoutOuterBlanks(value: Value): string {
  if (typeof value === "number") return String(value);
  let start = 0;
  let end = value.length;
  while (start < end && value.charCodeAt(start) === BLANK) start++;
  while (start < end && value.charCodeAt(end - 1) === BLANK) end--;
  return value.slice(start, end);
}

/** `=` */
export function equal(left: Value, right: Value, numeric: Numeric): boolean {
  if (left === right) return true;
  const order = numericOrder(left, right, numeric);
  return order === undefined ? withoutOuterBlanks(left) === withoutOuterBlanks(right) : order === 0;
}

/** For `<`, `>` and the like: below, at or above zero. */
export function compare(left: Value, right: Value, numeric: Numeric, charset: Charset): number {
  return (
    numericOrder(left, right, numeric) ?? charset.compare(withoutOuterBlanks(left), withoutOuterBlanks(right), " ")
  );
}

/** `==` */
export function strictlyEqual(left: Value, right: Value): boolean {
  return typeof left === typeof right ? left === right : text(left) === text(right);
}

/** For `<<`, `>>` and the like: below, at or above zero. */
export function compareStrictly(left: Value, right: Value, charset: Charset): number {
  return charset.compare(text(left), text(right));
}
