import type { Channel, ToHost, ToWorker } from "../../address-space/protocol.ts";
import type { RunListener, RunControl, RunEnd } from "./run.ts";
import type { MemoryUser } from "./memory-watch.ts";

/** How long a worker may take to confirm a cancel before its process is killed. */
const cancelGraceMs = 800;

export interface ActiveRunOptions {
  id: number;
  channel: Channel<ToWorker, ToHost>;
  listener: RunListener;
  memoryMb: number;
  timeLeftMs: number;
  /** The worker did not confirm a cancel. */
  onUnresponsive(): void;
  onFinished(end: RunEnd): void;
}

/** The host's record of a run in an address space. It enforces the wall-clock limit. */
export class ActiveRun implements RunControl, MemoryUser {
  readonly listener: RunListener;
  readonly memoryMb: number;
  grownMb = 0;
  /** Set once the host has decided how this run ends. */
  decidedEnd: RunEnd | undefined;
  readonly #options: ActiveRunOptions;
  /** How many messages (the start, and replies) the exit has not finished handling. */
  #unhandledMessages = 1;
  #timer: NodeJS.Timeout;
  #deadlineMs: number;
  #over = false;

  constructor(options: ActiveRunOptions) {
    this.#options = options;
    this.listener = options.listener;
    this.memoryMb = options.memoryMb;
    this.#deadlineMs = performance.now() + options.timeLeftMs;
    this.#timer = setTimeout(() => this.stop({ how: "wall" }), options.timeLeftMs);
  }

  /** False while it only waits for services. */
  get isRunning(): boolean {
    return this.#unhandledMessages > 0;
  }

  idle(): void {
    if (--this.#unhandledMessages === 0) this.listener.idle?.();
  }

  reply(json: string): void {
    if (this.#over || this.decidedEnd) return;
    this.#unhandledMessages++;
    this.#options.channel.send("reply", this.#options.id, json);
  }

  cancel(): void {
    this.stop({ how: "cancelled" });
  }

  skip(ms: number): void {
    if (this.#over || this.decidedEnd) return;
    this.#deadlineMs -= ms;
    const leftMs = this.#deadlineMs - performance.now();
    if (leftMs <= 0) return this.stop({ how: "wall" });
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.stop({ how: "wall" }), leftMs);
  }

  stop(decidedEnd: RunEnd): void {
    if (this.#over || this.decidedEnd) return;
    this.decidedEnd = decidedEnd;
    // Otherwise, queued service requests would make changes after the run has ended, and delay its result.
    this.listener.close();
    this.#options.channel.send("cancel", this.#options.id);
    this.#options.channel.flush();
    clearTimeout(this.#timer);
    // Read waiting input before the check: the worker may have answered while the host was busy.
    const check = (): void => (this.#over ? undefined : this.#options.onUnresponsive());
    this.#timer = setTimeout(() => setImmediate(check), cancelGraceMs);
  }

  finish(end: RunEnd): void {
    if (this.#over) return;
    this.#over = true;
    clearTimeout(this.#timer);
    this.#options.onFinished(this.decidedEnd ?? end);
  }
}
