import type { Program } from "../../address-space/protocol.ts";
import { AddressSpace, type SpaceOptions } from "./address-space.ts";
import type { RunEnd, RunListener, RunOutcome, RunRequest } from "./run.ts";
import { Quarantine } from "./quarantine.ts";

const maxStarts = 3;
const timedOut: RunEnd = { how: "unavailable", cause: "no process came free in time" };

function timeLeftMs({ wallMs, deadlineMs = Infinity }: RunRequest<RunListener>): number {
  return Math.min(wallMs, deadlineMs - performance.now());
}

export function settlesWithin(promise: Promise<unknown>, timeoutMs: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, timeoutMs, false);
    void promise.then(() => {
      clearTimeout(timer);
      resolve(true);
    });
  });
}

/** Keeps an address space running, and runs exits in it. */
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

  /** Starts the address space and waits for it. Returns the cause if it did not start. */
  async start(): Promise<{ cause: string; created: boolean } | undefined> {
    for (let starts = 1; ; starts++) {
      const space = this.#shared();
      const cause = await space.whenStarted();
      if (cause === undefined) return undefined;
      if (starts === maxStarts) return { cause, created: space.wasCreated };
    }
  }

  /** Runs an exit once, and reports how that ended. Whether to run it again is the caller's decision. */
  async run<Session extends RunListener>(request: RunRequest<Session>): Promise<RunOutcome<Session>> {
    const refusal: RunEnd | undefined = request.signal?.aborted ? { how: "abandoned" } : this.#refusal(request);
    if (refusal) return { end: refusal };
    if (!request.quarantined) return this.#runIn(this.#shared(), request);
    const space = await this.#quarantine.acquire(timeLeftMs(request));
    if (!space) return { end: timedOut };
    try {
      return await this.#runIn(space, request);
    } finally {
      this.#quarantine.release(space);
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

  /** As `stop`, but nothing starts or is run again until `resume`. With `force`, running calls are lost. */
  async halt({ force }: { force: boolean }): Promise<void> {
    this.#halted = true;
    if (force) for (const space of this.#spaces) space.kill("HLLX was detached");
    await this.stop();
  }

  resume(): void {
    this.#halted = false;
  }

  /** Waits for the address space if it is still starting. A shared one that fails to start is replaced. */
  async #runIn<Session extends RunListener>(
    space: AddressSpace,
    request: RunRequest<Session>,
    starts = 1,
  ): Promise<RunOutcome<Session>> {
    let cause: string | undefined;
    if (!space.isOpen && !this.#refusal(request)) {
      const started = space.whenStarted();
      const hasDeadline = request.deadlineMs !== undefined;
      if (hasDeadline && !(await settlesWithin(started, timeLeftMs(request)))) return { end: timedOut };
      cause = await started;
    }
    const refusal = this.#refusal(request);
    if (refusal) return { end: refusal };
    if (!space.isOpen) {
      if (!request.quarantined && starts < maxStarts) return this.#runIn(this.#shared(), request, starts + 1);
      return { end: { how: "unavailable", cause: cause ?? "it ended as soon as it had started" } };
    }

    const startedAtMs = performance.now();
    const session = request.createSession();
    const end = await space.run(request.program, session, timeLeftMs(request), request.signal);
    session.close();
    const certain = end.how === "crashed" || space.wasKilledFor(session);
    const crash = certain || (end.how === "lost" && end.suspect) ? { certain, id: space } : undefined;
    return { end, session, startedAtMs, crash };
  }

  /** Why the run may not start now. It is checked again after each wait. */
  #refusal(request: RunRequest<RunListener>): RunEnd | undefined {
    if (this.#halted) return { how: "detached" };
    if (request.startSignal?.aborted) return { how: "abandoned" };
    return timeLeftMs(request) <= 0 ? timedOut : undefined;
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
