import { RexxError } from "../errors.ts";
import { literalValue, type Value } from "../value.ts";

/** What the NUMERIC instruction sets. */
export interface Numeric {
  readonly digits: number;
  readonly fuzz: number;
  readonly form: "SCIENTIFIC" | "ENGINEERING";
}

/** The number `digits` × 10^`exponent`. `digits` has no leading zero, and trailing ones count. */
export interface Decimal {
  readonly negative: boolean;
  readonly digits: string;
  readonly exponent: number;
}

export const ZERO: Decimal = { negative: false, digits: "0", exponent: 0 };
export const ONE: Decimal = { negative: false, digits: "1", exponent: 0 };

const MAX_EXPONENT = 999_999_999;
/** This many digits always fit a JavaScript number exactly. */
const EXACT_DIGITS = 15;
const [POINT, DIGIT_0, DIGIT_5, DIGIT_9] = [46, 48, 53, 57];
const SHOWN_CHARACTERS = 50;

export function isZero(number: Decimal): boolean {
  return number.digits.charCodeAt(0) === DIGIT_0;
}

/** The number of digits before the point: 3 for 123.4, and -1 for 0.05. */
export function places(number: Decimal): number {
  return number.digits.length + number.exponent;
}

export function fromBigInt(signed: bigint, exponent: number): Decimal {
  if (signed === 0n) return ZERO;
  const negative = signed < 0n;
  return { negative, digits: String(negative ? -signed : signed), exponent };
}

const powers: (bigint | undefined)[] = [];
const KEPT_POWERS = 100;

function tenTo(exponent: number): bigint {
  return exponent < KEPT_POWERS ? (powers[exponent] ??= 10n ** BigInt(exponent)) : 10n ** BigInt(exponent);
}

/** The number in units of 10^`exponent`, without the digits below that unit. */
export function toBigInt(number: Decimal, exponent: number): bigint {
  const shift = number.exponent - exponent;
  const digits = shift < 0 ? number.digits.slice(0, shift) : number.digits;
  const front = digits.length <= EXACT_DIGITS ? BigInt(Number(digits)) : BigInt(digits);
  const size = shift > 0 ? front * tenTo(shift) : front;
  return number.negative ? -size : size;
}

/** Most numbers are only digits and a point, which a loop reads faster than a regular expression. */
function parsePlain(value: string): Decimal | undefined {
  let point = -1;
  let first = -1;
  for (let at = 0; at < value.length; at++) {
    const code = value.charCodeAt(at);
    if (code === POINT && point < 0) point = at;
    else if (code < DIGIT_0 || code > DIGIT_9) return undefined;
    else if (first < 0 && code > DIGIT_0) first = at;
  }
  if (first < 0) return undefined;
  const digits = first < point ? value.slice(first, point) + value.slice(point + 1) : value.slice(first);
  return { negative: false, digits, exponent: point < 0 ? 0 : point + 1 - value.length };
}

/** Keeps all digits. Undefined if the value is not a number. */
export function parse(value: Value): Decimal | undefined {
  if (typeof value === "number") return { negative: value < 0, digits: String(Math.abs(value)), exponent: 0 };
  return parsePlain(value) ?? parseAny(value);
}

function parseAny(value: string): Decimal | undefined {
  // The lookahead keeps the time linear on a long run of blanks.
  const match = /^ *(?:([+-]) *)?(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))? *$/.exec(value);
  if (match === null) return undefined;
  const fraction = match[3] ?? "";
  const exponent = Number(match[4] ?? 0);
  if (Math.abs(exponent) > MAX_EXPONENT) return undefined;
  const digits = (match[2] ?? "") + fraction;
  const first = digits.search(/[1-9]/);
  if (first < 0) return ZERO;
  return { negative: match[1] === "-", digits: digits.slice(first), exponent: exponent - fraction.length };
}

/** A value as an error message quotes it. */
export function quote(value: Value): string {
  const all = String(value);
  return `"${all.length > SHOWN_CHARACTERS ? `${all.slice(0, SHOWN_CHARACTERS)}...` : all}"`;
}

/** A term of an operation: cut, not rounded, to the precision and one guard digit. */
export function operand(value: Value, precision: number): Decimal {
  const number = parse(value);
  if (number === undefined) throw new RexxError(41, `${quote(value)} is not a number`);
  return truncateAt(number, places(number) - precision - 1);
}

/** Drops the digits below 10^`exponent`. */
export function truncateAt(number: Decimal, exponent: number): Decimal {
  if (exponent <= number.exponent) return number;
  const kept = places(number) - exponent;
  return kept > 0 ? { negative: number.negative, digits: number.digits.slice(0, kept), exponent } : ZERO;
}

/** Rounds half up to a multiple of 10^`exponent`. */
export function roundAt(number: Decimal, exponent: number): Decimal {
  if (exponent <= number.exponent) return number;
  const kept = places(number) - exponent;
  const { negative, digits } = number;
  if (kept < 0 || digits.charCodeAt(kept) < DIGIT_5) return truncateAt(number, exponent);
  let last = kept - 1;
  while (last >= 0 && digits.charCodeAt(last) === DIGIT_9) last--;
  const front = last < 0 ? "1" : digits.slice(0, last) + String.fromCharCode(digits.charCodeAt(last) + 1);
  return { negative, digits: front.padEnd(last < 0 ? kept + 1 : kept, "0"), exponent };
}

/** Rounds half up to at most `precision` digits. */
export function round(number: Decimal, precision: number): Decimal {
  const rounded = roundAt(number, places(number) - precision);
  // Rounding 999 up adds a digit.
  return truncateAt(rounded, places(rounded) - precision);
}

export function withoutTrailingZeros(number: Decimal): Decimal {
  let kept = number.digits.length;
  while (kept > 1 && number.digits.charCodeAt(kept - 1) === DIGIT_0) kept--;
  return truncateAt(number, places(number) - kept);
}

/** The number with no exponent, and with zeros added to give at least `decimals` places after the point. */
export function plainText(number: Decimal, decimals = 0): string {
  const sign = number.negative ? "-" : "";
  const scale = Math.max(decimals, -number.exponent);
  const digits = (number.digits + "0".repeat(number.exponent + scale)).padStart(scale + 1, "0");
  return scale > 0 ? `${sign}${digits.slice(0, -scale)}.${digits.slice(-scale)}` : sign + digits;
}

export function needsExponent(number: Decimal, trigger: number): boolean {
  return places(number) > trigger || -number.exponent > 2 * trigger;
}

/** The exponent that NUMERIC FORM writes for the number, or error 42. */
export function shownExponent(number: Decimal, form: Numeric["form"]): number {
  const scientific = places(number) - 1;
  const exponent = form === "ENGINEERING" ? Math.floor(scientific / 3) * 3 : scientific;
  if (Math.abs(exponent) <= MAX_EXPONENT) return exponent;
  throw new RexxError(42, "the exponent of the result needs more than nine digits");
}

/** The number divided by 10^`exponent`. */
export function mantissa(number: Decimal, exponent: number): Decimal {
  return { negative: number.negative, digits: number.digits, exponent: number.exponent - exponent };
}

/** A rounded result as REXX writes it. */
export function toValue(number: Decimal, numeric: Numeric): Value {
  if (!needsExponent(number, numeric.digits)) {
    return number.exponent < 0 ? plainText(number) : literalValue(plainText(number));
  }
  const exponent = shownExponent(number, numeric.form);
  const front = plainText(mantissa(number, exponent));
  return exponent === 0 ? front : `${front}E${exponent > 0 ? "+" : ""}${String(exponent)}`;
}
