import { setImmediate as nextTurn } from "node:timers/promises";

/** Tracks pending promises, so that `close()` can await them. */
export class PendingWork {
  readonly #promises = new Set<Promise<unknown>>();

  async track<T>(promise: Promise<T>): Promise<T> {
    this.#promises.add(promise);
    try {
      return await promise;
    } finally {
      this.#promises.delete(promise);
    }
  }

  /** Waits for the promises that are pending now, but not for later ones. */
  async awaitCurrent(): Promise<void> {
    await Promise.allSettled(this.#promises);
  }

  /** Waits until no promise is pending. */
  async awaitAll(): Promise<void> {
    while (this.#promises.size > 0) {
      await this.awaitCurrent();
      // A service may still be finishing after the exit that called it has ended.
      await nextTurn();
    }
  }
}
