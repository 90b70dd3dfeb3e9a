// Conversions between characters, decimal, hexadecimal and binary. All go by way of hexadecimal digits.

import type { Charset } from "../charset.ts";
import { isBinary, isHexadecimal } from "../digit-groups.ts";
import { toBigInt } from "../numbers/decimal.ts";
import { toWholeDecimal } from "../numbers/whole.ts";
import { literalValue, text, type Value } from "../value.ts";
import { type Argument, badArgument, type Builtins, checkLength, incorrectCall, nonNegative } from "./builtin.ts";
import { bitFunctions } from "./conversion-bits.ts";
import { joined } from "./joined.ts";

const HEX_DIGITS = "0123456789ABCDEF";

function hexArgument(name: string, value: Value): string {
  const digits = text(value);
  if (isHexadecimal(digits)) return digits.replaceAll(" ", "").toUpperCase();
  throw badArgument(name, 1, "hexadecimal digits, with blanks only between bytes", value);
}

/** Converts each group of digits; the first group may be short. */
function mapGroups(digits: string, size: number, radix: number, convert: (group: number) => string): string {
  const count = Math.ceil(digits.length / size);
  const whole = digits.padStart(count * size, "0");
  return joined(count, (index) => convert(parseInt(whole.slice(index * size, (index + 1) * size), radix)));
}

function charactersToHex(characters: string, charset: Charset): string {
  checkLength(characters.length * 2);
  return joined(characters.length, (at) => {
    const byte = charset.byteOf(characters.charCodeAt(at));
    return HEX_DIGITS.charAt(byte >> 4) + HEX_DIGITS.charAt(byte & 15);
  });
}

function hexToCharacters(hex: string, charset: Charset): string {
  return mapGroups(hex, 2, 16, (byte) => charset.characters.charAt(byte));
}

/** The second argument as a number of hexadecimal digits. */
function widthArgument(name: string, value: Argument, digitsEach: number): number | undefined {
  return value === undefined ? undefined : nonNegative(name, 2, value) * digitsEach;
}

/** With a width, the last `width` digits are a signed number in two's complement. */
function hexToWhole(name: string, hex: string, width: number | undefined, precision: number): Value {
  const field = width === undefined || width > hex.length ? hex : hex.slice(hex.length - width);
  const negative = field.length === width && field.charAt(0) >= "8";
  const significant = field.replace(negative ? /^F+/ : /^0+/, "");
  // Decimal takes at least as many digits, so a long field is refused without converting it.
  if (significant.length <= precision) {
    const size = BigInt(`0x0${significant}`);
    const whole = String(negative ? size - (1n << BigInt(4 * significant.length)) : size);
    if (whole.length - (negative ? 1 : 0) <= precision) return literalValue(whole);
  }
  throw incorrectCall(name, `would give a number of more than NUMERIC DIGITS ${String(precision)}`);
}

function wholeToHex(name: string, value: Value, width: number | undefined, precision: number): string {
  const number = toWholeDecimal(value, precision);
  if (number === undefined) throw badArgument(name, 1, `a whole number of at most ${String(precision)} digits`, value);
  if (number.negative && width === undefined) throw badArgument(name, 1, "0 or more, unless a length is given", value);
  const bits = 4 * (number.digits.length + number.exponent + 1);
  const hex = BigInt.asUintN(bits, toBigInt(number, 0)).toString(16).toUpperCase();
  if (width === undefined) return hex;
  const filled = hex.padStart(checkLength(width), number.negative ? "F" : "0");
  return filled.slice(filled.length - width);
}

export const conversionFunctions: Builtins = {
  ...bitFunctions,
  B2X: {
    min: 1,
    max: 1,
    run(_context, value: Value) {
      const bits = text(value);
      if (!isBinary(bits)) {
        throw badArgument("B2X", 1, "binary digits, with blanks only between groups of four", value);
      }
      return mapGroups(bits.replaceAll(" ", ""), 4, 2, (nibble) => HEX_DIGITS.charAt(nibble));
    },
  },
  C2D: {
    min: 1,
    max: 2,
    run: ({ charset, numeric }, value: Value, length) =>
      hexToWhole("C2D", charactersToHex(text(value), charset), widthArgument("C2D", length, 2), numeric.digits),
  },
  C2X: { min: 1, max: 1, run: ({ charset }, value: Value) => charactersToHex(text(value), charset) },
  D2C: {
    min: 1,
    max: 2,
    run: ({ charset, numeric }, value: Value, length) =>
      hexToCharacters(wholeToHex("D2C", value, widthArgument("D2C", length, 2), numeric.digits), charset),
  },
  D2X: {
    min: 1,
    max: 2,
    run: ({ numeric }, value: Value, length) =>
      wholeToHex("D2X", value, widthArgument("D2X", length, 1), numeric.digits),
  },
  X2B: {
    min: 1,
    max: 1,
    run(_context, value: Value) {
      const hex = hexArgument("X2B", value);
      checkLength(hex.length * 4);
      return mapGroups(hex, 1, 16, (nibble) => nibble.toString(2).padStart(4, "0"));
    },
  },
  X2C: { min: 1, max: 1, run: ({ charset }, value: Value) => hexToCharacters(hexArgument("X2C", value), charset) },
  X2D: {
    min: 1,
    max: 2,
    run: ({ numeric }, value: Value, length) =>
      hexToWhole("X2D", hexArgument("X2D", value), widthArgument("X2D", length, 1), numeric.digits),
  },
};
