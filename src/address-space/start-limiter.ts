/** How long those inside may all keep their places before they are counted as slow. */
const patienceMs = 4;

/**
 * Starts no more calls at once than there are cores to run them. Each one beyond that would need an isolate of its own,
 * and a thread that isolated-vm makes for it and throws away. A slow exit soon loses its place, and runs on without one.
 */
export class Turnstile {
  readonly #places: number;
  readonly #inside = new Set<number>();
  readonly #waiting = new Map<number, () => void>();
  #timer: NodeJS.Timeout | undefined;

  constructor(places: number) {
    this.#places = places;
  }

  /** Calls `start` now or soon, in the order of arrival. */
  enter(id: number, start: () => void): void {
    this.#waiting.set(id, start);
    if (this.#inside.size < this.#places) this.#admit(this.#places);
    else this.#timer ??= setTimeout(() => this.#passSlow(), patienceMs);
  }

  /** The call has ended, or waits for a service. */
  leave(id: number): void {
    if (this.#inside.delete(id)) this.#admit(this.#places);
  }

  /** Starts all that wait. */
  open(): void {
    this.#admit(Infinity);
  }

  /** Twice as many each time, so that even a crowd of runaways holds up the call behind it only a few times. */
  #passSlow(): void {
    const places = 2 * this.#inside.size;
    this.#inside.clear();
    this.#admit(places);
  }

  #admit(places: number): void {
    for (const [id, start] of this.#waiting) {
      if (this.#inside.size >= places) return void this.#timer?.refresh();
      this.#waiting.delete(id);
      this.#inside.add(id);
      start();
    }
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }
}
