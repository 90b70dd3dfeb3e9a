// The operands of ALLOC, FREE and BPXWDYN: keywords, some with values in parentheses.
import { excerpt } from "../../../common/text.ts";

/** Why an allocation failed. `code` is what BPXWDYN gives for it; ALLOC and FREE give 12. */
export class AllocationError extends Error {
  readonly code: number;
  /** True for a failure that execs normally handle, such as a missing data set. Others add a warning. */
  readonly expected: boolean;

  constructor(message: string, code: number, expected = false) {
    super(message);
    this.code = code;
    this.expected = expected;
  }
}

interface Operand {
  /** In capitals and without quotes. */
  values: string[];
  /** Counts from 1. */
  position: number;
}

/** By the first name of each keyword. */
export type Operands = ReadonlyMap<string, Operand>;

/** BPXWDYN's code for a bad key counts the request's first word too. */
export function badOperand(position: number, message: string): AllocationError {
  return new AllocationError(message, -21 - position);
}

/**
 * `known` has a word for each keyword, with `/` between its names. As in TSO, any prefix of a name is accepted; where it fits
 * several keywords, the first wins.
 */
export function readOperands(text: string, known: string): Operands {
  const keywords = known.split(" ").map((names) => names.split("/"));
  const operands = new Map<string, Operand>();
  const pattern = /([^\s,()]+)(?:\s*\(((?:[^()]|\([^()]*\))*)(?:\)|$))?|[()]/g;
  let position = 0;
  for (const [whole, word = whole, inside = ""] of text.toUpperCase().matchAll(pattern)) {
    position++;
    const [keyword] =
      keywords.find((names) => names.includes(word)) ??
      keywords.find((names) => names.some((name) => name.startsWith(word))) ??
      [];
    if (keyword === undefined) throw badOperand(position, `"${excerpt(word)}" is not an operand that is known here.`);
    // A name is often put together from a padded field, so blanks inside its quotes are dropped.
    const values = (inside.match(/'[^']*'|[^\s,']+/g) ?? []).map((value) => value.replace(/['\s]/g, ""));
    operands.set(keyword, { values, position });
  }
  return operands;
}
