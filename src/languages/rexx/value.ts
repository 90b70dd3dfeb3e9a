/**
 * A REXX value. Every value is a string; a JavaScript number is only a quick way to hold the string
 * `String(n)`. It is whole, at most `MAX_SMALL` in size, and never -0.
 */
export type Value = string | number;

/** The largest whole number that the default NUMERIC DIGITS 9 holds exactly. */
export const MAX_SMALL = 999_999_999;

export function text(value: Value): string {
  return typeof value === "string" ? value : String(value);
}

/** The value of a literal: a number if that converts back to the same string (12, but not 012). */
export function literalValue(literal: string): Value {
  return /^(?:0|-?[1-9]\d{0,8})$/.test(literal) ? Number(literal) : literal;
}
