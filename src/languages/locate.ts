import { SourceMap, type SourceMapPayload } from "node:module";
import { moduleFileName } from "../address-space/protocol.ts";
import { languageOfBundle } from "./index.ts";
import { ownNamespace, sourceName, type Bundle } from "./language.ts";

/** A message and its stack, in terms of the author's files. */
interface Located {
  message: string;
  stack: string;
}

const maps = new WeakMap<Bundle, SourceMap>();
const frame = new RegExp(
  `^ +at (?:async )?(?:((?:new |get |set )?\\S+)[^()]* \\()?(?:hllx://\\w+/)?${moduleFileName}:(\\d+):(\\d+)\\)?$`,
);

/** Maps a stack from the enclave to the source, drops our own frames, and puts the author's line before the message. */
export function locate(bundle: Bundle, message: string, enclaveStack: string): Located {
  const language = languageOfBundle(bundle);
  const frames = enclaveStack.split("\n").flatMap((text) => {
    const stated = language.locateFrame?.(text);
    if (stated) return { place: stated, text: `at ${stated}` };
    const [, name, line, column] = frame.exec(text.slice(0, 500)) ?? [];
    if (!line) return [];
    const entry = mapOf(bundle).findEntry(Number(line) - 1, Number(column) - 1);
    if (!("originalSource" in entry) || entry.generatedLine !== Number(line) - 1) return [];
    const file = sourceName(entry.originalSource);
    if (file.startsWith(`${ownNamespace}:`)) return [];
    const place = `${file}:${entry.originalLine + 1}`;
    const exact = `${place}:${entry.originalColumn + 1}`;
    return { place, text: name ? `at ${name} (${exact})` : `at ${exact}` };
  });
  const top = frames.find(({ place }) => !place.includes("node_modules/")) ?? frames[0];
  return { message: `${top?.place ?? bundle.name}: ${message}`, stack: frames.map(({ text }) => text).join("\n") };
}

function mapOf(bundle: Bundle): SourceMap {
  let map = maps.get(bundle);
  if (!map) maps.set(bundle, (map = new SourceMap(JSON.parse(bundle.sourceMap) as SourceMapPayload)));
  return map;
}
