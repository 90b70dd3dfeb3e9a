/** Lets only some pieces of work run at once, and the rest in the order in which they came. */
export class Lanes {
  readonly #waiting: (() => void)[] = [];
  #free: number;

  constructor(count: number) {
    this.#free = count;
  }

  async run<T>(work: () => Promise<T>): Promise<T> {
    if (this.#free > 0) this.#free--;
    else await new Promise<void>((resolve) => this.#waiting.push(resolve));
    try {
      return await work();
    } finally {
      const next = this.#waiting.shift();
      // In a turn of its own, so that thousands that fail at once do not hold up the host.
      if (next) setImmediate(next);
      else this.#free++;
    }
  }
}
