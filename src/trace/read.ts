// Reading traced calls back, one at a time, so that a trace of any size fits in memory.
import { existsSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { HllxError } from "../common/errors.ts";
import { excerpt } from "../common/text.ts";
import { type CallFilter, RecordReader } from "./record-reader.ts";
import { locate, meansLast, recordsIn } from "./reference.ts";
import type { StoredCall } from "./stored.ts";

export type { CallFilter, StoredCall };

export interface ReadOptions extends CallFilter {
  /** The project in whose trace folder a stream's name is looked up. Defaults to the current folder. */
  dir?: string;
  /** Called for each line that is cut off or damaged. Such a line is skipped. */
  warn?: (message: string) => void;
}

/**
 * The matching calls, in order. `reference` is a stream (`TRC00001`), a call (`TRC00001:3`), or the path of
 * a stream or its record, with or without `:3`. `last` is the matching call that ended last. Without a reference, all
 * of the project's streams are read.
 */
export async function* readCalls(reference: string | undefined, options: ReadOptions = {}): AsyncGenerator<StoredCall> {
  const traceDir = traceDirOf(options);
  if (reference === undefined) {
    for (const path of recordsIn(traceDir)) yield* warnOnError(new RecordReader(path, options).calls(), options);
    return;
  }
  if (meansLast(reference)) {
    const call = await lastCall(options);
    if (call) yield call;
    return;
  }
  const { path, number } = locate(reference, traceDir);
  for await (const call of new RecordReader(path, { ...options, number }).calls()) {
    yield call;
    if (number !== undefined) return;
  }
  if (number !== undefined && !(options.exit ?? options.user ?? options.outcome)) {
    throw new HllxError("BAD_INPUT", `${path} has no call ${number}. \`hllx trace list\` shows what is there.`);
  }
}

/** File systems round the time at which a file was written, some to two seconds. */
const fileTimeSlackMs = 2000;

/** The matching call that ended last. Records that were last written before it ended are not read. */
export async function lastCall(options: ReadOptions): Promise<StoredCall | undefined> {
  const endOf = (call?: StoredCall): number => (call ? Date.parse(call.startedAt) + call.elapsedMs : -Infinity);
  const records = recordsIn(traceDirOf(options))
    .map((path) => ({ path, writtenMs: statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0 }))
    .sort((a, b) => a.writtenMs - b.writtenMs)
    .reverse();
  let latest: StoredCall | undefined;
  for (const { path, writtenMs } of records) {
    if (writtenMs + fileTimeSlackMs < endOf(latest)) break;
    let last: StoredCall | undefined;
    for await (const call of warnOnError(new RecordReader(path, options).calls(), options)) last = call;
    if (endOf(last) > endOf(latest)) latest = last;
  }
  return latest;
}

/** The one call that matches a reference and the filters. Throws if none or several match. */
export async function readCall(reference: string, options: ReadOptions = {}): Promise<StoredCall> {
  const shown = excerpt(reference, 200);
  let found: StoredCall | undefined;
  for await (const call of readCalls(reference, options)) {
    if (found)
      throw new HllxError("BAD_INPUT", `${shown} has several calls. Name one, such as ${shown}:${call.number}.`);
    found = call;
  }
  if (!found) throw new HllxError("BAD_INPUT", `${shown} has no matching call.`);
  return found;
}

/** Turns a read error into a warning, so that the other streams are still read. */
export async function* warnOnError(
  calls: AsyncGenerator<StoredCall>,
  { warn }: ReadOptions,
): AsyncGenerator<StoredCall> {
  try {
    yield* calls;
  } catch (error) {
    if (!(error instanceof HllxError)) throw error;
    warn?.(error.message);
  }
}

export function traceDirOf({ dir = "." }: ReadOptions): string {
  if (!existsSync(dir)) throw new HllxError("BAD_INPUT", `${resolve(dir)}: there is no such folder.`);
  return join(dir, "trace");
}
