import { ownValue } from "../../../common/own-value.ts";
import { RexxError } from "../errors.ts";
import { Cursor } from "./cursor.ts";
import { expression } from "./expressions.ts";
import { assignment, instructions } from "./instructions.ts";
import type { Token } from "./scanner.ts";
import type { Clause, Fault, Instruction, Located } from "./tree.ts";

/** The tokens of one clause, not yet parsed. */
export interface RawClause {
  /** The first symbol, ":" for a label, "=" for an assignment, or "" for a clause that starts otherwise. */
  keyword: string;
  tokens: Token[];
  place: Located;
  /** What the scanner found wrong in it. */
  fault: Fault | undefined;
}

/** Besides semicolons and line ends, a label's colon and the words THEN, ELSE and OTHERWISE end a clause. */
export function splitClauses(tokens: Token[], text: string): RawClause[] {
  const clauses: RawClause[] = [];
  let start = 0;
  for (let first = tokens[0]; first; first = tokens[start]) {
    if (first.kind === "end") {
      start++;
      continue;
    }
    const keyword = keywordOf(first, tokens[start + 1]);
    let end = start + 1;
    if (keyword === ":") end++;
    else if (keyword !== "THEN" && keyword !== "ELSE" && keyword !== "OTHERWISE") {
      while (!endsClause(tokens[end], keyword)) end++;
    }
    const own = tokens.slice(start, end);
    const place = { line: first.line, text: onOneLine(text.slice(first.start, own.at(-1)?.end)) };
    clauses.push({ keyword, tokens: own, place, fault: scannerFault(own, text) });
    start = end;
  }
  return clauses;
}

function onOneLine(text: string): string {
  if (!text.includes("\n")) return text.trim();
  return text
    .split("\n")
    .map((line) => line.trim())
    .join(" ");
}

function keywordOf(first: Token, second: Token | undefined): string {
  const mark = second?.kind === "mark" ? second.value : "";
  if (mark === ":" && (first.kind === "symbol" || first.kind === "string")) return ":";
  if (first.kind !== "symbol") return "";
  return mark === "=" ? "=" : first.value;
}

function endsClause(token: Token | undefined, keyword: string): boolean {
  if (!token || token.kind === "end") return true;
  return (keyword === "IF" || keyword === "WHEN") && token.kind === "symbol" && token.value === "THEN";
}

function scannerFault(tokens: Token[], text: string): Fault | undefined {
  const fault = tokens.find((token) => token.fault)?.fault;
  if (!fault) return undefined;
  // An unclosed quote pairs with one on a later line. Report the line where that string began.
  const runOn = tokens.find((token) => token.kind === "string" && text.slice(token.start, token.end).includes("\n"));
  if (!runOn || runOn.line > fault.line) return fault;
  return { number: 6, detail: `a string has no closing ${text.charAt(runOn.start)}`, line: runOn.line };
}

type Outcome<Value> = { value: Value; fault?: undefined } | { fault: Fault };

/** Reads a whole clause, after `skip` tokens. */
export function attempt<Value>(raw: RawClause, skip: number, read: (cursor: Cursor) => Value): Outcome<Value> {
  if (raw.fault) return { fault: raw.fault };
  const cursor = new Cursor(raw.tokens);
  cursor.skip(skip);
  try {
    const value = read(cursor);
    cursor.finish();
    return { value };
  } catch (error) {
    if (!(error instanceof RexxError)) throw error;
    return { fault: { number: error.number, detail: error.detail ?? "", line: raw.place.line } };
  }
}

function command(cursor: Cursor): Instruction {
  return { kind: "command", command: expression(cursor) };
}

/** A clause that contains no others. */
export function simpleClause(raw: RawClause): Clause {
  if (raw.keyword === ":") return { kind: "label", name: raw.tokens[0]?.value ?? "", ...raw.place };
  const instruction = ownValue(instructions, raw.keyword);
  const outcome = attempt(raw, instruction ? 1 : 0, instruction ?? (raw.keyword === "=" ? assignment : command));
  return outcome.fault ? { kind: "bad", fault: outcome.fault, ...raw.place } : { ...outcome.value, ...raw.place };
}
