import type { PostKind } from "../exit/runtime/wire.ts";
import { maxPostChars, type Stop, type ToHost } from "./protocol.ts";
import type { Enclave, Tenant } from "./enclave.ts";

/** How long a disposed isolate may take to leave its thread before the process is given up. */
const stopGraceMs = 300;

export interface RunEvents {
  send(kind: ToHost, text?: string): void;
  /** As `send`, but it waits for the next write, which the watchdog's tick brings at the latest. */
  hold(kind: ToHost, text?: string): void;
  /** The exit can do no more for now, and the host should hear all that it has said. */
  rest(): void;
  /** The call is over. A reusable enclave is the listener's to keep; any other has been disposed of. */
  over(reusable: boolean): void;
}

/** One call in one enclave, as its worker sees it. */
export class Run implements Tenant {
  readonly #enclave: Enclave;
  readonly #events: RunEvents;
  /** Entries that have not returned yet. */
  #entries = 0;
  #openRequests = 0;
  #ended = false;
  #tainted = false;
  #stop: Stop | undefined;
  #over = false;
  #grace: NodeJS.Timeout | undefined;
  #cpuBaseMs = 0;
  #cpuUsedMs = 0;
  #chargedUntilMs = 0;

  constructor(enclave: Enclave, events: RunEvents) {
    this.#enclave = enclave;
    this.#events = events;
    enclave.tenant = this;
  }

  get isRunning(): boolean {
    return this.#entries > 0;
  }

  get isOver(): boolean {
    return this.#over;
  }

  start(json: string): void {
    const begin = (): void => {
      if (this.#stop) return;
      this.#cpuBaseMs = this.#enclave.cpuMs;
      this.#enter("start", json);
    };
    if (this.#enclave.isReady) return begin();
    this.#enclave.ready.then(begin).catch((error: unknown) => {
      if (this.#stop) return;
      this.#reportStray(error);
      this.stop(/memory limit|disposed/.test(String(error)) ? "memory" : "broken");
    });
  }

  reply(json: string): void {
    this.#openRequests--;
    if (!this.#stop) this.#enter("reply", json);
  }

  post(kind: PostKind, json: unknown): void {
    if (this.#over) return;
    if (typeof json !== "string" || json.length > maxPostChars) return this.stop("broken");
    if (this.#stop && kind !== "output" && kind !== "clock") return;
    if (kind === "request") this.#openRequests++;
    if (kind === "ending") this.#ended = true;
    // An established enclave is not trusted again after its exit has failed in it.
    if (kind === "ending" && json.startsWith('{"failure"')) this.#tainted = true;
    // Output goes at once, since the process may be about to abort. The rest can wait until the entry returns.
    if (kind === "output" || kind === "warning") this.#events.send(kind, json);
    else this.#events.hold(kind, json);
    if (kind === "abort") this.stop("aborted");
  }

  collapse(): void {
    this.#stop ??= "memory";
    this.#finish("stuck");
  }

  /**
   * Counts the time since the last tick against the CPU limit. V8 cannot tell how much CPU a running isolate has had,
   * so `share` estimates it: a busy machine should slow an exit down, not fail it.
   */
  charge(nowMs: number, share: number): void {
    this.#cpuUsedMs += (nowMs - this.#chargedUntilMs) * share;
    this.#chargedUntilMs = nowMs;
    // An isolate that passes its memory limit with an inspector session open hangs in its own disposal.
    if (this.#enclave.probe && this.#enclave.isDisposed) this.stop("memory");
    if (this.#cpuUsedMs > this.#enclave.program.cpuMs) this.stop("cpu");
  }

  stop(reason: Stop): void {
    if (this.#stop || this.#over) return;
    this.#stop = reason;
    if (this.#enclave.probe) return this.#finish(this.isRunning || this.#enclave.isDisposed ? "stuck" : "done");
    this.#enclave.dispose();
    if (!this.isRunning) return this.#finish("done");
    // Disposing does not stop a thread inside a V8 builtin; only a new process does.
    this.#grace = setTimeout(() => this.#finish("stuck"), stopGraceMs);
  }

  #enter(kind: "start" | "reply", json: string): void {
    if (this.#entries++ === 0) this.#chargedUntilMs = performance.now();
    this.#enclave.enter(kind, json).then(
      () => this.#left(),
      (error: unknown) => {
        if (!this.#enclave.isDisposed) this.#reportStray(error);
        this.#left();
      },
    );
  }

  /** isolated-vm reports one unhandled rejection for an entry, and may keep others for the next call. */
  #reportStray(error: unknown): void {
    this.#tainted = true;
    const [message, stack] = error instanceof Error ? [error.message, error.stack ?? ""] : [String(error), ""];
    this.#events.send("stray", JSON.stringify([message.slice(0, 2000), stack.slice(-20_000)]));
  }

  /** An entry has returned, and with it every promise job that it set off. */
  #left(): void {
    this.#entries--;
    if (this.#over) return;
    if (this.isRunning) return this.#events.send("idle");
    this.#events.hold("idle");
    if (this.#stop) return this.#finish("done");
    if (this.#enclave.isDisposed) return this.stop("memory");
    this.#cpuUsedMs = this.#enclave.cpuMs - this.#cpuBaseMs;
    if (this.#cpuUsedMs > this.#enclave.program.cpuMs) return this.stop("cpu");
    if (this.#openRequests > 0) return this.#events.rest();
    // An enclave has no timers, so with no request open nothing can ever wake the exit.
    if (this.#ended) this.#finish("done");
    else this.stop("never-ends");
  }

  #finish(kind: "done" | "stuck"): void {
    if (this.#over) return;
    this.#over = true;
    clearTimeout(this.#grace);
    this.#enclave.tenant = undefined;
    const counting = this.#enclave.probe?.takeCounts?.(kind === "stuck");
    if (!counting) return this.#announce(kind);
    void counting.then((counts) => {
      if (counts) this.#events.send("counts", counts);
      this.#announce(kind);
    });
  }

  #announce(kind: "done" | "stuck"): void {
    this.#events.hold(kind, this.#stop);
    this.#events.rest();
    if (kind === "done" && (this.#tainted || this.#stop)) this.#enclave.dispose();
    this.#events.over(!this.#stop && !this.#tainted);
  }
}
