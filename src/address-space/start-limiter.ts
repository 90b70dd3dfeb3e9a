/** If no slot comes free for this long, the runs that hold them count as slow. */
const slowAfterMs = 4;

/**
 * Starts no more calls at once than there are cores to run them. Each one beyond that would need an isolate of its own,
 * and a thread that isolated-vm makes for it and throws away. A slow exit soon loses its slot, and continues without one.
 */
export class StartLimiter {
  readonly #slots: number;
  readonly #running = new Set<number>();
  readonly #waiting = new Map<number, () => void>();
  #timer: NodeJS.Timeout | undefined;

  constructor(slots: number) {
    this.#slots = slots;
  }

  /** Calls `start` now or soon, in the order of arrival. */
  enter(id: number, start: () => void): void {
    this.#waiting.set(id, start);
    if (this.#running.size < this.#slots) this.#admit(this.#slots);
    else this.#timer ??= setTimeout(() => this.#bypassSlow(), slowAfterMs);
  }

  /** The call has ended, or waits for a service. */
  leave(id: number): void {
    if (this.#running.delete(id)) this.#admit(this.#slots);
  }

  /** Starts every waiting run. */
  startAll(): void {
    this.#admit(Infinity);
  }

  /** Starts twice as many each time, so that even many endless loops delay the next run only a few times. */
  #bypassSlow(): void {
    const slots = 2 * this.#running.size;
    this.#running.clear();
    this.#admit(slots);
  }

  #admit(slots: number): void {
    for (const [id, start] of this.#waiting) {
      if (this.#running.size >= slots) return void this.#timer?.refresh();
      this.#waiting.delete(id);
      this.#running.add(id);
      start();
    }
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }
}
