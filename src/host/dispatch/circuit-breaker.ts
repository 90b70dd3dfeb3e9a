const maxCrashes = 5;
/** This many calls without a crash cancel one crash. */
const callsPerCrash = 10;
const firstWaitMs = 1000;
const longestWaitMs = 60_000;

/**
 * Keeps one exit from crashing the address space again and again. After `maxCrashes` the breaker opens, and calls are
 * rejected for a while. Then one trial call runs, and the breaker closes if that does not crash.
 */
export class CircuitBreaker {
  readonly #now: () => number;
  /** Each crash adds `callsPerCrash`, and each call without one subtracts 1. */
  #score = 0;
  #nextWaitMs = firstWaitMs;
  #untilMs: number | undefined;
  #onTrial = false;

  constructor(now = (): number => performance.now()) {
    this.#now = now;
  }

  /** True from the crash that reaches the limit until a trial has passed. */
  get isOpen(): boolean {
    return this.#untilMs !== undefined;
  }

  /** How long a caller should wait before it tries again. With 0, the call may run now. */
  get waitMs(): number {
    if (this.#onTrial) return firstWaitMs;
    return this.#untilMs === undefined ? 0 : Math.max(0, Math.ceil(this.#untilMs - this.#now()));
  }

  /** Begins a call that `waitMs` allows. Returns true if it is the trial, which must be ended with `endTrial`. */
  begin(): boolean {
    return (this.#onTrial = this.isOpen);
  }

  /** `passed` is undefined if the trial showed nothing about the exit. The next call is then a trial too. */
  endTrial(passed: boolean | undefined): void {
    this.#onTrial = false;
    if (passed === false) this.#open();
    else if (passed) {
      this.#untilMs = undefined;
      this.#score = (maxCrashes - 1) * callsPerCrash;
    }
  }

  /** Records the end of a call that was not a trial. */
  record(crashed: boolean): void {
    if (this.isOpen) return;
    if (!crashed) {
      this.#score = Math.max(0, this.#score - 1);
      if (this.#score === 0) this.#nextWaitMs = firstWaitMs;
    } else {
      this.#score += callsPerCrash;
      if (this.#score >= maxCrashes * callsPerCrash) this.#open();
    }
  }

  #open(): void {
    this.#untilMs = this.#now() + this.#nextWaitMs;
    this.#nextWaitMs = Math.min(2 * this.#nextWaitMs, longestWaitMs);
  }
}
