// The functions that cut, pad and join strings.

import { text, type Value } from "../value.ts";
import { checkLength, nonNegative, option, padCharacter, positive } from "./builtin.ts";
import type { Argument, Builtin, Builtins } from "./builtin.ts";

/** Cut or padded on the right. */
export function fit(string: string, length: number, pad: string): string {
  return length <= string.length ? string.slice(0, length) : string.padEnd(checkLength(length), pad);
}

/** A loop, since a pattern anchored at the end takes quadratic time on inner runs of the character. */
export function strip(string: string, unit: number, sides = "B"): string {
  let start = 0;
  let end = string.length;
  if (sides !== "T") while (start < end && string.charCodeAt(start) === unit) start++;
  if (sides !== "L") while (end > start && string.charCodeAt(end - 1) === unit) end--;
  return string.slice(start, end);
}

/** Where the difference is odd, the right end gains or loses the extra character. */
function centre(name: string): Builtin {
  return {
    min: 2,
    max: 3,
    run(_, value: Value, lengthArg: Value, padArg: Argument) {
      const string = text(value);
      const length = checkLength(nonNegative(name, 2, lengthArg));
      const pad = padCharacter(name, 3, padArg);
      const half = Math.abs(length - string.length) >> 1;
      return length < string.length
        ? string.slice(half, half + length)
        : (pad.repeat(half) + string).padEnd(length, pad);
    },
  };
}

export const cuttingFunctions: Builtins = {
  CENTER: centre("CENTER"),
  CENTRE: centre("CENTRE"),
  COPIES: {
    min: 2,
    max: 2,
    run(_, value: Value, countArg: Value) {
      const string = text(value);
      const count = nonNegative("COPIES", 2, countArg);
      checkLength(string.length * count);
      return string.repeat(count);
    },
  },
  DELSTR: {
    min: 2,
    max: 3,
    run(_, value: Value, startArg: Value, lengthArg: Argument) {
      const string = text(value);
      const start = positive("DELSTR", 2, startArg) - 1;
      const rest = lengthArg === undefined ? "" : string.slice(start + nonNegative("DELSTR", 3, lengthArg));
      return string.slice(0, start) + rest;
    },
  },
  INSERT: {
    min: 2,
    max: 5,
    run(_, piece: Value, value: Value, afterArg: Argument, lengthArg: Argument, padArg: Argument) {
      const target = text(value);
      const after = nonNegative("INSERT", 3, afterArg ?? 0);
      const length = nonNegative("INSERT", 4, lengthArg ?? text(piece).length);
      const pad = padCharacter("INSERT", 5, padArg);
      checkLength(Math.max(after, target.length) + length);
      return fit(target, after, pad) + fit(text(piece), length, pad) + target.slice(after);
    },
  },
  LEFT: {
    min: 2,
    max: 3,
    run: (_, value: Value, length: Value, pad: Argument) =>
      fit(text(value), nonNegative("LEFT", 2, length), padCharacter("LEFT", 3, pad)),
  },
  OVERLAY: {
    min: 2,
    max: 5,
    run(_, piece: Value, value: Value, startArg: Argument, lengthArg: Argument, padArg: Argument) {
      const target = text(value);
      const start = positive("OVERLAY", 3, startArg ?? 1) - 1;
      const length = nonNegative("OVERLAY", 4, lengthArg ?? text(piece).length);
      const pad = padCharacter("OVERLAY", 5, padArg);
      const end = checkLength(start + length);
      return fit(target, start, pad) + fit(text(piece), length, pad) + target.slice(end);
    },
  },
  RIGHT: {
    min: 2,
    max: 3,
    run(_, value: Value, lengthArg: Value, padArg: Argument) {
      const string = text(value);
      const length = nonNegative("RIGHT", 2, lengthArg);
      const pad = padCharacter("RIGHT", 3, padArg);
      return length <= string.length ? string.slice(string.length - length) : string.padStart(checkLength(length), pad);
    },
  },
  STRIP: {
    min: 1,
    max: 3,
    run(_, value: Value, sidesArg: Argument, character: Argument) {
      const sides = sidesArg === undefined ? "B" : option("STRIP", 2, sidesArg, "BLT");
      return strip(text(value), padCharacter("STRIP", 3, character).charCodeAt(0), sides);
    },
  },
  SUBSTR: {
    min: 2,
    max: 4,
    run(_, value: Value, startArg: Value, lengthArg: Argument, padArg: Argument) {
      const string = text(value);
      const start = positive("SUBSTR", 2, startArg) - 1;
      const length = nonNegative("SUBSTR", 3, lengthArg ?? Math.max(string.length - start, 0));
      const pad = padCharacter("SUBSTR", 4, padArg);
      const piece = string.slice(start, start + length);
      return piece.length === length ? piece : fit(piece, length, pad);
    },
  },
};
