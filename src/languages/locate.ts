import { SourceMap, type SourceMapPayload } from "node:module";
import { moduleFileName } from "../address-space/protocol.ts";
import { causeMark } from "../exit/runtime/format.ts";
import { languageOfBundle } from "./index.ts";
import { ownNamespace, sourceName, type Bundle } from "./language.ts";

/** A message and its stack, in terms of the author's files. */
interface Located {
  message: string;
  stack: string;
}

const maxFrameChars = 500;
const maps = new WeakMap<Bundle, SourceMap>();
const frame = new RegExp(
  `^ +at (?:async )?(?:((?:new |get |set )?\\S+)[^()]* \\()?(?:hllx://\\w+/)?${moduleFileName}:(\\d+):(\\d+)\\)?$`,
);

/** Maps a stack from the enclave to the source, drops our own frames, and puts the author's line before the message. */
export function locate(bundle: Bundle, message: string, enclaveStack: string): Located {
  const language = languageOfBundle(bundle);
  const lines = enclaveStack.split("\n").flatMap((text): { place?: string; text: string }[] => {
    if (text.startsWith(causeMark)) return [{ text: text.slice(causeMark.length) }];
    const stated = language.locateFrame?.(text);
    const found = stated ? { place: stated, text: `at ${stated}` } : sourceFrame(bundle, text);
    return found ? [found] : [];
  });
  const places = lines.flatMap(({ place }) => place ?? []);
  const top = places.find((place) => !place.includes("node_modules/")) ?? places[0];
  return { message: `${top ?? bundle.name}: ${message}`, stack: lines.map(({ text }) => text).join("\n") };
}

/** A line that the exit printed, with a stack frame mapped to the source. Undefined for a frame of our own. */
export function locateOutput(bundle: Bundle, line: string): string | undefined {
  if (!line.startsWith("    at ") || !bundle.sourceMap || !frame.test(line.slice(0, maxFrameChars))) return line;
  const found = sourceFrame(bundle, line);
  return found && `    ${found.text}`;
}

function sourceFrame(bundle: Bundle, text: string): { place: string; text: string } | undefined {
  const [, name, line, column] = frame.exec(text.slice(0, maxFrameChars)) ?? [];
  if (!line) return undefined;
  const entry = mapOf(bundle).findEntry(Number(line) - 1, Number(column) - 1);
  if (!("originalSource" in entry) || entry.generatedLine !== Number(line) - 1) return undefined;
  const file = sourceName(entry.originalSource);
  if (file.startsWith(`${ownNamespace}:`)) return undefined;
  const place = `${file}:${entry.originalLine + 1}`;
  const exact = `${place}:${entry.originalColumn + 1}`;
  return { place, text: name ? `at ${name} (${exact})` : `at ${exact}` };
}

function mapOf(bundle: Bundle): SourceMap {
  let map = maps.get(bundle);
  if (!map) maps.set(bundle, (map = new SourceMap(JSON.parse(bundle.sourceMap) as SourceMapPayload)));
  return map;
}
