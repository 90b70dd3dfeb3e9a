import type { Command } from "commander";
import { withEarlyStart } from "../../../host/supervisor/early-start.ts";
import { addInspectOptions } from "../../inspect.ts";
import { addCommand, addDataOptions } from "../../options.ts";
import type { CallCommandOptions } from "./run.ts";

export function register(program: Command): void {
  addInspectOptions(addDataOptions(addCommand(program, "call")))
    .summary("call an exit and show what it did")
    .description("Call the exit at a point, in the sandbox, and show its verdict, its changes and its output.")
    .argument("<point>", "the exit point, such as PCRE00XM")
    .argument("[file]", "the call's data as JSON, YAML or a raw area; - is standard input")
    .option("--raw", "read the file as a raw area, even if it does not look like one")
    .option("--module <file>", "run this file in place of the defined exit")
    .option("--now <time>", "the time that the exit sees, such as 2027-01-15T08:30Z")
    .option("--trace", "trace this call, even if the trace is off")
    .option("--watch", "call again on each save")
    .addHelpText(
      "after",
      `
Examples:
  hllx call PCRE00XM samples/calls/create.json --user WSER58
  hllx call PCRE0101 --set applName=ACTP --set packageDesc="First line"
  hllx call PCRE0101 --module exits/draft.ts --json

Exit status: 0 proceed or skipped, 4 refused, 8 failed, 12 bad input.`,
    )
    .action(async (point: string, file: string | undefined, options: CallCommandOptions) => {
      await withEarlyStart(async () => (await import("./run.ts")).callExit(point, file, options));
    });
}
