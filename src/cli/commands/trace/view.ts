import { basename, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { plural } from "../../../common/text.ts";
import { readCalls } from "../../../trace/read.ts";
import { writePage } from "../../../trace/view/write-page.ts";
import { printError, print, printJson, status } from "../../terminal.ts";
import { readOptions, type TraceOptions } from "./options.ts";

export async function view(reference: string | undefined, options: TraceOptions & { out?: string }): Promise<void> {
  const name = basename(reference ?? "all")
    .replace(".jsonl", "")
    .replace(":", "-");
  const file = resolve(options.out ?? join(options.dir, "trace", `${name}.html`));
  const calls = await writePage(file, readCalls(reference, readOptions(options)));

  if (options.json) printJson({ file: calls > 0 ? file : null, calls });
  else if (calls > 0) print(`Wrote ${plural(calls, "call")}. Open ${pathToFileURL(file).href}`);
  else printError("No call matches, so no page was written. `hllx trace list` shows what is there.");
  if (calls === 0) process.exitCode = status.warning;
}
