import type { Command } from "commander";
import { addInspectOptions, type InspectOptions } from "../../inspect.ts";
import { addTraceCommand, referenceHelp, type TraceOptions } from "./options.ts";

export interface ReplayCommandOptions extends TraceOptions, InspectOptions {
  module?: string;
  live?: boolean;
  watch?: boolean;
}

const help = `
Examples:
  hllx trace replay TRC00001:3
  hllx trace replay TRC00001 --outcome failed --watch
  hllx trace replay TRC00001 --exit PCRE00XM --module exits/rewrite.ts

Exit status: 0 all as recorded, 4 a call differs or none fits, 12 bad input.`;

export function register(trace: Command): void {
  addInspectOptions(addTraceCommand(trace, "replay"))
    .summary("run traced calls against today's code")
    .description("Run traced calls against today's code, with the recorded replies, and show what differs.")
    .argument("<stream>", referenceHelp)
    .option("--module <file>", "run this file in place of the defined exit")
    .option("--live", "send requests that the record lacks to a throwaway copy of the local services")
    .option("--watch", "replay again on each save")
    .addHelpText("after", help)
    .action(async (reference: string, options: ReplayCommandOptions) => {
      await (await import("./replay.ts")).replay(reference, options);
    });
}
