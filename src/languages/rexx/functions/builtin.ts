// What a built-in function is, and the checks of its arguments. A wrong argument is error 40.

import type { Charset } from "../charset.ts";
import { RexxError } from "../errors.ts";
import { toWhole, type Numeric } from "../numbers/index.ts";
import { text, type Value } from "../value.ts";

/** An argument; undefined if it was left out. */
export type Argument = Value | undefined;

/** A routine starts with a copy of its caller's clock, and the caller gets its own back. */
export interface Clock {
  /** The reading that DATE and TIME share. The interpreter clears it before each clause that may call them. */
  nowMs: number | undefined;
  /** When TIME('E') was first called, or TIME('R') last. */
  elapsedFromMs: number | undefined;
}

/** What a function may see of the running program. */
export interface BuiltinContext {
  readonly numeric: Numeric;
  readonly charset: Charset;
  readonly clock: Clock;
  /** The same object for all internal routines of one run of a file. */
  readonly exec: object;
}

export interface Builtin<Context = BuiltinContext> {
  /** The number of required arguments; `run` may declare them as `Value`. */
  readonly min: number;
  readonly max: number;
  /** May be called only with arguments that passed `checkArguments`, which a compiler can do once for each call. */
  run(context: Context, ...args: Argument[]): Value;
}

/** Functions by their name in capitals. */
export type Builtins<Context = BuiltinContext> = Readonly<Record<string, Builtin<Context>>>;

/** TSO/E's limit on the length of a value: 16 MB. */
const MAX_STRING_LENGTH = 16 * 1024 * 1024;

/** Call this before making a string, so that one past the limit costs nothing: error 5. */
export function checkLength(length: number): number {
  if (length <= MAX_STRING_LENGTH) return length;
  throw new RexxError(5, `a value would have ${length} characters; the limit is ${MAX_STRING_LENGTH}`);
}

export function incorrectCall(name: string, cause: string): RexxError {
  return new RexxError(40, `${name} ${cause}`);
}

/** A value as an error message quotes it. */
export function shown(value: Value): string {
  const whole = text(value);
  return JSON.stringify(whole.length > 40 ? `${whole.slice(0, 40)}...` : whole);
}

/** `place` counts from 1; `expected` completes "must be …". */
export function badArgument(name: string, place: number, expected: string, found: Value): RexxError {
  return incorrectCall(name, `argument ${place} must be ${expected}, not ${shown(found)}`);
}

/** Checks the number of arguments. Only whether each is undefined matters, so they may be syntax nodes. */
export function checkArguments(
  name: string,
  { min, max }: Pick<Builtin, "min" | "max">,
  args: readonly unknown[],
): void {
  let count = args.length;
  while (count > 0 && args[count - 1] === undefined) count--;
  if (count > max) throw incorrectCall(name, `takes at most ${max} argument${max === 1 ? "" : "s"}, not ${count}`);
  for (let index = 0; index < min; index++) {
    if (args[index] === undefined) throw incorrectCall(name, `needs argument ${index + 1}`);
  }
}

/** A length or count: a whole number, 0 or more. */
export function nonNegative(name: string, place: number, value: Value): number {
  const whole = typeof value === "number" ? value : toWhole(value);
  if (whole !== undefined && whole >= 0) return whole;
  throw badArgument(name, place, "a whole number, 0 or more", value);
}

/** A position: a whole number, 1 or more. */
export function positive(name: string, place: number, value: Value): number {
  const whole = typeof value === "number" ? value : toWhole(value);
  if (whole !== undefined && whole > 0) return whole;
  throw badArgument(name, place, "a whole number, 1 or more", value);
}

/** One character; a blank if it was left out. */
export function padCharacter(name: string, place: number, value: Argument): string {
  if (value === undefined) return " ";
  const pad = text(value);
  if (pad.length === 1) return pad;
  throw badArgument(name, place, "one character", value);
}

/** An option's first letter as a capital, which must be among `letters`. */
export function option(name: string, place: number, value: Value, letters: string): string {
  const first = text(value).charAt(0);
  const letter = first >= "a" && first <= "z" ? first.toUpperCase() : first;
  if (letter !== "" && letters.includes(letter)) return letter;
  throw badArgument(name, place, `one of ${[...letters].join(", ")}`, value);
}
