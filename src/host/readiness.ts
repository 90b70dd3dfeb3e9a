import { randomUUID } from "node:crypto";
import { accessSync, constants, existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { FileWatch } from "../common/database-files.ts";
import { messageOf } from "../common/errors.ts";
import type { Log } from "../common/log.ts";

/** However often readiness is asked for, it is checked at most once in this time. */
const recheckMs = 1000;
/** How long an answer waits for the address space to start. */
const startWaitMs = 500;
/** Room for a typical transaction. */
const probeBytes = 65_536;

interface ReadinessOptions {
  stateDir: string;
  /** The names of the databases in `stateDir` whose data cannot be recreated. */
  databases: readonly string[];
  /** Starts the address space if calls need one and it is not running. Resolves to the failure, if any. */
  start: () => Promise<{ cause: string } | undefined>;
  log: Log;
}

/** `reason` is for anyone who asks, so only `cause`, which is logged, may name a path. */
interface Problem {
  reason: string;
  cause: string;
}

/** Checks what every call depends on: the state folder and the address space. */
export class Readiness {
  readonly #options: ReadinessOptions;
  readonly #watches: FileWatch[];
  #checkedAtMs = -Infinity;
  #stateProblem: Problem | undefined;
  #startProblem: Problem | undefined;
  #starting: Promise<void> | undefined;
  #loggedReason: string | undefined;

  constructor(options: ReadinessOptions) {
    this.#options = options;
    this.#watches = options.databases.map((name) => new FileWatch(join(options.stateDir, name)));
  }

  whyNot(): string | undefined {
    this.#checkIfDue();
    const problem = this.#stateProblem ?? this.#startProblem;
    if (problem?.reason !== this.#loggedReason) {
      if (problem) this.#options.log.error(problem, "HLXH001E The host is not ready");
      else this.#options.log.info({}, "HLXH002I The host is ready again");
      this.#loggedReason = problem?.reason;
    }
    return problem?.reason;
  }

  /** Waits briefly for a start of the address space, so that `whyNot` knows how it went. */
  async refresh(): Promise<void> {
    this.#checkIfDue();
    if (!this.#starting) return;
    const isLate = await Promise.race([this.#starting, sleep(startWaitMs, true, { ref: false })]);
    if (isLate) this.#startProblem ??= { reason: "The address space is starting.", cause: "It has not answered yet." };
  }

  close(): void {
    for (const watch of this.#watches) watch.close();
  }

  #checkIfDue(): void {
    if (performance.now() - this.#checkedAtMs < recheckMs) return;
    this.#checkedAtMs = performance.now();
    this.#stateProblem = this.#checkState();
    this.#starting ??= this.#options
      .start()
      .catch((error: unknown) => ({ cause: messageOf(error) }))
      .then((failure) => {
        this.#startProblem = failure && { reason: "The address space cannot start.", cause: failure.cause };
        this.#starting = undefined;
      });
  }

  #checkState(): Problem | undefined {
    for (const watch of this.#watches) {
      try {
        watch.check();
        if (existsSync(watch.path)) accessSync(watch.path, constants.R_OK | constants.W_OK);
      } catch (error) {
        const reason = `${basename(watch.path)} is lost or cannot be written.`;
        return { reason, cause: `${watch.path}: ${messageOf(error)}.` };
      }
      const damage = watch.findDamage();
      if (damage)
        return { reason: `${basename(watch.path)} is damaged.`, cause: `${watch.path}: ${messageOf(damage)}.` };
    }
    try {
      tryWriting(this.#options.stateDir);
      return undefined;
    } catch (error) {
      return { reason: "The state folder cannot be written: it may be full or read-only.", cause: messageOf(error) };
    }
  }
}

/** A real write, because the free space does not show a quota or a read-only mount. */
export function tryWriting(folder: string): void {
  const path = join(folder, `ready.${randomUUID()}.tmp`);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  try {
    writeFileSync(path, Buffer.alloc(probeBytes), { mode: 0o600 });
  } finally {
    rmSync(path, { force: true });
  }
}
