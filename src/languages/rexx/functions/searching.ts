// The functions that measure, search and compare strings. They return 0 for "not found".

import { text, type Value } from "../value.ts";
import { nonNegative, option, padCharacter, positive, type Argument, type Builtins } from "./builtin.ts";
import { placeOf, placesIn } from "./places.ts";

function position(needle: string, haystack: string, start: number): number {
  return needle === "" ? 0 : haystack.indexOf(needle, start - 1) + 1;
}

export const searchingFunctions: Builtins = {
  ABBREV: {
    min: 2,
    max: 3,
    run(_, whole: Value, value: Value, least: Argument) {
      const short = text(value);
      return short.length >= nonNegative("ABBREV", 3, least ?? 0) && text(whole).startsWith(short) ? 1 : 0;
    },
  },
  COMPARE: {
    min: 2,
    max: 3,
    run(_, one: Value, other: Value, padArg: Argument) {
      const left = text(one);
      const right = text(other);
      const pad = padCharacter("COMPARE", 3, padArg).charCodeAt(0);
      const end = Math.max(left.length, right.length);
      for (let at = 0; at < end; at++) {
        const unit = at < left.length ? left.charCodeAt(at) : pad;
        if (unit !== (at < right.length ? right.charCodeAt(at) : pad)) return at + 1;
      }
      return 0;
    },
  },
  INDEX: {
    min: 2,
    max: 3,
    run: (_, haystack: Value, needle: Value, start: Argument) =>
      position(text(needle), text(haystack), positive("INDEX", 3, start ?? 1)),
  },
  LASTPOS: {
    min: 2,
    max: 3,
    run(_, value: Value, haystackArg: Value, startArg: Argument) {
      const needle = text(value);
      const haystack = text(haystackArg);
      // The whole needle must lie at or before the start.
      const last = (startArg === undefined ? haystack.length : positive("LASTPOS", 3, startArg)) - needle.length;
      return needle === "" || last < 0 ? 0 : haystack.lastIndexOf(needle, last) + 1;
    },
  },
  LENGTH: { min: 1, max: 1, run: (_, value: Value) => text(value).length },
  POS: {
    min: 2,
    max: 3,
    run: (_, needle: Value, haystack: Value, start: Argument) =>
      position(text(needle), text(haystack), positive("POS", 3, start ?? 1)),
  },
  VERIFY: {
    min: 2,
    max: 4,
    run(_, value: Value, referenceArg: Value, mode: Argument, start: Argument) {
      const string = text(value);
      const reference = text(referenceArg);
      const places = placesIn(reference);
      const match = mode !== undefined && option("VERIFY", 3, mode, "MN") === "M";
      for (let at = positive("VERIFY", 4, start ?? 1) - 1; at < string.length; at++) {
        const found = placeOf(string.charCodeAt(at), reference, places) >= 0;
        if (found === match) return at + 1;
      }
      return 0;
    },
  },
};
