// The same rules as arithmetic.ts for short numbers, such as money, and several times
// quicker. A number is held as a count of units of 10^-scale. Each count is a whole number below 2^53, so
// every step is exact. Each function gives undefined for a case that it leaves to arithmetic.ts.
import { MAX_SMALL, type Value } from "../value.ts";
import { toValue, type Numeric } from "./decimal.ts";

const POWERS = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];
/** With a guard digit and a carry, counts of this length still stay below 2^53. */
const MAX_DIGITS = 14;
const MAX_COUNT = 1e15;
const [BLANK, PLUS, MINUS, POINT, DIGIT_0, DIGIT_9, LETTER_E] = [32, 43, 45, 46, 48, 57, 69];

/** The second result of `scan`, kept here so that no object is made for it. */
let scannedScale = 0;

/** NaN beyond the table, which fails every size check below. */
function tenTo(exponent: number): number {
  return POWERS[exponent] ?? NaN;
}

function limitOf(precision: number): number {
  return tenTo(Math.min(precision, MAX_DIGITS));
}

/** Reads an exponent from E+0 to E+99, as in a large total; -1 for any other text. */
function scanExponent(value: string, start: number, end: number): number {
  const length = end - start;
  if (length < 3 || length > 4 || value.charCodeAt(start) !== LETTER_E || value.charCodeAt(start + 1) !== PLUS)
    return -1;
  let exponent = 0;
  for (let at = start + 2; at < end; at++) {
    const code = value.charCodeAt(at);
    if (code < DIGIT_0 || code > DIGIT_9) return -1;
    exponent = exponent * 10 + (code - DIGIT_0);
  }
  return exponent;
}

/** The value as a count of units, or NaN unless it is plain and below the limit. */
function scan(value: Value, limit: number): number {
  scannedScale = 0;
  if (typeof value === "number") return Math.abs(value) < limit ? value : NaN;
  let at = 0;
  let end = value.length;
  while (at < end && value.charCodeAt(at) === BLANK) at++;
  while (at < end && value.charCodeAt(end - 1) === BLANK) end--;
  const negative = at < end && value.charCodeAt(at) === MINUS;
  if (negative) at++;
  const start = at;
  let point = -1;
  let count = 0;
  for (; at < end; at++) {
    const code = value.charCodeAt(at);
    if (code >= DIGIT_0 && code <= DIGIT_9) count = count * 10 + (code - DIGIT_0);
    else if (code === POINT && point < 0) point = at;
    else break;
  }
  if (at - start === (point < 0 ? 0 : 1)) return NaN;
  const exponent = at < end ? scanExponent(value, at, end) : 0;
  if (exponent < 0) return NaN;
  scannedScale = (point < 0 ? 0 : at - point - 1) - exponent;
  if (count >= limit) return NaN;
  return negative ? 0 - count : count;
}

/** How many digits a count has beyond the precision. */
function excess(size: number, precision: number): number {
  let digits = 0;
  while (size >= tenTo(precision + digits)) digits++;
  return digits;
}

/** Drops the last digits of a count that is not negative, rounding half up. */
function roundOff(size: number, dropped: number): number {
  const unit = tenTo(dropped);
  return Math.floor((size + unit / 2) / unit);
}

/** Rounds a result and writes it. */
function write(count: number, scale: number, numeric: Numeric, dropZeros = false): Value | undefined {
  if (count === 0) return 0;
  let size = Math.abs(count);
  if (!(size < MAX_COUNT)) return undefined;
  // Runs twice when rounding 999 up adds a digit.
  for (let dropped = excess(size, numeric.digits); dropped > 0; dropped = excess(size, numeric.digits)) {
    size = roundOff(size, dropped);
    scale -= dropped;
  }
  for (; dropZeros && scale !== 0 && Number.isInteger(size / 10); scale--) size /= 10;
  if (scale === 0 && size <= MAX_SMALL) return (count < 0 ? -size : size) | 0;
  // V8 formats a number much faster when it is a 32-bit integer.
  const digits = size <= MAX_SMALL ? String(size | 0) : String(size);
  const point = digits.length - scale;
  if (scale <= 0 || point <= 0) return toValue({ negative: count < 0, digits, exponent: 0 - scale }, numeric);
  return (count < 0 ? "-" : "") + digits.slice(0, point) + "." + digits.slice(point);
}

/** `left + sign × right`. */
export function shortSum(left: Value, right: Value, sign: 1 | -1, numeric: Numeric): Value | undefined {
  const limit = limitOf(numeric.digits);
  let a = scan(left, limit);
  const leftScale = scannedScale;
  let b = sign * scan(right, limit);
  if (a === 0) return write(b, scannedScale, numeric);
  if (b === 0) return write(a, leftScale, numeric);
  const scale = Math.max(leftScale, scannedScale);
  a *= tenTo(scale - leftScale);
  b *= tenTo(scale - scannedScale);
  const larger = Math.max(Math.abs(a), Math.abs(b));
  if (!(larger < MAX_COUNT)) return undefined;
  const over = excess(larger, numeric.digits);
  if (over === 0 || a < 0 === b < 0) return write(a + b, scale, numeric);
  // A difference is cut to a guard digit and rounded as counted from the larger term, whatever it cancels.
  const guardUnit = tenTo(over - 1);
  const total = Math.trunc(a / guardUnit) + Math.trunc(b / guardUnit);
  return write(Math.sign(total) * roundOff(Math.abs(total), 1), scale - over, numeric);
}

export function shortProduct(left: Value, right: Value, numeric: Numeric): Value | undefined {
  const limit = limitOf(numeric.digits);
  const a = scan(left, limit);
  const leftScale = scannedScale;
  const b = scan(right, limit);
  return write(a * b, leftScale + scannedScale, numeric);
}

export function shortQuotient(left: Value, right: Value, numeric: Numeric): Value | undefined {
  const limit = limitOf(numeric.digits);
  const a = scan(left, limit);
  let scale = scannedScale;
  const b = scan(right, limit);
  scale -= scannedScale;
  if (b === 0 || Number.isNaN(a + b)) return undefined;
  if (a === 0) return 0;
  const divisor = Math.abs(b);
  let size = Math.floor(Math.abs(a) / divisor);
  let rest = Math.abs(a) - size * divisor;
  for (; (rest !== 0 || scale < 0) && size < limit; scale++) {
    const digit = Math.floor((rest * 10) / divisor);
    size = size * 10 + digit;
    rest = rest * 10 - digit * divisor;
  }
  if (rest !== 0 && numeric.digits > MAX_DIGITS) return undefined;
  return write(a < 0 === b < 0 ? size : -size, scale, numeric, true);
}

/** A number with the sign of `left - right`, or NaN. */
export function shortDifference(left: Value, right: Value, precision: number): number {
  const limit = limitOf(precision);
  let a = scan(left, limit);
  const leftScale = scannedScale;
  let b = scan(right, limit);
  if (leftScale < scannedScale) a *= tenTo(scannedScale - leftScale);
  else b *= tenTo(leftScale - scannedScale);
  return Math.abs(a) < limit && Math.abs(b) < limit ? a - b : NaN;
}

/** The value as a number, if it has no fraction and at most `precision` digits; else NaN. */
export function shortWhole(value: Value, precision: number): number {
  const count = scan(value, limitOf(precision));
  return scannedScale === 0 ? count : NaN;
}
