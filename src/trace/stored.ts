// The JSON Lines record beside a stream: a header, then layouts and calls. docs/reference/trace-format.md describes it.
import { createHash } from "node:crypto";
import type { Layout } from "../areas/layout.ts";
import type { CodePage } from "../common/code-pages.ts";
import { printable } from "../common/text.ts";
import type { CallRecord } from "./record.ts";

export const recordFormat = "hllx-trace";
export const recordVersion = 1;
export const recordSuffix = ".jsonl";
/** The writer refuses a longer line and the reader skips one, which limits the reader's memory. */
export const maxLineBytes = 64_000_000;

/** A call as it is read back from a record. */
export interface StoredCall extends CallRecord {
  /** Such as `TRC00001:3`. */
  reference: string;
  /** Such as `TRC00001`. */
  stream: string;
  /** The call's place in its stream, from 1. */
  number: number;
  codePage: CodePage;
}

/** JSON allows some control characters, such as U+009B. They are escaped, as a record may be printed. */
const jsonLine = (value: unknown): string => `${printable(JSON.stringify(value))}\n`;

export function headerLine(stream: string): string {
  return jsonLine({ format: recordFormat, version: recordVersion, stream });
}

const layoutLines = new WeakMap<Layout, { id: string; line: string }>();

/** A layout is stored once in a record, before the first call that names its id. */
export function layoutLine(layout: Layout): { id: string; line: string } {
  let known = layoutLines.get(layout);
  if (!known) {
    const { area, fields, chains, userFields } = layout;
    const stored = { area, fields, chains, userFields };
    const id = createHash("sha256").update(JSON.stringify(stored)).digest("hex").slice(0, 16);
    known = { id, line: jsonLine({ type: "layout", id, layout: stored }) };
    layoutLines.set(layout, known);
  }
  return known;
}

/**
 * One call as a line. The returned function adds its number. Of the result's data, only what differs from the input is
 * stored, with "" for a user field that was cleared.
 */
export function callLine(record: CallRecord, codePage: CodePage): (number: number) => string {
  const { layout, input, result } = record;
  const data = Object.fromEntries(
    Object.entries(result.data).filter(
      ([name, value]) => value !== input[name] && JSON.stringify(value) !== JSON.stringify(input[name]),
    ),
  );
  for (const name in input) if (!(name in result.data)) data[name] = "";
  const rest = jsonLine({
    ...record,
    codePage,
    layout: layoutLine(layout).id,
    result: { ...result, data },
  });
  return (number) => `{"type":"call","number":${number},${rest.slice(1)}`;
}
