import type { Channel, ToHost, ToWorker } from "../../address-space/protocol.ts";
import type { RunListener, RunControl, RunEnd } from "./run.ts";
import type { MemoryUser } from "./memory-watch.ts";

/** How long a worker may take to confirm a cancel before its process is killed. */
const cancelGraceMs = 800;

export interface ActiveRunOptions {
  id: number;
  channel: Pick<Channel<ToWorker, ToHost>, "send" | "flush">;
  listener: RunListener;
  memoryMb: number;
  wallMs: number;
  /** Whether another run may be keeping this one from going on. */
  isStalled(): boolean;
  /** The worker did not confirm a cancel, or stayed stalled. */
  onUnresponsive(): void;
  onBlamed(): void;
  onFinished(end: RunEnd): void;
}

/** The host's record of a run in an address space, or in a process of its own. It enforces the wall-clock limit. */
export class ActiveRun implements RunControl, MemoryUser {
  readonly listener: RunListener;
  readonly memoryMb: number;
  grownMb = 0;
  /** Its time ran out during a stall, so it has not been stopped. */
  isOverdue = false;
  /** Set once the host has decided how this run ends. */
  #decidedEnd: RunEnd | undefined;
  readonly #options: ActiveRunOptions;
  /** How many messages (the start, and replies) the exit has not finished handling. */
  #unhandledMessages = 1;
  #runningSinceMs = performance.now();
  #timer: NodeJS.Timeout;
  #deadlineMs: number;
  #over = false;

  constructor(options: ActiveRunOptions) {
    this.#options = options;
    this.listener = options.listener;
    this.memoryMb = options.memoryMb;
    this.#deadlineMs = performance.now() + options.wallMs;
    this.#timer = setTimeout(() => this.#expire(), options.wallMs);
  }

  /** False while it only waits for services. */
  get isRunning(): boolean {
    return this.#unhandledMessages > 0;
  }

  /** How long it has had work without a break. */
  busyMs(nowMs: number): number {
    return this.isRunning ? nowMs - this.#runningSinceMs : 0;
  }

  idle(): void {
    if (--this.#unhandledMessages === 0) this.listener.idle?.(this);
  }

  reply(json: string): void {
    if (this.#over || this.#decidedEnd) return;
    if (this.#unhandledMessages++ === 0) this.#runningSinceMs = performance.now();
    this.#options.channel.send("reply", this.#options.id, json);
  }

  cancel(): void {
    this.stop({ how: "cancelled" });
  }

  skip(ms: number): void {
    if (this.#over || this.#decidedEnd) return;
    this.#deadlineMs -= ms;
    const leftMs = this.#deadlineMs - performance.now();
    if (leftMs <= 0) return this.stop({ how: "wall" });
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#expire(), leftMs);
  }

  /** Gives back time that another run has cost it. */
  excuse(ms: number): void {
    this.isOverdue = false;
    this.skip(-ms);
  }

  /** The address space ends because of this run. */
  blame(end: RunEnd): void {
    this.#decidedEnd ??= end;
    this.listener.close();
    this.#options.onBlamed();
  }

  stop(decidedEnd: RunEnd): void {
    if (this.#over || this.#decidedEnd) return;
    this.#decidedEnd = decidedEnd;
    // Otherwise, queued service requests would make changes after the run has ended, and delay its result.
    this.listener.close();
    this.#options.channel.send("cancel", this.#options.id);
    this.#options.channel.flush();
    this.#awaitWorker();
  }

  finish(end: RunEnd): void {
    if (this.#over) return;
    this.#over = true;
    clearTimeout(this.#timer);
    this.#options.onFinished(this.#decidedEnd ?? end);
  }

  #expire(): void {
    if (!this.isRunning || !this.#options.isStalled()) return this.stop({ how: "wall" });
    this.isOverdue = true;
    this.#awaitWorker();
  }

  #awaitWorker(): void {
    clearTimeout(this.#timer);
    // Read waiting input before the check: the worker may have answered while the host was busy.
    const check = (): void => (this.#over || this.#timer !== timer ? undefined : this.#options.onUnresponsive());
    const timer = (this.#timer = setTimeout(() => setImmediate(check), cancelGraceMs));
  }
}
