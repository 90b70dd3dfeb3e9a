import { realpathSync } from "node:fs";
import { SourceMap, type SourceMapPayload } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { moduleFileName, type Program } from "../../../address-space/protocol.ts";
import { ownNamespace, sourceName, type Bundle } from "../../../languages/language.ts";
import type { Config } from "../../../config/load.ts";

/** Enough to hold the first statement that runs, however many functions are declared above it. */
const maxEntryLines = 2000;

/** An exit's program as a debugger needs it: with its source map, under a name of its own, and with no CPU limit. */
export function debugProgram(program: Program, bundle: Bundle, config: Config): Program {
  const map = JSON.parse(bundle.sourceMap) as SourceMapPayload;
  const dir = realpathSync(config.dir);
  const sources = map.sources.map((source) => source ?? "");
  const isOurs = (source: string): boolean => source.startsWith(`${ownNamespace}:`);
  const located = {
    ...map,
    // An editor matches these to the files that it has open.
    sources: sources.map((source) => (isOurs(source) ? source : pathToFileURL(resolve(dir, sourceName(source))).href)),
    ignoreList: sources.flatMap((source, index) => (isOurs(source) ? [index] : [])),
  };
  const mapUrl = `data:application/json;charset=utf-8;base64,${Buffer.from(JSON.stringify(located)).toString("base64")}`;
  return {
    ...program,
    module: `${program.module}\n//# sourceMappingURL=${mapUrl}\n`,
    cpuMs: Number.MAX_SAFE_INTEGER,
    // The exits of a debugging session share an isolate.
    memoryMb: Math.max(program.memoryMb, ...config.definitions.map(({ limits }) => limits.memoryMb)),
    // Breakpoints are placed by URL, so two bundles must never have the same.
    debug: { url: `hllx://${bundle.hash.slice(0, 12)}/${moduleFileName}`, entryLines: entryLines(bundle, map) },
  };
}

/** The lines of the bundle that come from the exit's own module, which esbuild puts after all that it imports. */
function entryLines(bundle: Bundle, payload: SourceMapPayload): number[] {
  const map = new SourceMap(payload);
  const entries = bundle.code.split("\n").flatMap((text, line) => {
    const entry = map.findEntry(line, text.length);
    return "originalSource" in entry && entry.generatedLine === line ? [entry] : [];
  });
  const own = entries.at(-1)?.originalSource;
  const lastImported = entries.findLastIndex(({ originalSource }) => originalSource !== own);
  return entries.slice(lastImported + 1, lastImported + 1 + maxEntryLines).map(({ generatedLine }) => generatedLine);
}
