// A call at a point that has several exits, or one that is only observed.
import { sameData } from "../../areas/diff.ts";
import type { AreaData } from "../../areas/layout.ts";
import type { CallResult, ExitOutcome } from "../../areas/result.ts";
import { blankResult } from "./result.ts";

export interface ListedExit {
  module: string;
  observed: boolean;
  run(data: AreaData): Promise<CallResult>;
}

/** Runs the exits in order, each on the data that those before it left, until one refuses or fails. */
export async function runList(point: string, input: AreaData, list: ListedExit[]): Promise<CallResult> {
  const exits: ExitOutcome[] = [];
  const all: CallResult = { ...blankResult(point, input), outcome: "proceed", exits };
  for (const each of list) {
    const { module, observed } = each;
    const own = await each.run(all.data);
    const { outcome, shortMsg, longMsg, cursorField, dataChanged, failure, trace } = own;
    const traced = trace === undefined ? {} : { trace };
    exits.push({ module, observed, outcome, shortMsg, longMsg, dataChanged, ...(failure && { failure }), ...traced });
    all.output = all.output.concat(own.output);
    all.warnings = [...new Set([...all.warnings, ...own.warnings])];
    Object.assign(all, traced);
    if (observed) continue;

    if (failure) return { ...own, data: input, output: all.output, warnings: all.warnings, exits, module };
    all.data = own.data;
    all.dataChanged = !sameData(input, own.data);
    all.dataLocked ||= own.dataLocked;
    // The messages and the cursor belong together, so they all come from one exit.
    const refused = outcome === "refused";
    if (refused || shortMsg || longMsg || cursorField) Object.assign(all, { shortMsg, longMsg, cursorField });
    if (refused) return { ...all, outcome, module };
  }
  return all;
}
