import { HllxError } from "../../../common/errors.ts";
import { countChars, grouped } from "../../../common/text.ts";
import { ArgumentError, nameOf, readKey, readLength, readValue } from "../arguments.ts";
import type { Entry } from "../store.ts";

/** One parsed line or record. `number` counts from 1. */
export type ParsedEntry = { number: number } & ({ entry: Entry } | { problem: string });

/** Checks a variable from a file by the same rules as one from an exit. */
export function readEntry(number: number, given: Partial<Record<keyof Entry, unknown>>): ParsedEntry {
  try {
    const key = readKey([given.pool, given.name]);
    const length = readLength(given.length, key);
    const value = readValue(given.value, key);
    const chars = countChars(value);
    if (chars <= length) return { number, entry: { pool: key.pool, name: key.name, length, value } };
    const sizes = `${grouped(chars)} characters, but its length is ${grouped(length)}`;
    return { number, problem: `The value for ${nameOf(key)} has ${sizes}.` };
  } catch (error) {
    if (!(error instanceof ArgumentError)) throw error;
    return { number, problem: error.problem };
  }
}

const maxProblems = 20;

/** Gathers problems, so that one run shows many, and gives up at once on a file that is wrong throughout. */
export function problemList(outcome: string): { add(problem: string): void; throwIfAny(): void } {
  const problems: string[] = [];
  const failure = (last: string): HllxError => new HllxError("BAD_INPUT", [...problems, last].join("\n"));
  return {
    add(problem) {
      if (problems.push(problem) === maxProblems) throw failure(`Stopped after ${maxProblems} problems. ${outcome}`);
    },
    throwIfAny() {
      if (problems.length > 0) throw failure(outcome);
    },
  };
}
