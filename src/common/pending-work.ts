import { setImmediate as nextTurn } from "node:timers/promises";

/** Work that something must outlast. */
export class PendingWork {
  readonly #promises = new Set<Promise<unknown>>();

  async hold<T>(promise: Promise<T>): Promise<T> {
    this.#promises.add(promise);
    try {
      return await promise;
    } finally {
      this.#promises.delete(promise);
    }
  }

  /** Settles when what is held now has, whatever comes later. */
  async present(): Promise<void> {
    await Promise.allSettled(this.#promises);
  }

  /** Settles when nothing is held. */
  async drained(): Promise<void> {
    while (this.#promises.size > 0) {
      await this.present();
      // A service whose caller has gone still takes its last steps after its exit has ended.
      await nextTurn();
    }
  }
}
