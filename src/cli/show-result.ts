import { describeChanges, diffData } from "../areas/diff.ts";
import type { AreaData } from "../areas/layout.ts";
import type { CallResult } from "../areas/result.ts";
import { printable } from "../common/text.ts";
import { colorize, status } from "./terminal.ts";

const colours = { proceed: "green", refused: "yellow", failed: "red", skipped: "gray" } as const;
const changesShown = 200;

export function statusOf({ outcome }: CallResult): number {
  return outcome === "failed" ? status.failed : outcome === "refused" ? status.warning : status.ok;
}

/** Formats a result for the terminal: the verdict, then the parts that are not empty. */
export function showResult(result: CallResult, input: AreaData): string[] {
  const { point, outcome, failure } = result;
  const parts: Record<string, readonly (string | undefined)[]> = {
    why: [result.skipReason],
    failure: [failure?.message],
    stack: failure?.stack.split("\n") ?? [],
    shortMsg: [result.shortMsg],
    longMsg: [result.longMsg],
    cursor: [result.cursorField],
    locked: [result.dataLocked ? "the panel becomes read-only" : ""],
    output: result.output.map((line) => line || " "),
    changed: describeChanges(diffData(input, result.data), changesShown),
    warning: result.warnings,
    trace: [result.trace],
  };
  const verdict = colorize(["bold", colours[outcome]], failure ? `${outcome} ${failure.code}` : outcome);
  return [`${colorize("bold", point)} ${verdict}`, ...labelled(parts)];
}

/** Formats each part as a label followed by its lines. Empty lines and parts are left out. */
export function labelled(parts: Record<string, readonly (string | undefined)[]>): string[] {
  return Object.entries(parts).flatMap(([label, texts]) =>
    texts
      .filter((text): text is string => Boolean(text))
      .map((text, index) => `  ${colorize("dim", (index === 0 ? label : "").padEnd(9))} ${printable(text)}`.trimEnd()),
  );
}
