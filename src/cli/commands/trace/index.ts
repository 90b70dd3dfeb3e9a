import type { Command } from "commander";
import { addTraceCommand, referenceHelp, type TraceOptions } from "./options.ts";
import * as replay from "./replay-command.ts";
import * as test from "./test-command.ts";
import * as view from "./view-command.ts";

const help = `
Examples:
  hllx command 'HT,Y,EXIT=PCRE*'      turn the trace on
  hllx trace list --outcome failed
  hllx trace show TRC00001:3
  hllx trace show --follow --user WSER58`;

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

  replay.register(trace);
  test.register(trace);
  view.register(trace);
}
