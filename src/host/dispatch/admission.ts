interface Lane {
  running: number;
  waiting: ((admitted: boolean) => void)[];
}

/** Bounds the calls that run and those that wait, so that exits which are slow cannot take all of either. */
export class Admission {
  readonly #maxRunning: number;
  readonly #maxPerExit: number;
  readonly #maxWaiting: number;
  /** The lane that has waited longest for its turn comes first. */
  readonly #lanes = new Map<string, Lane>();
  #running = 0;
  #waiting = 0;

  constructor({ maxRunning, maxWaiting }: { maxRunning: number; maxWaiting: number }) {
    this.#maxRunning = maxRunning;
    this.#maxPerExit = Math.ceil(maxRunning / 4);
    this.#maxWaiting = maxWaiting;
  }

  /** Whether the call has a place, to be given back with `leave`. A call that has to wait learns it later. */
  enter(exit: string): boolean | Promise<boolean> {
    const lane = this.#lanes.get(exit) ?? { running: 0, waiting: [] };
    if (this.#hasRoom(lane)) {
      this.#lanes.set(exit, lane);
      lane.running++;
      this.#running++;
      return true;
    }
    if (this.#waiting >= this.#maxWaiting && !this.#displaceFor(lane)) return false;
    this.#lanes.set(exit, lane);
    this.#waiting++;
    return new Promise((resolve) => lane.waiting.push(resolve));
  }

  leave(exit: string): void {
    const own = this.#lanes.get(exit) as Lane;
    this.#running--;
    if (--own.running === 0 && own.waiting.length === 0) this.#lanes.delete(exit);
    if (this.#waiting === 0) return;
    // A lane that is moved to the end is met again, and so gets a further turn if there is room.
    for (const [name, lane] of this.#lanes) {
      if (lane.waiting.length === 0 || !this.#hasRoom(lane)) continue;
      this.#waiting--;
      lane.running++;
      this.#running++;
      this.#lanes.delete(name);
      this.#lanes.set(name, lane);
      lane.waiting.shift()?.(true);
    }
  }

  /** An exit takes a place only while it holds fewer than are free, so even many slow ones leave some. */
  #hasRoom({ running }: Lane): boolean {
    return running < Math.min(this.#maxPerExit, this.#maxRunning - this.#running);
  }

  /** Makes room in a full queue at the cost of the newest call in the longest lane, if that is fairer. */
  #displaceFor(lane: Lane): boolean {
    let longest = lane;
    for (const other of this.#lanes.values()) if (other.waiting.length > longest.waiting.length) longest = other;
    if (longest.waiting.length <= lane.waiting.length + 1) return false;
    this.#waiting--;
    longest.waiting.pop()?.(false);
    return true;
  }
}
