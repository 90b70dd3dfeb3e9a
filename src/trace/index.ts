import { statSync } from "node:fs";
import type { CodePage } from "../common/code-pages.ts";
import { whenUnlocked } from "../common/database.ts";
import { HllxError, messageOf } from "../common/errors.ts";
import type { Log } from "../common/log.ts";
import { matchesMask } from "../common/mask.ts";
import { statePath } from "./database.ts";
import { formatCall, formatHeader } from "./format.ts";
import { maskRecord } from "./mask/index.ts";
import type { CallRecord } from "./record.ts";
import { defaultSizes, type TraceSizes } from "./settings.ts";
import { openTraceState, type TraceSetting, type TraceState } from "./state.ts";
import { callLine, layoutLine } from "./stored.ts";
import { appendToStream } from "./streams.ts";

export interface Tracer {
  /**
   * Whether such a call is to be traced. Never throws: with no readable setting, nothing is. The setting is read again
   * unless it was read after `startedAtMs`, the `performance.now()` at which the call began.
   */
  wants(point: string, userid: string, startedAtMs?: number): boolean;
  /**
   * Returns the call's reference, such as `TRC00001:3`. Never throws: a failure becomes a warning in `record.result`.
   */
  write(record: CallRecord): string | undefined;
  /** As `write`, but does not block the thread while another process has state.db locked. */
  writeWhenUnlocked(record: CallRecord): Promise<string | undefined>;
  /** Undefined while the trace is off. */
  setting(): TraceSetting | undefined;
  /** Replaces the setting for every process of the project. A setting starts new streams. */
  set(setting: TraceSetting | undefined): void | Promise<void>;
  close(): void | Promise<void>;
}

/** The tracer of one project's folder. */
export interface LocalTracer extends Tracer {
  set(setting: TraceSetting | undefined): void;
  /** Takes over the setting that several hosts share, unless a process of the project already has. */
  adopt(sharedId: string, setting: TraceSetting | undefined): void;
  close(): void;
}

interface TracerOptions {
  stateDir: string;
  traceDir: string;
  codePage: CodePage;
  /** `trace` in hllx.yaml. */
  sizes?: TraceSizes & { mask?: readonly string[] };
  log: Log;
}

/** How often a call checks whether state.db was replaced or repaired. Changes within it are seen at once. */
const recheckMs = 1000;

export function openTracer({ stateDir, traceDir, codePage, sizes = defaultSizes, log }: TracerOptions): LocalTracer {
  const folder = { traceDir, sizes, log };
  const path = statePath(stateDir);
  let state: TraceState | undefined;
  let inode: number | undefined;
  let checkedAtMs = -Infinity;
  let lastRead: { atMs: number; setting: TraceSetting | undefined } | undefined;
  let loggedCause = "";
  let closed = false;

  function drop(): void {
    state?.close();
    state = undefined;
  }

  /** Returns the open state. Reopens state.db if the file was replaced, for example after `rm -r .hllx`. */
  function currentState(): TraceState {
    if (closed) throw new Error("the host has closed it");
    checkedAtMs = performance.now();
    if (state && statSync(path, { throwIfNoEntry: false })?.ino === inode) return state;
    drop();
    state = openTraceState(stateDir);
    inode = statSync(path).ino;
    return state;
  }

  function forOperator<T>(work: (state: TraceState) => T): T {
    try {
      return work(currentState());
    } catch (cause) {
      const problem = cause instanceof HllxError ? cause.message : `${path}: ${messageOf(cause)}.`;
      const advice = "If the file is damaged, delete it and turn the trace on again; the variable pool is not in it.";
      throw new HllxError("BAD_STATE", `${problem} ${advice}`, { cause });
    }
  }

  /** Formats the call first, so that other processes wait only for the write, which this returns. */
  function prepareWrite(record: CallRecord): () => string {
    const userid = record.userid.toUpperCase();
    const masked = maskRecord(record, { names: sizes.mask });
    const entry = {
      userid,
      header: (streamName: string) => formatHeader(streamName, userid, codePage),
      text: formatCall(masked, codePage),
      layout: layoutLine(record.layout),
      line: callLine(masked, codePage),
    };
    return () => appendToStream(currentState(), folder, entry);
  }

  function warnNotTraced(record: CallRecord, error: unknown): void {
    const message = "HLXT004W This call could not be traced";
    log.error({ point: record.point, userid: record.userid, cause: messageOf(error) }, message);
    // The path of state.db is for the log, and not for callers.
    record.result.warnings.push(
      `${message}: ${messageOf(error instanceof HllxError ? (error.cause ?? error) : error)}`,
    );
  }

  return {
    wants(point, userid, startedAtMs = Infinity) {
      try {
        if (!lastRead || lastRead.atMs <= startedAtMs) {
          const atMs = performance.now();
          lastRead = { atMs, setting: (atMs - checkedAtMs < recheckMs ? state : currentState())?.setting() };
        }
        const { setting } = lastRead;
        return !!setting && matchesMask(setting.exitMask, point) && matchesMask(setting.userMask, userid.toUpperCase());
      } catch (error) {
        const cause = messageOf(error);
        if (cause !== loggedCause) log.error({ cause }, "HLXT003E The trace setting cannot be read; nothing is traced");
        loggedCause = cause;
        return false;
      }
    },

    write(record) {
      try {
        return prepareWrite(record)();
      } catch (error) {
        warnNotTraced(record, error);
        return undefined;
      }
    },

    async writeWhenUnlocked(record) {
      try {
        return await whenUnlocked(prepareWrite(record));
      } catch (error) {
        warnNotTraced(record, error);
        return undefined;
      }
    },

    setting: () => forOperator((current) => current.setting()),
    set: (setting) => forOperator((current) => current.set(setting)),
    adopt: (sharedId, setting) =>
      forOperator((current) => {
        if (current.sharedId() !== sharedId) current.set(setting, sharedId);
      }),
    close() {
      closed = true;
      drop();
    },
  };
}
