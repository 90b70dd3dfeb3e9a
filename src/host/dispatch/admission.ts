interface ExitQueue {
  running: number;
  waiting: ((admitted: boolean) => void)[];
}

/** Limits the running calls and the waiting calls, and shares both limits fairly so that slow exits cannot use them up. */
export class Admission {
  readonly #maxRunning: number;
  readonly #maxPerExit: number;
  readonly #maxWaiting: number;
  /** The queue that has waited longest for its turn comes first. */
  readonly #queues = new Map<string, ExitQueue>();
  #running = 0;
  #waiting = 0;

  constructor({ maxRunning, maxWaiting }: { maxRunning: number; maxWaiting: number }) {
    this.#maxRunning = maxRunning;
    this.#maxPerExit = Math.ceil(maxRunning / 4);
    this.#maxWaiting = maxWaiting;
  }

  /**
   * Whether the call got a slot, to be given back with `leave`. Returns a promise if the call has to wait.
   * A call that waits is dropped, with false, when `signal` aborts.
   */
  enter(exit: string, signal?: AbortSignal): boolean | Promise<boolean> {
    const queue = this.#queues.get(exit) ?? { running: 0, waiting: [] };
    if (this.#hasRoom(queue)) {
      this.#queues.set(exit, queue);
      queue.running++;
      this.#running++;
      return true;
    }
    if (signal?.aborted) return false;
    if (this.#waiting >= this.#maxWaiting && !this.#displaceFor(queue)) return false;
    this.#queues.set(exit, queue);
    this.#waiting++;
    return new Promise((resolve) => {
      const settle = (admitted: boolean): void => {
        signal?.removeEventListener("abort", drop);
        resolve(admitted);
      };
      const drop = (): void => {
        queue.waiting.splice(queue.waiting.indexOf(settle), 1);
        this.#waiting--;
        if (queue.running === 0 && queue.waiting.length === 0) this.#queues.delete(exit);
        settle(false);
      };
      signal?.addEventListener("abort", drop);
      queue.waiting.push(settle);
    });
  }

  leave(exit: string): void {
    const own = this.#queues.get(exit) as ExitQueue;
    this.#running--;
    if (--own.running === 0 && own.waiting.length === 0) this.#queues.delete(exit);
    if (this.#waiting === 0) return;
    // A queue that is moved to the end is visited again, and so gets a further turn if there is room.
    for (const [name, queue] of this.#queues) {
      if (queue.waiting.length === 0 || !this.#hasRoom(queue)) continue;
      this.#waiting--;
      queue.running++;
      this.#running++;
      this.#queues.delete(name);
      this.#queues.set(name, queue);
      queue.waiting.shift()?.(true);
    }
  }

  /** An exit takes a slot only while it holds fewer than are free, so even many slow ones leave some. */
  #hasRoom({ running }: ExitQueue): boolean {
    return running < Math.min(this.#maxPerExit, this.#maxRunning - this.#running);
  }

  /** Makes room when the limit on waiting calls is reached, by rejecting the newest call of the exit with the most waiting, if that is fairer. */
  #displaceFor(queue: ExitQueue): boolean {
    let longest = queue;
    for (const other of this.#queues.values()) if (other.waiting.length > longest.waiting.length) longest = other;
    if (longest.waiting.length <= queue.waiting.length + 1) return false;
    this.#waiting--;
    longest.waiting.pop()?.(false);
    return true;
  }
}
