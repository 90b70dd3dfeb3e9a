import type { Program } from "../../address-space/protocol.ts";
import { AddressSpace, type SpaceOptions } from "./address-space.ts";
import { ProcessPool } from "./process-pool.ts";
import {
  isProcess,
  type AnyProgram,
  type Placement,
  type RunEnd,
  type RunListener,
  type RunOutcome,
  type RunRequest,
} from "./run.ts";
import { Quarantine } from "./quarantine.ts";
import { Separation } from "./separation.ts";

const maxStarts = 3;
const timedOut: RunEnd = { how: "unavailable", cause: "no process came free in time" };

export function settlesWithin(promise: Promise<unknown>, timeoutMs: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, timeoutMs, false);
    void promise.then(() => {
      clearTimeout(timer);
      resolve(true);
    });
  });
}

/** Keeps an address space running, and runs exits in it. A compiled exit runs in a process of its own instead. */
export class Supervisor {
  readonly #options: SpaceOptions;
  readonly #spaces = new Set<AddressSpace>();
  readonly #quarantine = new Quarantine(() => this.#open(1));
  readonly #separation = new Separation(() => this.#open(1));
  readonly #processes: ProcessPool;
  #current: AddressSpace | undefined;
  #halted = false;

  constructor(options: SpaceOptions) {
    // A debugger sees one isolate, and so one worker.
    this.#options = options.inspector ? { ...options, workers: 1 } : options;
    this.#processes = new ProcessPool(options.timeZone);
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
      if (starts === maxStarts || space.cannotLoad) return { cause, created: space.wasCreated };
    }
  }

  /** Runs an exit once, and reports how that ended. Whether to resume it is the caller's decision. */
  async run<Session extends RunListener>(request: RunRequest<Session>): Promise<RunOutcome<Session>> {
    const { program } = request;
    if (!isProcess(program)) return this.#runInSpace({ ...request, program });
    const refusal = this.#refusal(request);
    if (refusal) return { end: refusal };
    const session = request.createSession();
    return { end: await this.#processes.run(program, request, session), session };
  }

  async #runInSpace<Session extends RunListener>(request: RunRequest<Session, Program>): Promise<RunOutcome<Session>> {
    const { program, signal } = request;
    for (let starts = 1; ; starts++) {
      const refusal = this.#refusal(request);
      if (refusal) return { end: refusal };
      const wanted = this.#placementOf(request);
      let space = wanted ? (wanted === "apart" ? this.#separation.acquire(program) : undefined) : this.#shared();
      const placement = space ? wanted : "alone";
      space ??= await this.#quarantine.acquire(request.resumed ? signal : AbortSignal.timeout(request.wallMs));
      if (!space) return { end: this.#refusal(request) ?? timedOut };
      try {
        const cause = space.isOpen || this.#refusal(request) ? undefined : await space.whenStarted();
        // Any of these may have changed during a wait.
        if (this.#refusal(request) || (!placement && this.#placementOf(request))) continue;
        if (space.isOpen) return await this.#runIn(space, placement, request);
        if (starts >= maxStarts || space.cannotLoad)
          return { end: { how: "unavailable", cause: cause ?? "it ended as soon as it had started" } };
      } finally {
        if (placement === "apart") this.#separation.release(program);
        else if (placement === "alone") this.#quarantine.release(space);
      }
    }
  }

  /** How many more of an exit's calls must end without a crash before it runs with the others again. */
  callsApart(program: AnyProgram): number {
    return isProcess(program) ? 0 : this.#separation.callsLeft(program);
  }

  unload(program: AnyProgram): void {
    if (isProcess(program)) return this.#processes.unload(program);
    this.#separation.forget(program);
    for (const space of this.#spaces) space.unload(program);
  }

  /** Ends every address space once its calls have ended. A later call starts another. */
  async stop(): Promise<void> {
    const spaces = [...this.#spaces];
    for (const space of spaces) space.retire();
    await Promise.all([...spaces.map(({ ended }) => ended), this.#processes.stop()]);
  }

  /** As `stop`, but nothing starts or is resumed until `resume`. With `force`, running calls are lost. */
  async halt({ force }: { force: boolean }): Promise<void> {
    this.#halted = true;
    if (force) for (const space of this.#spaces) space.abort("HLLX was detached");
    if (force) this.#processes.abort();
    await this.stop();
  }

  resume(): void {
    this.#halted = false;
  }

  #placementOf({ placement, program }: RunRequest<RunListener, Program>): Placement | undefined {
    return placement ?? (this.#separation.callsLeft(program) > 0 ? "apart" : undefined);
  }

  async #runIn<Session extends RunListener>(
    space: AddressSpace,
    placement: Placement | undefined,
    request: RunRequest<Session, Program>,
  ): Promise<RunOutcome<Session>> {
    const { program, point } = request;
    const { log, inspector } = this.#options;
    const session = request.createSession();
    let crashed = false as boolean;
    const end = await space.run(request, session, () => {
      crashed = true;
      // Under a debugger, every stop ends the process, and the debugger follows only one.
      if (inspector || !this.#separation.crashed(program) || point === undefined) return;
      log.warn({ point, calls: this.callsApart(program) }, "HLXA006W An exit now runs apart from the others");
    });
    if (placement && end.how === "finished" && !crashed && this.#separation.passed(program)) {
      log.info({ point }, "HLXA007I An exit runs with the others again");
    }
    return { end, session, placement, crashed };
  }

  /** Why the run may not start now. */
  #refusal({ signal }: RunRequest<RunListener>): RunEnd | undefined {
    if (signal?.aborted) return { how: "abandoned" };
    return this.#halted ? { how: "detached" } : undefined;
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
