import { decodeArea, looksLikeArea } from "../areas/codec-decode.ts";
import { DataError, readData, resolveName } from "../areas/data.ts";
import type { AreaData, Layout } from "../areas/layout.ts";
import { findSlot, scopeOf } from "../areas/names.ts";
import type { CodePage } from "../common/code-pages.ts";
import { checkedText } from "../common/decode.ts";
import { HllxError } from "../common/errors.ts";
import { callLimits } from "../areas/limits.ts";
import { labelOf, readBytes } from "../common/read-file.ts";
import { excerpt } from "../common/text.ts";
import { YamlFile } from "../common/yaml-file.ts";

/** A raw area that cannot be read. It keeps the bytes, for the trace. */
export class DamagedArea extends HllxError {
  readonly bytes: Buffer;

  constructor(message: string, bytes: Buffer) {
    super("BAD_INPUT", message);
    this.bytes = bytes;
  }
}

/** The name and the value of a `--set` option. */
export function readSetting(setting: string): [name: string, value: string] {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(setting) ?? [];
  if (name !== undefined && value !== undefined) return [name.trim(), value];
  throw new HllxError("BAD_INPUT", `--set ${excerpt(setting)}: write NAME=VALUE, as in --set applName=ACTP.`);
}

const readInput = (path: string): Buffer => readBytes(path, { maxBytes: callLimits.messageChars });

/** A file of JSON or YAML. */
export function readDataFile(path: string, codePage: CodePage, bytes = readInput(path)): YamlFile {
  const text = checkedText(bytes, path, { codePage });
  // A failed export leaves an empty file. Calling the exit with blank fields would hide that failure.
  if (text.trim() === "") {
    throw new HllxError("BAD_INPUT", `${labelOf(path)}: the file is empty. Write {} for a call with no data.`);
  }
  return new YamlFile(text, labelOf(path));
}

/** The data of a call, from its file and then its `--set` options. An error names the line or the option. */
export function readCallData(
  layout: Layout,
  codePage: CodePage,
  path?: string,
  settings: string[] = [],
  { raw = false } = {},
): AreaData {
  if (raw && path === undefined) throw new HllxError("BAD_INPUT", "--raw needs a file, or - for standard input.");
  const data = path === undefined ? readData(layout, {}) : readCallFile(layout, codePage, path, raw);
  const given = new Map<string, string | string[]>();
  for (const [typed, value] of settings.map(readSetting)) {
    const name = resolveName(layout, typed);
    if (name === undefined || !findSlot(scopeOf(layout), name)) given.set(typed, value);
    else given.set(name, name in layout.chains && given.has(name) ? [given.get(name) ?? [], value].flat() : value);
  }
  try {
    const set = readData(layout, Object.fromEntries(given));
    for (const name of given.keys()) data[name] = set[name] ?? "";
    return readData(layout, data);
  } catch (error) {
    throw error instanceof DataError ? new HllxError("BAD_INPUT", `--set: ${error.message}`) : error;
  }
}

function readCallFile(layout: Layout, codePage: CodePage, path: string, raw: boolean): AreaData {
  const bytes = readInput(path);
  if (raw || looksLikeArea(bytes)) {
    try {
      return readData(layout, decodeArea(layout, bytes, codePage));
    } catch (error) {
      throw error instanceof HllxError ? new DamagedArea(`${labelOf(path)}: ${error.message}`, bytes) : error;
    }
  }
  const file = readDataFile(path, codePage, bytes);
  try {
    return readData(layout, file.value ?? {});
  } catch (error) {
    throw error instanceof DataError ? file.error({ path: error.path, message: error.message }) : error;
  }
}
