import { type Builtin, type BuiltinContext, incorrectCall, nonNegative } from "./builtin.ts";

const DEFAULT_MAX = 999;
const MAX_RANGE = 100_000;
const STATES = 2 ** 32;

/** The generator of each program that has given a seed. The others draw from Math.random, which a replay repeats. */
const seeded = new WeakMap<object, number>();

/** From 0 up to, but not including, 1. */
function draw(context: BuiltinContext): number {
  const last = seeded.get(context.exec);
  if (last === undefined) return Math.random();
  const state = (last + 0x9e3779b9) >>> 0;
  seeded.set(context.exec, state);
  // MurmurHash3's last step, so that neighbouring seeds give unrelated numbers.
  let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
  mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
  return ((mixed ^ (mixed >>> 16)) >>> 0) / STATES;
}

export const random: Builtin = {
  min: 0,
  max: 3,
  run(context, first, second, seed) {
    let min = first === undefined ? 0 : nonNegative("RANDOM", 1, first);
    let max = second === undefined ? DEFAULT_MAX : nonNegative("RANDOM", 2, second);
    // A single argument is the maximum.
    if (first !== undefined && second === undefined && seed === undefined) [min, max] = [0, min];
    if (max < min || max - min > MAX_RANGE) {
      const range = `${String(min)} to ${String(max)}`;
      throw incorrectCall(
        "RANDOM",
        `needs max minus min to be from 0 to ${String(MAX_RANGE)}, but the range is ${range}`,
      );
    }
    if (seed !== undefined) seeded.set(context.exec, nonNegative("RANDOM", 3, seed));
    return min + Math.floor(draw(context) * (max - min + 1));
  },
};
