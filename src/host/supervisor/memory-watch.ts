/** What the memory watch needs to know about a run. */
export interface MemoryUser {
  readonly memoryMb: number;
  readonly isRunning: boolean;
  /** Its share of the growth that the process had while it ran. */
  grownMb: number;
}

/** V8 needs room to move a heap that is at its limit, and the process grows a little by itself. */
function allowanceMb({ memoryMb }: MemoryUser): number {
  return 2 * memoryMb + 96;
}

/** What a process may hold beyond its runs' allowances before it is replaced. */
const baselineMb = 1024;

/** Catches the memory that an isolate's own limit does not see, or sees too late. */
export class MemoryWatch {
  #lastMb: number | undefined;

  /**
   * Divides the growth since the last sample among the running exits. When one is past its allowance, returns all that
   * have used over half of theirs. More than one means that the cause is not known.
   */
  sample<C extends MemoryUser>(rssMb: number, runs: readonly C[]): { culprits: C[]; bloated: boolean } {
    const running = runs.filter((run) => run.isRunning);
    const grownMb = rssMb - (this.#lastMb ?? rssMb);
    this.#lastMb = rssMb;
    // By allowance, not equally: a small exit must not be blamed for what a large one beside it is allowed to use.
    const share = grownMb / running.reduce((sum, run) => sum + allowanceMb(run), 0);
    for (const run of running) run.grownMb = Math.max(0, run.grownMb + share * allowanceMb(run));
    const passed = running.some((run) => run.grownMb > allowanceMb(run));
    return {
      culprits: passed ? running.filter((run) => run.grownMb > allowanceMb(run) / 2) : [],
      bloated: rssMb > runs.reduce((sum, run) => sum + allowanceMb(run), baselineMb),
    };
  }
}
