// The host talks to each worker over a socket of its own, so a call does not pass through the child's main thread.
import type { Socket } from "node:net";
import { callLimits } from "../areas/limits.ts";
import type { MessageKind } from "../exit/runtime/wire.ts";

/** What a worker needs to run one exit. */
export interface Program {
  /** Source of `install(sendMessage, loadModule, lifetime)`, which returns the enclave's entry function. */
  runtime: string;
  /** Evaluates to a function that runs the exit's module. */
  module: string;
  subroutine: boolean;
  /** Its language cannot leave anything in a context, so one context may serve call after call, and stay warm. */
  stateless?: boolean;
  /** Give each call of a main exit a new context, rather than restore the last one. */
  newContext?: boolean;
  cpuMs: number;
  memoryMb: number;
  /** Report the Counts of each call. */
  counted?: boolean;
  /** Run it under the debugger. */
  debug?: DebugPlan;
}

export interface DebugPlan {
  /** The name of the exit's bundle, in place of the plain `moduleFileName`. */
  url: string;
  /** Lines of the bundle, from 0. The first call stops at whichever it reaches first. */
  entryLines: number[];
}

/** For each function of a bundle, its own range of characters and then those of its blocks. */
export type Counts = [start: number, end: number, count: number][][];

/** Saving a context's built-ins costs about this many new contexts, so an exit's first calls in a worker get new ones. */
export const callsBeforeReuse = 8;

/** The name of the exit's bundle in stack traces. */
export const moduleFileName = "hllx-exit.js";

/**
 * `load` and `unload` carry a program's number, and most others a run's. The text of `load` is a Program, and that of
 * `start` a program's number, a blank, and a Start. `inspector` carries no number, and a command from the debugger.
 */
export type ToWorker = "load" | "unload" | "start" | "reply" | "cancel" | "inspector";

/**
 * Besides the exit's own messages:
 * - `ready`: the worker is listening.
 * - `rss`: the size of the process, in megabytes, in place of a number. Sent at each tick while there is work.
 * - `idle`: the exit has handled one `start` or `reply`.
 * - `unhandled`: a promise was rejected and nothing handled it; `[message, stack]`.
 * - `counts`: the call's Counts, just before its end, if its program is counted.
 * - `debuggee`: there is now an isolate for a debugger to attach to.
 * - `inspector`: a message for that debugger.
 * - `done`: the call is over. The text is a Stop, or empty when the exit ended by itself.
 * - `stuck`: as `done`, but the exit's thread could not be stopped, so the process must be killed.
 */
export type ToHost =
  MessageKind | "ready" | "rss" | "idle" | "unhandled" | "counts" | "debuggee" | "inspector" | "done" | "stuck";

/** Why a worker ended a call by force. */
export type Stop = "cpu" | "memory" | "cancelled" | "aborted" | "never-ends" | "broken";

/** The first file descriptor after standard error: worker n listens on this plus n. */
export const firstChannelFd = 3;

/** Lines of `kind number text`. Messages sent in one turn of the event loop share one write. */
export class Channel<Out extends string, In extends string> {
  readonly #socket: Socket;
  #outbox = "";
  #flushing: NodeJS.Immediate | undefined;

  constructor(socket: Socket, receive: (kind: In, id: number, text: string) => void, maxLineChars = Infinity) {
    this.#socket = socket;
    let partial = "";
    socket.setEncoding("utf8");
    socket.on("data", (chunk: string) => {
      let from = 0;
      for (let end = chunk.indexOf("\n"); end >= 0; end = chunk.indexOf("\n", (from = end + 1))) {
        const line = partial + chunk.slice(from, end);
        partial = "";
        const first = line.indexOf(" ");
        const second = line.indexOf(" ", first + 1);
        receive(line.slice(0, first) as In, Number(line.slice(first + 1, second)), line.slice(second + 1));
      }
      partial += chunk.slice(from);
      if (partial.length > maxLineChars) socket.destroy(new Error("a message passed the size limit"));
    });
  }

  /** `text` holds no line end: JSON never does. */
  send(kind: Out, id: number, text = ""): void {
    this.hold(kind, id, text);
    this.flushSoon();
  }

  /** As `send`, but only buffers it until the next write. A write wakes the other process, which is most of a message's cost. */
  hold(kind: Out, id: number, text = ""): void {
    this.#outbox += `${kind} ${id} ${text}\n`;
  }

  flushSoon(): void {
    this.#flushing ??= setImmediate(() => this.flush());
  }

  flush(): void {
    clearImmediate(this.#flushing);
    this.#flushing = undefined;
    if (this.#outbox !== "" && this.#socket.writable) this.#socket.write(this.#outbox);
    this.#outbox = "";
  }
}

/** Escaping can make console text six times as long, and that still fits. */
export const maxMessageChars = callLimits.messageChars + 100;
