import type { Command } from "commander";
import { addTraceCommand, referenceHelp, type TraceOptions } from "./options.ts";

export interface TestCommandOptions extends TraceOptions {
  out?: string;
  force?: boolean;
  recorded?: boolean;
  module?: string;
  live?: boolean;
}

export function register(trace: Command): void {
  addTraceCommand(trace, "test")
    .summary("keep traced calls as a vitest test")
    .description("Write a vitest test that repeats traced calls, and expects what today's code does with them.")
    .argument("<stream>", referenceHelp)
    .option("--out <file>", "the test to write; - is standard output (default: beside the exit)")
    .option("--force", "replace the file if it is there")
    .option("--recorded", "expect what was recorded, even if today's code differs")
    .option("--module <file>", "test this file in place of the defined exit")
    .option("--live", "take replies that the record lacks from a throwaway copy of the local services")
    .action(async (reference: string, options: TestCommandOptions) => {
      await (await import("./write-test.ts")).writeTest(reference, options);
    });
}
