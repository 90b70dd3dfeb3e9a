import { describeChanges, diffData } from "../areas/diff.ts";
import type { AreaData } from "../areas/layout.ts";
import type { CallResult, ExitOutcome } from "../areas/result.ts";
import { columns, printable } from "../common/text.ts";
import { colorize, status } from "./terminal.ts";

const colours = { proceed: "green", refused: "yellow", failed: "red", skipped: "gray" } as const;
const changesShown = 200;

export function statusOf({ outcome }: CallResult): number {
  return outcome === "failed" ? status.failed : outcome === "refused" ? status.warning : status.ok;
}

const wouldHave = { proceed: "proceed", refused: "refuse", failed: "fail", skipped: "skipped" } as const;

/** What one exit of a list did. An observed exit's message is here, because the result does not have it. */
function exitRow({ module, observed, outcome, dataChanged, shortMsg, longMsg, failure, trace }: ExitOutcome): string[] {
  const message = failure ? `${failure.code}: ${failure.message}` : [shortMsg, longMsg].filter(Boolean).join(" - ");
  const did =
    observed && outcome !== "skipped"
      ? `observed: would ${wouldHave[outcome]}${dataChanged ? " and change the data" : ""}${message && `: ${message}`}`
      : `${outcome}${dataChanged ? ", changed the data" : ""}`;
  return [module, ...(trace === undefined ? [] : [trace]), did].map(printable);
}

/** Formats a result for the terminal: the verdict, then the parts that are not empty. */
export function showResult(result: CallResult, input: AreaData): string[] {
  const { point, outcome, failure } = result;
  const parts: Record<string, readonly (string | undefined)[]> = {
    why: [result.skipReason],
    exits: columns((result.exits ?? []).map(exitRow)),
    failure: [failure?.message],
    stack: [failure?.stack],
    shortMsg: [result.shortMsg],
    longMsg: [result.longMsg],
    cursor: [result.cursorField],
    locked: [result.dataLocked ? "the panel becomes read-only" : ""],
    output: result.output.map((line) => line || " "),
    changed: describeChanges(diffData(input, result.data), changesShown),
    warning: result.warnings,
    trace: result.exits ? [] : [result.trace],
  };
  const verdict = colorize(["bold", colours[outcome]], failure ? `${outcome} ${failure.code}` : outcome);
  const by = result.module === undefined ? "" : ` ${failure ? "in" : "by"} ${printable(result.module)}`;
  return [`${colorize("bold", point)} ${verdict}${by}`, ...labelled(parts)];
}

/** Formats each part as a label followed by its lines. Empty lines and parts are left out. */
export function labelled(parts: Record<string, readonly (string | undefined)[]>): string[] {
  return Object.entries(parts).flatMap(([label, texts]) =>
    texts
      .filter((text): text is string => Boolean(text))
      .flatMap((text) => text.split(/\r?\n/))
      .map((text, index) => `  ${colorize("dim", (index === 0 ? label : "").padEnd(9))} ${printable(text)}`.trimEnd()),
  );
}
