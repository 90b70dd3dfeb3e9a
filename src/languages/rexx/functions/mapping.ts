// The functions that make a string character by character.

import { upperCase } from "../charset.ts";
import { text, type Value } from "../value.ts";
import { padCharacter, type Argument, type Builtins } from "./builtin.ts";
import { joined } from "./joined.ts";
import { placeOf, placesIn } from "./places.ts";

/** A longer string is done in slices, since its units are passed as arguments. */
const sliceLength = 4096;

function reverse(string: string): string {
  const { length } = string;
  if (length > sliceLength) {
    const slice = (end: number): string => string.substring(end - sliceLength, end);
    return joined(Math.ceil(length / sliceLength), (index) => reverse(slice(length - index * sliceLength)));
  }
  const units = new Array<number>(length);
  for (let at = 0; at < length; at++) units[length - 1 - at] = string.charCodeAt(at);
  return String.fromCharCode.apply(null, units);
}

function translate(string: string, to: string, from: string, pad: number): string {
  const { length } = string;
  if (length > sliceLength) {
    const slice = (start: number): string => string.slice(start, start + sliceLength);
    return joined(Math.ceil(length / sliceLength), (index) => translate(slice(index * sliceLength), to, from, pad));
  }
  const places = placesIn(from);
  const units = new Array<number>(length);
  for (let at = 0; at < length; at++) {
    const unit = string.charCodeAt(at);
    const place = placeOf(unit, from, places);
    if (place < 0) units[at] = unit;
    else units[at] = place < to.length ? to.charCodeAt(place) : pad;
  }
  return String.fromCharCode.apply(null, units);
}

export const mappingFunctions: Builtins = {
  REVERSE: { min: 1, max: 1, run: (_, value: Value) => reverse(text(value)) },
  TRANSLATE: {
    min: 1,
    max: 4,
    run(context, value: Value, to: Argument, from: Argument, padArg: Argument) {
      if (to === undefined && from === undefined && padArg === undefined) return upperCase(text(value));
      const pad = padCharacter("TRANSLATE", 4, padArg).charCodeAt(0);
      return translate(text(value), text(to ?? ""), text(from ?? context.charset.characters), pad);
    },
  },
};
