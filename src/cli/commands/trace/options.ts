import { type Command, InvalidArgumentError } from "commander";
import type { Outcome } from "../../../areas/result.ts";
import type { CallFilter, ReadOptions } from "../../../trace/read.ts";
import { addCommand, type CommonOptions } from "../../options.ts";
import { printError } from "../../terminal.ts";

export type TraceOptions = CommonOptions & CallFilter;

/** The help for an argument that `readCalls` is given. */
export const referenceHelp =
  "a stream (TRC00001), one call in it (TRC00001:3), last for the latest call, or the path of a stream's record";

const outcomes: Outcome[] = ["proceed", "refused", "failed"];

function readMask(mask: string): string {
  if (/^(?:[^*?%]+\*?|\*)$/.test(mask.trim())) return mask.trim();
  throw new InvalidArgumentError("A mask is a whole name, or the start of one and then *.");
}

function readOutcome(text: string): Outcome {
  const outcome = outcomes.find((known) => known === text.trim().toLowerCase());
  if (!outcome) throw new InvalidArgumentError(`The outcomes are ${outcomes.join(", ")}.`);
  return outcome;
}

/** Adds a command under `hllx trace`, with --dir, --json and the filters. */
export function addTraceCommand(trace: Command, name: string, options: { json?: boolean } = {}): Command {
  return addCommand(trace, name, options)
    .option("--exit <mask>", "only calls of these exit points, such as 'PCRE*'", readMask)
    .option("--user <mask>", "only calls by these users, such as 'WSER5*'", readMask)
    .option("--outcome <outcome>", "only calls with this outcome: proceed, refused or failed", readOutcome);
}

/** Converts a command's options for `readCalls`. Damaged lines are reported on standard error. */
export function readOptions({ dir, exit, user, outcome }: TraceOptions): ReadOptions {
  return { dir, exit, user, outcome, warn: printError };
}
