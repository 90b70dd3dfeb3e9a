import { basename, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Command } from "commander";
import { plural } from "../../../common/text.ts";
import { complain, print, printJson, status } from "../../terminal.ts";
import { addTraceCommand, readOptions, referenceHelp, type TraceOptions } from "./options.ts";

export function register(trace: Command): void {
  addTraceCommand(trace, "view")
    .description("write traced calls as one HTML page, to open in a browser")
    .argument("[stream]", `${referenceHelp} (default: all streams)`)
    .option("--out <file>", "the page to write (default: such as trace/TRC00001.html)")
    .action(view);
}

async function view(reference: string | undefined, options: TraceOptions & { out?: string }): Promise<void> {
  const { readCalls } = await import("../../../trace/read.ts");
  const { writePage } = await import("../../../trace/view/write-page.ts");
  const name = basename(reference ?? "all")
    .replace(".jsonl", "")
    .replace(":", "-");
  const file = resolve(options.out ?? join(options.dir, "trace", `${name}.html`));
  const calls = await writePage(file, readCalls(reference, readOptions(options)));

  if (options.json) printJson({ file: calls > 0 ? file : null, calls });
  else if (calls > 0) print(`Wrote ${plural(calls, "call")}. Open ${pathToFileURL(file).href}`);
  else complain("No call fits, so no page was written. `hllx trace list` shows what is there.");
  if (calls === 0) process.exitCode = status.warning;
}
