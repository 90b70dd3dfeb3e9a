// Functions of a string's bytes, which are those of the charset.

import type { Charset } from "../charset.ts";
import { text, type Value } from "../value.ts";
import { type Argument, type Builtin, type Builtins, padCharacter } from "./builtin.ts";
import { joined } from "./joined.ts";

const BYTE_COUNT = 256;

function byteArgument(name: string, place: number, value: Argument, charset: Charset): number | undefined {
  return value === undefined ? undefined : charset.byteOf(padCharacter(name, place, value).charCodeAt(0));
}

function bitFunction(name: string, combine: (left: number, right: number) => number): Builtin {
  return {
    min: 1,
    max: 3,
    run({ charset }, first: Value, second = "", padArgument) {
      const [one, other] = [text(first), text(second)];
      const [longer, shorter] = one.length < other.length ? [other, one] : [one, other];
      const pad = byteArgument(name, 3, padArgument, charset);
      const count = pad === undefined ? shorter.length : longer.length;
      const combined = joined(count, (at) => {
        const byte = pad === undefined || at < shorter.length ? charset.byteOf(shorter.charCodeAt(at)) : pad;
        return charset.characters.charAt(combine(charset.byteOf(longer.charCodeAt(at)), byte));
      });
      return combined + longer.slice(count);
    },
  };
}

export const bitFunctions: Builtins = {
  BITAND: bitFunction("BITAND", (left, right) => left & right),
  BITOR: bitFunction("BITOR", (left, right) => left | right),
  BITXOR: bitFunction("BITXOR", (left, right) => left ^ right),
  XRANGE: {
    min: 0,
    max: 2,
    run({ charset }, startArgument, endArgument) {
      const start = byteArgument("XRANGE", 1, startArgument, charset) ?? 0;
      const end = (byteArgument("XRANGE", 2, endArgument, charset) ?? BYTE_COUNT - 1) + 1;
      const all = charset.characters;
      return start < end ? all.slice(start, end) : all.slice(start) + all.slice(0, end);
    },
  },
};
