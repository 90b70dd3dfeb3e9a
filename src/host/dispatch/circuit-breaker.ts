const holdOffLimits = { strikes: 5, callsToForgiveOne: 10, firstMs: 1000, longestMs: 60_000 } as const;

/** Who ended an address space: this run for certain, or perhaps. Runs that were in one crash give the same `crash`. */
export interface Blame {
  certain: boolean;
  crash: object;
}

/**
 * Keeps one exit from crashing the address space again and again. Each crash is a strike, and calls without one work
 * strikes off. At the limit, calls are turned away for a while, and then one is tried in a process of its own.
 */
export class CircuitBreaker {
  readonly #now: () => number;
  readonly #suspectedIn = new WeakSet<object>();
  /** In calls still to be worked off. */
  #debt = 0;
  #nextHoldMs: number = holdOffLimits.firstMs;
  #untilMs: number | undefined;
  #onTrial = false;

  constructor(now = (): number => performance.now()) {
    this.#now = now;
  }

  /** From the strike that reaches the limit until a trial has gone well. */
  get isHeld(): boolean {
    return this.#untilMs !== undefined;
  }

  /** How long a call that came now should stay away. With 0, it may run. */
  get waitMs(): number {
    if (this.#onTrial) return holdOffLimits.firstMs;
    return this.#untilMs === undefined ? 0 : Math.max(0, Math.ceil(this.#untilMs - this.#now()));
  }

  /** For a call that `waitMs` lets in. Gives whether it is the trial, which must then be ended with `endTrial`. */
  begin(): boolean {
    return (this.#onTrial = this.isHeld);
  }

  /** `passed` is undefined if the trial showed nothing, and then the next call is one too. */
  endTrial(passed: boolean | undefined): void {
    this.#onTrial = false;
    if (passed === false) this.#hold();
    else if (passed) {
      this.#untilMs = undefined;
      this.#debt = (holdOffLimits.strikes - 1) * holdOffLimits.callsToForgiveOne;
    }
  }

  /** Takes the end of an ordinary call. */
  note(blame: Blame | undefined): void {
    if (this.isHeld) return;
    if (!blame) {
      this.#debt = Math.max(0, this.#debt - 1);
      if (this.#debt === 0) this.#nextHoldMs = holdOffLimits.firstMs;
    } else if (blame.certain || !this.#suspectedIn.has(blame.crash)) {
      // A bystander with many calls under way is a suspect many times over.
      this.#suspectedIn.add(blame.crash);
      this.#debt += holdOffLimits.callsToForgiveOne;
      if (this.#debt >= holdOffLimits.strikes * holdOffLimits.callsToForgiveOne) this.#hold();
    }
  }

  #hold(): void {
    this.#untilMs = this.#now() + this.#nextHoldMs;
    this.#nextHoldMs = Math.min(2 * this.#nextHoldMs, holdOffLimits.longestMs);
  }
}
