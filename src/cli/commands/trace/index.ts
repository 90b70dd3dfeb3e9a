import { Option, type Command } from "commander";
import { addInspectOptions } from "../../inspect.ts";
import { readPort } from "../../options.ts";
import { addTraceCommand, referenceHelp, type TraceOptions } from "./options.ts";
import type { ReplayCommandOptions } from "./replay.ts";
import type { ViewOptions } from "./view.ts";
import type { TestCommandOptions } from "./write-test.ts";

const help = `
Examples:
  hllx command "HT,Y,EXIT=PCRE*"      turn the trace on
  hllx trace list --outcome failed
  hllx trace show TRC00001:3
  hllx trace show last --outcome failed
  hllx trace view --follow
  hllx trace show --follow --user WSER58`;

const replayHelp = `
Examples:
  hllx trace replay TRC00001:3
  hllx trace replay TRC00001 --outcome failed --watch
  hllx trace replay TRC00001 --exit PCRE00XM --module exits/rewrite.ts

Exit status: 0 all as recorded, 4 a call differs or none matches, 12 bad input.`;

export function register(program: Command): void {
  const trace = program.command("trace").description("work with traced calls").addHelpText("after", help);

  addTraceCommand(trace, "list")
    .description("list the traced calls, one to a line")
    .argument("[stream]", `${referenceHelp} (default: all streams)`)
    .action(async (reference: string | undefined, options: TraceOptions) => {
      await (await import("./show.ts")).list(reference, options);
    });

  addTraceCommand(trace, "show")
    .description("print traced calls in full")
    .argument("[stream]", `${referenceHelp} (default: all streams)`)
    .option("-f, --follow", "keep printing calls as they are traced; without a stream, only new ones")
    .action(async (reference: string | undefined, options: TraceOptions & { follow?: boolean }) => {
      await (await import("./show.ts")).show(reference, options);
    });

  addInspectOptions(addTraceCommand(trace, "replay"))
    .summary("run traced calls against today's code")
    .description("Run traced calls against today's code, with the recorded replies, and show what differs.")
    .argument("<stream>", referenceHelp)
    .option("--module <file>", "run this file in place of the defined exit")
    .option("--live", "send requests that the record lacks to a throwaway copy of the local services")
    .option("--watch", "replay again on each save")
    .addHelpText("after", replayHelp)
    .action(async (reference: string, options: ReplayCommandOptions) => {
      await (await import("./replay.ts")).replay(reference, options);
    });

  addTraceCommand(trace, "test")
    .summary("keep traced calls as a vitest test")
    .description("Write a vitest test that repeats traced calls, and expects what today's code does with them.")
    .argument("<stream>", referenceHelp)
    .option("--out <file>", "the test to write; - is standard output (default: beside the exit)")
    .option("--force", "replace the file if it exists")
    .option("--recorded", "expect what was recorded, even if today's code differs")
    .option("--module <file>", "test this file in place of the defined exit")
    .option("--live", "take replies that the record lacks from a throwaway copy of the local services")
    .action(async (reference: string, options: TestCommandOptions) => {
      await (await import("./write-test.ts")).writeTest(reference, options);
    });

  addTraceCommand(trace, "view")
    .description("write traced calls as one HTML page, to open in a browser")
    .argument("[stream]", `${referenceHelp} (default: all streams)`)
    .option("--out <file>", "the page to write (default: named after the stream, as in trace/TRC00001.html)")
    .addOption(new Option("-f, --follow", "serve the page on this machine, and keep adding calls").conflicts("out"))
    .addOption(
      new Option("--port <port>", "--follow on this port (default: any free one)")
        .argParser(readPort)
        .implies({ follow: true }),
    )
    .action(async (reference: string | undefined, options: ViewOptions) => {
      await (await import("./view.ts")).view(reference, options);
    });
}
