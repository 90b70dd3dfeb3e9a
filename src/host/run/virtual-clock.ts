import type { VirtualTime } from "../../services/service.ts";

/** The virtual time of one run. It stands still until `advance` is called. */
export class VirtualClock implements VirtualTime {
  /** When each wait is due, in the order in which they began. */
  readonly #waits = new Map<(skippedMs: number) => void, number>();
  readonly #onWait: () => void;
  #nowMs = 0;

  constructor(onWait: () => void) {
    this.#onWait = onWait;
  }

  get waiting(): number {
    return this.#waits.size;
  }

  wait(ms: number, signal: AbortSignal): Promise<number> {
    return new Promise((resolve) => {
      if (signal.aborted) return resolve(0);
      const onAbort = (): void => end(0);
      const end = (skippedMs: number): void => {
        this.#waits.delete(end);
        signal.removeEventListener("abort", onAbort);
        resolve(skippedMs);
      };
      signal.addEventListener("abort", onAbort);
      this.#waits.set(end, this.#nowMs + ms);
      this.#onWait();
    });
  }

  /** Ends the wait that is due first, if any ever is. Returns how far the time has moved. */
  advance(): number {
    let first: ((skippedMs: number) => void) | undefined;
    let firstDueMs = Infinity;
    this.#waits.forEach((dueMs, end) => {
      if (dueMs < firstDueMs) [first, firstDueMs] = [end, dueMs];
    });
    if (!first) return 0;
    const skippedMs = firstDueMs - this.#nowMs;
    this.#nowMs = firstDueMs;
    first(skippedMs);
    return skippedMs;
  }
}
