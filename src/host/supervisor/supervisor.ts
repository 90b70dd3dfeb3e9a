import type { Program } from "../../address-space/protocol.ts";
import { AddressSpace, type SpaceOptions } from "./address-space.ts";
import type { Dialogue, Job, RunEnd } from "./job.ts";
import { Quarantine } from "./quarantine.ts";

/** A bystander that has lost this many runs gets an address space of its own. */
const sharedRuns = 2;
const maxRuns = 4;
/** How far past `wallMs` a call may go for the time that lost runs cost it. */
const rerunAllowanceMs = 900;
const maxStarts = 3;
/** Under a debugger: 23 days, which is about the longest that a timer can be set for. */
const liftedWallMs = 2_000_000_000;

export function settlesWithin(promise: Promise<unknown>, timeoutMs: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, timeoutMs, false);
    void promise.then(() => {
      clearTimeout(timer);
      resolve(true);
    });
  });
}

/** Keeps an address space running, and sees each call through to exactly one end. */
export class Supervisor {
  readonly #options: SpaceOptions;
  readonly #spaces = new Set<AddressSpace>();
  readonly #quarantine = new Quarantine(() => this.#open(1));
  #current: AddressSpace | undefined;
  #halted = false;

  constructor(options: SpaceOptions) {
    // A debugger sees one isolate, and so one worker.
    this.#options = options.inspector ? { ...options, workers: 1 } : options;
  }

  /** Starts the address space now, rather than at the first call. */
  warm(): void {
    this.#shared();
  }

  /** Starts the address space and waits for it. Gives why, if it did not come up. */
  async start(): Promise<{ cause: string; created: boolean } | undefined> {
    for (let starts = 1; ; starts++) {
      const space = this.#shared();
      const cause = await space.whenStarted();
      if (cause === undefined) return undefined;
      if (starts === maxStarts) return { cause, created: space.wasCreated };
    }
  }

  /** Gives the last run's end, and its dialogue if the exit was started at all. */
  async run<D extends Dialogue>(job: Job<D>): Promise<{ end: RunEnd; dialogue?: D }> {
    const wallMs = job.program.debug ? liftedWallMs : job.wallMs;
    // The clock starts with the first run: a slow start of the address space is not the exit's doing.
    let deadlineMs = Infinity;
    const timeLeftMs = (): number => Math.min(wallMs, deadlineMs - performance.now());
    let last: { end: RunEnd; dialogue?: D } | undefined;
    let alone = job.alone ?? false;
    const barred = (): boolean => this.#halted || (last !== undefined && job.mayRerun?.() === false);
    const detached = { end: { how: "detached" } } as const;

    for (let runs = 1; ; runs++) {
      if (job.signal?.aborted) return { end: { how: "abandoned" } };
      if (barred()) return last ?? detached;
      const cell: AddressSpace | undefined = alone ? await this.#quarantine.enter(timeLeftMs()) : undefined;
      if (alone && !cell) return last ?? { end: { how: "unavailable", cause: "no process came free in time" } };
      try {
        if (barred()) return last ?? detached;
        let space: AddressSpace = cell ?? this.#shared();
        for (let starts = 1; !space.isOpen; starts++) {
          const started = space.whenStarted();
          if (last && !(await settlesWithin(started, timeLeftMs()))) return last;
          const cause = (await started) ?? "it ended as soon as it had started";
          if (space.takesCalls) break;
          if (barred()) return last ?? detached;
          if (cell || starts === maxStarts) return last ?? { end: { how: "unavailable", cause } };
          space = this.#shared();
        }
        if (barred()) return last ?? detached;
        if (last && timeLeftMs() <= 0) return last;
        deadlineMs = Math.min(deadlineMs, performance.now() + wallMs + rerunAllowanceMs);
        const dialogue = job.begin();
        const end: RunEnd = await space.run(job.program, dialogue, timeLeftMs(), job.signal);
        dialogue.close();
        last = { end, dialogue };
        const certain = end.how === "crashed" || space.wasKilledFor(dialogue);
        // A suspect that is run again alone will be found out there.
        if (certain || (end.how === "lost" && end.suspect && dialogue.hasEffects))
          job.blame?.({ certain, crash: space });
        if (end.how !== "lost" || dialogue.hasEffects || runs === maxRuns) return last;
        alone ||= end.suspect || runs >= sharedRuns;
      } finally {
        if (cell) this.#quarantine.leave(cell);
      }
    }
  }

  unload(program: Program): void {
    for (const space of this.#spaces) space.unload(program);
  }

  /** Ends every address space once its calls have ended. A later call starts another. */
  async stop(): Promise<void> {
    const spaces = [...this.#spaces];
    for (const space of spaces) space.retire();
    await Promise.all(spaces.map(({ ended }) => ended));
  }

  /** As `stop`, but nothing starts or is run again until `resume`. With `force`, calls under way are lost. */
  async halt({ force }: { force: boolean }): Promise<void> {
    this.#halted = true;
    if (force) for (const space of this.#spaces) space.kill("HLLX was detached");
    await this.stop();
  }

  resume(): void {
    this.#halted = false;
  }

  #shared(): AddressSpace {
    if (!this.#current?.takesCalls) this.#current = this.#open(this.#options.workers);
    return this.#current;
  }

  #open(workers: number): AddressSpace {
    const space = new AddressSpace({ ...this.#options, workers });
    this.#spaces.add(space);
    void space.ended.then(() => this.#spaces.delete(space));
    return space;
  }
}
