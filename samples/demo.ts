// `npm start`: calls two exits of the demo site in the real sandbox, and shows the trace that they leave.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readCallData } from "../src/cli/call-data.ts";
import { view } from "../src/cli/commands/trace/view.ts";
import { showResult, statusOf } from "../src/cli/show-result.ts";
import { colorize, print } from "../src/cli/terminal.ts";
import { openHost } from "../src/host/host.ts";

const dir = join(import.meta.dirname, "..");
const sample = "samples/calls/create.json";
const calls = [
  { title: "An exit refuses a package that has no work request", point: "PCRE0101", set: ["workChangeRequest="] },
  { title: "Another adds a line to the description (PCRTVB1)", point: "PCRE00XM", set: [] },
];

function heading(title: string, command?: string): void {
  print("", colorize(["bold", "cyan"], `── ${title}`));
  if (command) print(colorize("dim", `$ npx hllx ${command}`));
}

/** Makes the calls, and returns the place of the last one in the trace, such as TRC00001:2. */
async function callExits(): Promise<string | undefined> {
  const host = await openHost({ dir, traceAll: true });
  try {
    let reference: string | undefined;
    for (const { title, point, set } of calls) {
      heading(title, ["call", point, sample, ...set.map((each) => `--set ${each}`), "--trace"].join(" "));
      const input = readCallData(host.config.layouts.PCRE, host.config.codePage, join(dir, sample), set);
      const result = await host.call(point, input);
      print(...showResult(result, input));
      if (result.failure) process.exitCode = statusOf(result);
      reference = result.trace;
    }
    return reference;
  } finally {
    await host.close();
  }
}

const reference = await callExits();
if (reference) {
  const stream = reference.replace(/:.*/, "");
  const trace = readFileSync(join(dir, "trace", stream), "utf8");
  const lastCall = trace.slice(trace.lastIndexOf(`==== ${reference} `)).split("\n");
  heading(`A few lines of trace/${stream}: that exit's first request, and its change`);
  print(...lastCall.filter((line) => /^====(?! end)| #1 +(->|<-) |^ {2}[*+-] /.test(line)));

  heading("The whole trace, as a page for your browser", `trace view ${stream}`);
  await view(stream, { dir });
}
print("", "Next: edit exits/require-work-request.ts, and run the first command again.");
