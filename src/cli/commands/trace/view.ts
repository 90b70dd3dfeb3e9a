import { basename, dirname, isAbsolute, join, relative, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { shellWord } from "../../../common/shell.ts";
import { plural } from "../../../common/text.ts";
import { followCalls } from "../../../trace/follow.ts";
import { readCalls, traceDirOf, type StoredCall } from "../../../trace/read.ts";
import { locate, meansLast } from "../../../trace/reference.ts";
import { serveLivePage } from "../../../trace/view/live.ts";
import type { ViewedCall } from "../../../trace/view/viewed-call.ts";
import { writePage } from "../../../trace/view/write-page.ts";
import { printError, print, printJson, status } from "../../terminal.ts";
import { openSources } from "./failure-source.ts";
import { readOptions, type TraceOptions } from "./options.ts";

export interface ViewOptions extends TraceOptions {
  out?: string;
  follow?: boolean;
  port?: number;
}

export async function view(reference: string | undefined, options: ViewOptions): Promise<void> {
  const replayCommand = replayCommands(reference, options);
  const viewed = async (call: StoredCall, sourceOf = openSources(options.dir)): Promise<ViewedCall> => ({
    ...call,
    source: await sourceOf(call),
    replayCommand: call.damagedArea === undefined ? replayCommand(call) : undefined,
  });
  if (options.follow) return follow(reference, options, viewed);

  async function* allViewed(): AsyncGenerator<ViewedCall> {
    const sourceOf = openSources(options.dir);
    for await (const call of readCalls(reference, readOptions(options))) yield await viewed(call, sourceOf);
  }
  const name = basename(reference ?? "all")
    .replace(".jsonl", "")
    .replace(":", "-");
  const file = resolve(options.out ?? join(options.dir, "trace", `${name}.html`));
  const calls = await writePage(file, allViewed());

  if (options.json) printJson({ file: calls > 0 ? file : null, calls });
  else if (calls > 0) print(`Wrote ${plural(calls, "call")}. Open ${pathToFileURL(file).href}`);
  else printError("No call matches, so no page was written. `hllx trace list` shows what is there.");
  if (calls === 0) process.exitCode = status.warning;
}

async function follow(
  reference: string | undefined,
  options: ViewOptions,
  viewed: (call: StoredCall) => Promise<ViewedCall>,
): Promise<void> {
  const page = await serveLivePage({ port: options.port, viewed });
  function onWaiting(): void {
    if (options.json) printJson({ url: page.url });
    else print(`Open ${page.url}`);
    printError("The page shows calls as they are traced. Ctrl+C ends this.");
  }
  try {
    for await (const call of followCalls(reference, { ...readOptions(options), fromStart: true, onWaiting })) {
      page.add(call);
    }
  } finally {
    page.close();
  }
}

/** The command that replays a call, for the folder that the user is in. A record from elsewhere is named by its path. */
function replayCommands(reference: string | undefined, options: ViewOptions): (call: StoredCall) => string {
  const traceDir = traceDirOf(options);
  const path = reference === undefined || meansLast(reference) ? undefined : locate(reference, traceDir).path;
  const foreign = path !== undefined && resolve(dirname(path)) !== resolve(traceDir) ? path : undefined;
  const way = relative(options.dir, ".");
  // On Windows, the way to another drive is absolute.
  const isInside = !way.startsWith("..") && !isAbsolute(way);
  const dir = isInside ? "" : ` --dir ${shellWord(options.dir)}`;
  return (call) => {
    const name = foreign === undefined ? call.reference : `${foreign}:${call.number}`;
    return `hllx trace replay ${shellWord(name)}${dir}${call.environment ? ` --env ${shellWord(call.environment)}` : ""}`;
  };
}
