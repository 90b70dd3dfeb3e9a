// The files in fixtures/. A case is a program, whose further lines are indented, and then what it gives:
//
//   say 'a'; say 1 / 0
//   => "a"                  a line that Regina said, in JSON
//   => error 42 in line 1   or `exit "3"`, if it ended with a value
//   TSO/E: why it differs   only where it does: a key of the table in docs/reference/rexx-language.md
//   TSO/E=> "b"             what we hold hllx to in that case
//
// record.ts writes the `=>` lines and keeps the others.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

export interface Case {
  /** The `#` lines before it. */
  comments: string[];
  source: string;
  line?: number;
  regina: string[];
  tso?: { reason: string; gives: string[] };
}

export const caseFolder = join(import.meta.dirname, "fixtures");
export const caseFiles = () => readdirSync(caseFolder).filter((name) => name.endsWith(".cases"));

export function readCases(name: string): Case[] {
  const cases: Case[] = [];
  let comments: string[] = [];
  for (const [index, text] of readFileSync(join(caseFolder, name), "utf8").split("\n").entries()) {
    const last = cases.at(-1);
    const [mark = ""] = /^(# |=> |TSO\/E: |TSO\/E=> | {2})/.exec(text) ?? [];
    const rest = text.slice(mark.length);
    if (mark === "# ") comments.push(text);
    else if (mark === "=> ") last.regina.push(rest);
    else if (mark === "TSO/E: ") last.tso = { reason: rest, gives: [] };
    else if (mark === "TSO/E=> ") last.tso.gives.push(rest);
    else if (mark === "  ") last.source += `\n${rest}`;
    else if (text !== "") {
      cases.push({ comments, source: text, line: index + 1, regina: [] });
      comments = [];
    }
  }
  return cases;
}

export function formatCases(cases: Case[]): string {
  const lines = cases.flatMap(({ comments, source, regina, tso }) => [
    ...comments.flatMap((comment) => [comment, ""]),
    source.replaceAll("\n", "\n  "),
    ...regina.map((line) => `=> ${line}`),
    ...(tso ? [`TSO/E: ${tso.reason}`, ...tso.gives.map((line) => `TSO/E=> ${line}`)] : []),
    "",
  ]);
  return lines.join("\n");
}

/** What a program gave, as a case file has it. */
export function describeRun(output: string[], error?: { number: number; line?: number }, result?: string): string[] {
  const lines = output.map((line) => JSON.stringify(line));
  if (error) return [...lines, `error ${error.number} in line ${error.line}`];
  return result === undefined ? lines : [...lines, `exit ${JSON.stringify(result)}`];
}
