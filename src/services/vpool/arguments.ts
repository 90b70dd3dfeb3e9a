import { ServiceError } from "../service.ts";
import { countChars, excerpt, grouped, printable, trimBlanks } from "../../common/text.ts";
import { poolLimits, type Key } from "./store.ts";

export class ArgumentError extends ServiceError {
  /** The message without its id. */
  readonly problem: string;

  constructor(id: string, problem: string) {
    super(`${id} ${problem}`);
    this.problem = problem;
  }
}

function describe(given: unknown): string {
  // JSON has turned undefined and NaN into null.
  if (given === undefined || given === null) return "nothing";
  return typeof given === "string" ? `the string "${excerpt(given)}"` : excerpt(JSON.stringify(given));
}

function readName(given: unknown, what: string, limit: number): string {
  const refuse = (cause: string): ServiceError => new ArgumentError("HLXV001E", `The ${what} name ${cause}.`);
  if (typeof given !== "string") throw refuse(`must be a string, but got ${describe(given)}`);
  const name = trimBlanks(given);
  if (name === "") throw refuse(`is blank; it needs 1 to ${limit} characters`);
  const length = countChars(name);
  if (length > limit) throw refuse(`"${excerpt(name)}" has ${grouped(length)} characters; the limit is ${limit}`);
  if (printable(name) !== name) throw refuse(`"${printable(name)}" has a character that cannot be printed`);
  return name;
}

export function readKey([pool, name]: readonly unknown[]): Key {
  return { pool: readName(pool, "pool", poolLimits.pool), name: readName(name, "variable", poolLimits.name) };
}

export function readLength(given: unknown, key: Key): number {
  if (typeof given === "number" && Number.isInteger(given) && given >= 1 && given <= poolLimits.value) return given;
  throw new ArgumentError(
    "HLXV002E",
    `The length of ${nameOf(key)} must be a whole number from 1 to ${grouped(poolLimits.value)}, ` +
      `but got ${describe(given)}.`,
  );
}

export function readValue(given: unknown, key: Key): string {
  const refuse = (cause: string): ServiceError =>
    new ArgumentError("HLXV003E", `The value for ${nameOf(key)} ${cause}.`);
  if (typeof given !== "string") throw refuse(`must be a string, but got ${describe(given)}`);
  if (!given.isWellFormed())
    throw refuse("has half of a surrogate pair, as when text is cut in the middle of a character");
  return trimBlanks(given);
}

/** A variable as messages name it. */
export function nameOf({ pool, name }: Key): string {
  return `${name} in pool ${pool}`;
}
