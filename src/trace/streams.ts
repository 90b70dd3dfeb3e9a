import { appendFileSync, mkdirSync, rmSync, statSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { codeOf } from "../common/errors.ts";
import type { Log } from "../common/log.ts";
import { grouped } from "../common/text.ts";
import { prune } from "./prune.ts";
import { streamName, streamNumbersIn } from "./reference.ts";
import type { TraceSizes } from "./settings.ts";
import type { Stream, TraceState } from "./state.ts";
import { headerLine, maxLineBytes, recordSuffix } from "./stored.ts";

interface Entry {
  userid: string;
  /** The first lines of a new stream. */
  header(streamName: string): string;
  /** The call's text, given its reference, such as `TRC00001:3`. */
  text(reference: string): string;
  layout: { id: string; line: string };
  /** The call's line in the record, given its number. */
  line(number: number): string;
}

interface Folder {
  traceDir: string;
  sizes: TraceSizes;
  log: Log;
}

/** What a call adds to the two files of a stream, and the stream before and after. */
interface Addition {
  before: Stream;
  after: Stream;
  text: Buffer;
  lines: Buffer;
}

/** Adds a call to its user's stream and to the record beside it, and returns the call's reference. */
export function appendToStream(state: TraceState, { traceDir, sizes, log }: Folder, entry: Entry): string {
  const pathOf = (stream: Stream): string => join(traceDir, streamName(stream.number));
  const maxTotalBytes = sizes.totalMb * 1e6;
  // With streams near the size of the cap, making room would delete the whole trace at once.
  const maxStreamBytes = Math.min(sizes.streamMb * 1e6, maxTotalBytes / 4);

  function continueStream(last: Stream): Addition | undefined {
    // A file of another size was deleted, edited, or written by a process that died before it could count the call.
    // Appending to it could give two calls one reference.
    const path = pathOf(last);
    if (sizeOf(path) !== last.bytes || sizeOf(path + recordSuffix) !== last.recordBytes) return undefined;
    const addition = additionTo(last, entry);
    return addition.after.bytes + addition.after.recordBytes <= maxStreamBytes ? addition : undefined;
  }

  function begin(): Addition {
    mkdirSync(traceDir, { recursive: true, mode: 0o700 });
    // The counter starts again if state.db is deleted, so the number must also be above those of existing files.
    const number = state.takeNumber(streamNumbersIn(traceDir).at(-1) ?? 0);
    return additionTo({ number, calls: 0, bytes: 0, recordBytes: 0, layouts: "" }, entry);
  }

  function makeRoom({ before, text, lines }: Addition): void {
    const neededBytes = text.length + lines.length;
    if (lines.length > maxLineBytes) throw new Error(`its record is over the limit of ${grouped(maxLineBytes)} bytes`);
    if (neededBytes > maxTotalBytes) throw new Error(`it is larger than trace.totalMb, ${grouped(sizes.totalMb)} MB`);
    // Users may delete or add files, so the total is recomputed from the files for each new stream.
    if (before.calls > 0 && state.addToTotal(neededBytes) <= maxTotalBytes) return;
    const { bytes, deleted } = prune(traceDir, maxTotalBytes - neededBytes, streamName(before.number));
    state.setTotal(bytes + neededBytes);
    if (deleted.length > 0) log.info({ deleted }, "HLXT005I Old streams were deleted to stay within trace.totalMb");
  }

  const stream = state.advanceStream(entry.userid, (last) => {
    const addition = (last && continueStream(last)) ?? begin();
    makeRoom(addition);
    write(pathOf(addition.before), addition);
    return addition.after;
  });
  return `${streamName(stream.number)}:${stream.calls}`;
}

function additionTo(before: Stream, entry: Entry): Addition {
  const name = streamName(before.number);
  const calls = before.calls + 1;
  const hasLayout = before.layouts.includes(entry.layout.id);
  const text = Buffer.from((calls === 1 ? entry.header(name) : "") + entry.text(`${name}:${calls}`));
  const lines = Buffer.from(
    (calls === 1 ? headerLine(name) : "") + (hasLayout ? "" : entry.layout.line) + entry.line(calls),
  );
  const after = {
    number: before.number,
    calls,
    bytes: before.bytes + text.length,
    recordBytes: before.recordBytes + lines.length,
    layouts: hasLayout ? before.layouts : `${before.layouts}${entry.layout.id} `,
  };
  return { before, after, text, lines };
}

/** Writes both files, or neither. */
function write(path: string, { before, text, lines }: Addition): void {
  const options = { flag: before.calls === 0 ? "ax" : "a", mode: 0o600 };
  try {
    appendFileSync(path, text, options);
    appendFileSync(path + recordSuffix, lines, options);
  } catch (error) {
    if (codeOf(error) === "EEXIST") throw error;
    // A full disk leaves part of the call behind.
    truncateTo(path, before.bytes);
    truncateTo(path + recordSuffix, before.recordBytes);
    throw error;
  }
}

function truncateTo(path: string, bytes: number): void {
  if (sizeOf(path) < 0) return;
  if (bytes === 0) rmSync(path, { force: true });
  else truncateSync(path, bytes);
}

function sizeOf(path: string): number {
  return statSync(path, { throwIfNoEntry: false })?.size ?? -1;
}
