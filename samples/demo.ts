// `npm start`: calls the demo site's package-create exits through the real sandbox, and shows the trace they leave.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { readCallData } from "../src/cli/call-data.ts";
import { showResult, statusOf } from "../src/cli/show-result.ts";
import { colorize, print } from "../src/cli/terminal.ts";
import { openHost } from "../src/host/host.ts";

const dir = fileURLToPath(new URL("..", import.meta.url));
const sample = "samples/calls/create.json";
const userid = "WSER58";
const calls = [
  { title: "A package with no work request", point: "PCRE0101", set: ["workChangeRequest="] },
  { title: "The same package, with one", point: "PCRE0101", set: [] },
  { title: "Just before the package is created", point: "PCRE00XM", set: [] },
];

function heading(title: string, command: string): void {
  print("", colorize(["bold", "cyan"], `── ${title}`), colorize("dim", `$ ${command}`));
}

const host = await openHost({ dir });
try {
  const traceOn = "HT,Y,EXIT=PCRE*,USER=WSER5*";
  heading("Turn the trace on", `npx hllx command '${traceOn}'`);
  print(...(await host.command(traceOn)));

  let stream: string | undefined;
  for (const { title, point, set } of calls) {
    heading(title, ["npx hllx call", point, sample, ...set.map((each) => `--set ${each}`), "--user", userid].join(" "));
    const input = readCallData(host.config.layouts.PCRE, host.config.codePage, join(dir, sample), set);
    const result = await host.call(point, input, { userid });
    print(...showResult(result, input));
    if (result.failure) process.exitCode = statusOf(result);
    stream = result.trace?.split(":")[0] ?? stream;
  }

  if (stream) {
    heading("The trace of those calls", `cat trace/${stream}`);
    print(readFileSync(join(dir, "trace", stream), "utf8").trimEnd());
  }
  print("", "Next: edit exits/require-work-request.ts, and run one of the commands above.");
} finally {
  await host.close();
}
