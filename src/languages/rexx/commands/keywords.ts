// The operands of TSO commands and BPXWDYN: keywords, some with values in parentheses.
import { excerpt } from "../../../common/text.ts";
import { upperCase } from "../charset.ts";

/** TSO's own limit on a command. */
export const maxCommandChars = 32_767;

/** A wrong operand or a failed allocation. `code` is what BPXWDYN gives for it; TSO commands give 12. */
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

interface Keyword {
  name: string;
  /** With `name` itself. */
  names: string[];
  /** Undefined if it may stand with or without a value. */
  takesValue: boolean | undefined;
  abbreviates: boolean;
  /** The text of the keywords that exclude each other. */
  group: string;
}

/**
 * `known` has a word for each keyword, with `/` between its names, and `|` between keywords that exclude each other.
 * After the names, `()` means that it takes a value, `(?)` that it may, and `!` that it must be written in full.
 */
function keywordsOf(known: string): Keyword[] {
  return known.split(" ").flatMap((group) =>
    group.split("|").map((word) => {
      const names = word.replace(/[(?)!]/g, "").split("/");
      const takesValue = word.includes("(?)") ? undefined : word.includes("()");
      return { name: names[0] ?? "", names, takesValue, abbreviates: !word.endsWith("!"), group };
    }),
  );
}

/** As in TSO, a whole name wins, and otherwise the start of a name must fit only one keyword. */
function fitting(word: string, hasValue: boolean, keywords: Keyword[]): Keyword[] {
  const exact = keywords.find(({ names }) => names.includes(word));
  if (exact) return [exact];
  const begun = keywords.filter(({ names, abbreviates }) => abbreviates && names.some((name) => name.startsWith(word)));
  const sameForm = begun.filter(({ takesValue = hasValue }) => takesValue === hasValue);
  return sameForm.length > 0 ? sameForm : begun;
}

/** The keyword that a word without a value stands for, unless it fits none or several. */
export function resolveKeyword(word: string, known: string): string | undefined {
  const [found, other] = fitting(word, false, keywordsOf(known));
  return other ? undefined : found?.name;
}

/** A name is often put together from a padded field, so blanks inside its quotes are dropped. */
function valuesOf(text: string): string[] {
  return (text.match(/'[^']*'|[^\s,']+/g) ?? []).map((value) => value.replace(/['\s]/g, ""));
}

/** Splits off the data set name, or the list of names in parentheses, that a command starts with. */
export function readNames(text: string): [names: string[], rest: string] {
  const upper = upperCase(text.trim());
  const [whole = "", list] = /^(?:\(((?:[^()]|\([^()]*\))*)\)?|'[^']*'?|[^\s,]*)/.exec(upper) ?? [];
  return [valuesOf(list ?? whole).filter((name) => name !== ""), upper.slice(whole.length)];
}

/** See `keywordsOf` for `known`. Of keywords that exclude each other, the last one counts. */
export function readOperands(text: string, known: string): Operands {
  const keywords = keywordsOf(known);
  const operands = new Map<string, Operand>();
  const pattern = /([^\s,()]+)(?:\s*\(((?:[^()]|\([^()]*\))*)(?:\)|$))?|[()]/g;
  let position = 0;
  for (const [whole, word = whole, inside] of upperCase(text).matchAll(pattern)) {
    position++;
    const found = fitting(word, inside !== undefined, keywords);
    const [keyword] = found;
    if (!keyword) throw badOperand(position, `"${excerpt(word)}" is not an operand that is known here.`);
    if (found.length > 1) {
      throw badOperand(position, `"${word}" is ambiguous. Write ${found.map(({ name }) => name).join(" or ")}.`);
    }
    for (const { name, group } of keywords) if (group === keyword.group) operands.delete(name);
    operands.set(keyword.name, { values: valuesOf(inside ?? ""), position });
  }
  return operands;
}
