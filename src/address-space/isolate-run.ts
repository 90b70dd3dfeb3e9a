import type { Entry, MessageKind } from "../exit/runtime/wire.ts";
import { maxMessageChars, type Stop, type ToHost } from "./protocol.ts";
import { cpuShareSince, recentSample } from "./cpu-share.ts";
import type { ExitIsolate, IsolateListener, Supervised } from "./isolate.ts";

/** How long a disposed isolate may take to leave its thread before the process is killed. */
const stopGraceMs = 300;

/** Less thread time than this is charged in full, which saves a sample. */
const briefMs = 1;

export interface IsolateRunEvents {
  send(kind: ToHost, text?: string): void;
  /** As `send`, but only buffers it. The watchdog's next tick writes it, at the latest. */
  hold(kind: ToHost, text?: string): void;
  /** The exit has ended or waits for a service, so its buffered messages should be written. */
  blocked(): void;
  /** The run is over. A reusable isolate may be kept; any other has been disposed of. */
  over(reusable: boolean): void;
}

/** The worker's side of one run, or of the work that prepares an enclave for the next. */
export class IsolateRun implements IsolateListener {
  #isolate: ExitIsolate;
  readonly #events: IsolateRunEvents;
  /** Calls into the isolate that have not returned yet. */
  #entries = 0;
  #openRequests = 0;
  #ended = false;
  #tainted = false;
  #stop: Stop | undefined;
  #over = false;
  #grace: NodeJS.Timeout | undefined;
  #result: unknown;
  #preloadCpuMs = 0;
  #threadBaseMs = 0;
  #startSample = recentSample();

  constructor(isolate: ExitIsolate, events: IsolateRunEvents) {
    this.#isolate = isolate;
    this.#events = events;
    isolate.listener ??= this;
  }

  get isolate(): ExitIsolate {
    return this.#isolate;
  }

  get outcome(): Supervised {
    const misbehaved = this.#tainted || this.#stop === "aborted" || this.#stop === "cpu";
    return { result: this.#result, cpuMs: this.#cpuUsedMs(briefMs), misbehaved };
  }

  get isRunning(): boolean {
    return this.#entries > 0;
  }

  get isOver(): boolean {
    return this.#over;
  }

  /** `replace` gives another isolate, in case this one is lost while it is being prepared. */
  start(json: string, replace?: () => ExitIsolate): void {
    const begin = (): void => {
      if (this.#stop) return;
      if (this.#isolate.isDisposed && replace) {
        this.#isolate = replace();
        this.#isolate.listener = this;
        return this.start(json);
      }
      this.#isolate.listener = this;
      this.#preloadCpuMs = this.#isolate.preloadCpuMs;
      this.#threadBaseMs = this.#isolate.threadMs;
      this.#startSample = recentSample();
      this.#enter("start", json);
    };
    if (this.#isolate.isReady) return begin();
    this.#isolate.ready.then(begin).catch((error: unknown) => {
      if (this.#stop) return;
      this.#reportUnhandled(error);
      this.stop(/memory limit|disposed/.test(String(error)) ? "memory" : "broken");
    });
  }

  /** Makes one entry that belongs to no call. */
  prepare(kind: Entry): void {
    this.#isolate.listener = this;
    this.#ended = true;
    this.#threadBaseMs = this.#isolate.threadMs;
    this.#enter(kind, "");
  }

  reply(json: string): void {
    this.#openRequests--;
    if (!this.#stop) this.#enter("reply", json);
  }

  onMessage(kind: MessageKind, json: unknown): void {
    if (this.#over) return;
    if (typeof json !== "string" || json.length > maxMessageChars) return this.stop("broken");
    if (this.#stop && kind !== "output" && kind !== "clock") return;
    if (kind === "request") this.#openRequests++;
    if (kind === "ending") this.#ended = true;
    // An isolate is not reused after its exit has failed in it.
    if (kind === "ending" && json.startsWith('{"failure"')) this.#tainted = true;
    // Output goes at once, since the process may be about to abort. Other messages can wait until the entry returns.
    if (kind === "output" || kind === "warning") this.#events.send(kind, json);
    else this.#events.hold(kind, json);
    if (kind === "abort") this.stop("aborted");
  }

  onFatalMemoryError(): void {
    this.#stop ??= "memory";
    this.#finish("stuck");
  }

  /** Stops a running exit that has passed a limit. */
  checkLimits(): void {
    // An isolate that passes its memory limit with an inspector session open hangs in its own disposal.
    if (this.#isolate.probe && this.#isolate.isDisposed) this.stop("memory");
    if (this.#isOverCpuLimit()) this.stop("cpu");
  }

  stop(reason: Stop): void {
    if (this.#stop || this.#over) return;
    this.#stop = reason;
    if (this.#isolate.probe) return this.#finish(this.isRunning || this.#isolate.isDisposed ? "stuck" : "done");
    this.#isolate.dispose();
    if (!this.isRunning) return this.#finish("done");
    // Disposing does not stop a thread inside a V8 builtin; only a new process does.
    this.#grace = setTimeout(() => this.#finish("stuck"), stopGraceMs);
  }

  #isOverCpuLimit(): boolean {
    const leftMs = this.#isolate.program.cpuMs - this.#preloadCpuMs;
    return this.#cpuUsedMs(leftMs) > leftMs;
  }

  /** Up to `roughMs`, the thread time stands for the CPU time. */
  #cpuUsedMs(roughMs: number): number {
    const threadMs = this.#isolate.threadMs - this.#threadBaseMs;
    return threadMs > roughMs ? threadMs * cpuShareSince(this.#startSample) : threadMs;
  }

  #enter(kind: Entry, json: string): void {
    this.#entries++;
    this.#isolate.enter(kind, json).then(
      (result) => {
        this.#result = result;
        this.#onReturned();
      },
      (error: unknown) => {
        if (!this.#isolate.isDisposed) this.#reportUnhandled(error);
        this.#onReturned();
      },
    );
  }

  /** isolated-vm reports one unhandled rejection for an entry, and may keep others for the next call. */
  #reportUnhandled(error: unknown): void {
    this.#tainted = true;
    const [message, stack] = error instanceof Error ? [error.message, error.stack ?? ""] : [String(error), ""];
    this.#events.send("unhandled", JSON.stringify([message.slice(0, 2000), stack.slice(-20_000)]));
  }

  /** An entry has returned, and every promise job that it started has run. */
  #onReturned(): void {
    this.#entries--;
    if (this.#over) return;
    if (this.isRunning) return this.#events.send("idle");
    this.#events.hold("idle");
    if (this.#stop) return this.#finish("done");
    if (this.#isolate.isDisposed) return this.stop("memory");
    if (this.#isOverCpuLimit()) return this.stop("cpu");
    if (this.#openRequests > 0) return this.#events.blocked();
    // A timer is a request too, so with no request open nothing can ever wake the exit.
    if (this.#ended) this.#finish("done");
    else this.stop("never-ends");
  }

  #finish(kind: "done" | "stuck"): void {
    if (this.#over) return;
    this.#over = true;
    clearTimeout(this.#grace);
    if (this.#isolate.listener === this) this.#isolate.listener = undefined;
    const counting = this.#isolate.probe?.takeCounts?.(kind === "stuck");
    if (!counting) return this.#announce(kind);
    void counting.then((counts) => {
      if (counts) this.#events.send("counts", counts);
      this.#announce(kind);
    });
  }

  #announce(kind: "done" | "stuck"): void {
    this.#events.hold(kind, this.#stop);
    this.#events.blocked();
    if (kind === "done" && (this.#tainted || this.#stop)) this.#isolate.dispose();
    this.#events.over(!this.#stop && !this.#tainted);
  }
}
