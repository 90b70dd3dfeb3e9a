/** Limits how many tasks run at once. The others wait in the order in which they came. */
export class Semaphore {
  readonly #waiting = new Set<() => void>();
  #free: number;

  constructor(permits: number) {
    this.#free = permits;
  }

  get waiting(): number {
    return this.#waiting.size;
  }

  /** Takes a permit, which must be given back with `release`. Gives false, and takes none, if `signal` aborts first. */
  async acquire(signal?: AbortSignal): Promise<boolean> {
    if (signal?.aborted) return false;
    if (this.#free > 0) {
      this.#free--;
      return true;
    }
    return new Promise((resolve) => {
      const admit = (): void => {
        signal?.removeEventListener("abort", giveUp);
        // In a later turn of the event loop, so that thousands of tasks that fail at once do not block it.
        setImmediate(resolve, true);
      };
      const giveUp = (): void => {
        this.#waiting.delete(admit);
        resolve(false);
      };
      this.#waiting.add(admit);
      signal?.addEventListener("abort", giveUp, { once: true });
    });
  }

  release(): void {
    const [next] = this.#waiting;
    if (next) {
      this.#waiting.delete(next);
      next();
    } else this.#free++;
  }

  async run<T>(task: () => Promise<T>): Promise<T> {
    // No wait when a permit is free, so that the task starts in the caller's own turn.
    if (this.#free > 0) this.#free--;
    else await this.acquire();
    try {
      return await task();
    } finally {
      this.release();
    }
  }
}
