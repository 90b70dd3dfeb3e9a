import { align } from "../../areas/align.ts";
import { diffData, type Change } from "../../areas/diff.ts";
import type { CallResult } from "../../areas/result.ts";
import { sameButMasked } from "../../trace/mask/placeholder.ts";
import type { CallRecord } from "../../trace/record.ts";

/** One way in which a replay's result is not the recorded one. `before` is the record's. */
export type Difference =
  | { part: "verdict"; name: string; before: string | boolean; after: string | boolean }
  | ({ part: "data" } & Change)
  | { part: "output" | "warnings"; kind: "added" | "removed"; index: number; line: string };

type Run = Pick<CallRecord, "result" | "serviceWarnings">;

const verdictNames = ["outcome", "shortMsg", "longMsg", "cursorField", "dataLocked"] as const;

/** A message without the file and line before it, which change with any edit. */
export function withoutPlace(message: string): string {
  return message.replace(/^(?:[^:\n]+:\d+|[^:\n]+\.[a-z]+|[^:\s]+): /i, "");
}

/** `console.error` prints a stack, which changes with any edit. */
function withoutFrames(output: string[]): string[] {
  const frame = /^ {4}at .*:\d+:\d+\)?$/;
  const kept = output.map((text) => text.split("\n").filter((line) => !frame.test(line)));
  return kept.filter((lines) => lines.length > 0).map((lines) => lines.join("\n"));
}

function failureOf({ failure }: CallResult): string {
  return failure ? `${failure.code}: ${withoutPlace(failure.message)}` : "";
}

function ownWarnings({ result, serviceWarnings = [] }: Run): string[] {
  return result.warnings.filter((warning) => !serviceWarnings.includes(warning)).map(withoutPlace);
}

function diffLines(part: "output" | "warnings", before: string[], replayed: string[]): Difference[] {
  const after = replayed.map((line, index) => (sameButMasked(before[index], line) ? (before[index] ?? line) : line));
  const differences: Difference[] = [];
  let [from, to] = [0, 0];
  for (const [fromEnd, toEnd] of [...align(before, after), [before.length, after.length] as const]) {
    for (; from < fromEnd; from++) differences.push({ part, kind: "removed", index: from, line: before[from] ?? "" });
    for (; to < toEnd; to++) differences.push({ part, kind: "added", index: to, line: after[to] ?? "" });
    [from, to] = [fromEnd + 1, toEnd + 1];
  }
  return differences;
}

export function compareRuns(recorded: Run, replayed: Run): Difference[] {
  const [was, now] = [recorded.result, replayed.result];
  const data = { ...now.data };
  for (const [name, value] of Object.entries(was.data)) if (sameButMasked(value, data[name])) data[name] = value;
  const verdict = [
    ...verdictNames.map((name) => ({ name, before: was[name], after: now[name] })),
    { name: "failure", before: failureOf(was), after: failureOf(now) },
  ];
  return [
    ...verdict
      .filter(({ before, after }) => !sameButMasked(before, after))
      .map((each) => ({ part: "verdict" as const, ...each })),
    ...diffData(was.data, data).map((change) => ({ part: "data" as const, ...change })),
    ...diffLines("output", withoutFrames(was.output), withoutFrames(now.output)),
    ...diffLines("warnings", ownWarnings(recorded), ownWarnings(replayed)),
  ];
}
