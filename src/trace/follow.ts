import { statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { lastCall, warnOnError, type ReadOptions, type StoredCall, traceDirOf } from "./read.ts";
import { RecordReader } from "./record-reader.ts";
import { locate, meansLast, recordsIn } from "./reference.ts";

interface FollowOptions extends ReadOptions {
  signal?: AbortSignal;
  /** Without a reference, the calls that are already there come first. */
  fromStart?: boolean;
  /** Called once, when what was already there has been read. */
  onWaiting?: () => void;
}

const pollMs = 200;

const sizeOf = (path: string): number => statSync(path, { throwIfNoEntry: false })?.size ?? 0;

/**
 * Calls as they are recorded, until `signal` aborts. With a reference, the calls from there on come first, and then
 * those of the same user's later streams. Without one, every new call of the project comes, and no old one.
 */
export async function* followCalls(reference: string | undefined, options: FollowOptions): AsyncGenerator<StoredCall> {
  const traceDir = traceDirOf(options);
  const start = reference !== undefined && meansLast(reference) ? (await lastCall(options))?.reference : reference;
  const named = start === undefined ? undefined : locate(start, traceDir);
  const first = named && new RecordReader(named.path, options);
  const oldBytes = new Map(named || options.fromStart ? [] : recordsIn(traceDir).map((path) => [path, sizeOf(path)]));
  const known = new Map<string, { reader: RecordReader; seenBytes: number }>();

  function otherPaths(): string[] {
    if (!named) return recordsIn(traceDir);
    // A record that was sent from elsewhere has no later streams here.
    if (first?.userid === undefined || resolve(dirname(named.path)) !== resolve(traceDir)) return [];
    return recordsIn(traceDir, Number(first.stream?.slice(3)));
  }

  async function* newCallsIn(path: string): AsyncGenerator<StoredCall> {
    const old = oldBytes.get(path) ?? 0;
    const file = known.get(path) ?? { reader: new RecordReader(path, options), seenBytes: old };
    known.set(path, file);
    const size = sizeOf(path);
    if (size === file.seenBytes) return;
    file.seenBytes = size;
    // Even an old stream is read from its start, where its layouts are.
    for await (const call of warnOnError(file.reader.calls({ growing: true }), options)) {
      if (first && call.userid.toUpperCase() !== first.userid) return;
      if (file.reader.bytesRead > old) yield call;
    }
  }

  for (let round = 0; !options.signal?.aborted; round++) {
    // Listed first: a stream is complete by the time that the next one exists, so the calls stay in order.
    const paths = new Set(otherPaths());
    for await (const call of first?.calls({ growing: true }) ?? []) if (call.number >= (named?.number ?? 0)) yield call;
    for (const path of paths) yield* newCallsIn(path);
    for (const path of known.keys()) if (!paths.has(path)) known.delete(path);
    if (round === 0) options.onWaiting?.();
    await sleep(pollMs);
  }
}
