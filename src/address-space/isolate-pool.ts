import type { Program } from "./protocol.ts";
import type { Debuggee } from "./debuggee.ts";
import { ExitIsolate } from "./isolate.ts";

/** These two bound the memory that a site with many exits holds between calls. */
const maxIdleIsolates = 40;
const maxGarbageMb = 48;

/** A worker that has had no call for this long uses the time to prepare an isolate. */
const idleMs = 1;

/** The idle isolates of one worker, least recently used first. */
export class IsolatePool {
  readonly #isIdle: () => boolean;
  #isolates: ExitIsolate[] = [];
  readonly #idleTimer = setTimeout(() => this.#prepareWhileIdle(), idleMs).unref();
  #releasedAtMs = 0;
  /** Whether the latest call came right after another. */
  #backToBack = false;

  constructor(isIdle: () => boolean) {
    this.#isIdle = isIdle;
  }

  acquire(program: Program, debuggee?: Debuggee): ExitIsolate {
    this.#backToBack = performance.now() - this.#releasedAtMs < 2 * idleMs;
    this.#isolates.at(-1)?.renewEnclave();
    const own = this.#isolates.filter((isolate) => isolate.program === program && !isolate.isDisposed);
    // Under back-to-back calls, two isolates alternate: one makes its next context while the other works.
    const isolate = own.findLast(({ isReady }) => isReady) ?? (own.length >= 2 ? own[0] : undefined);
    if (!isolate) return new ExitIsolate(program, program.debug && debuggee?.probe(program.debug));
    this.#isolates.splice(this.#isolates.indexOf(isolate), 1);
    return isolate;
  }

  /** Takes back an isolate whose call ended normally. A main exit that could leave state never keeps its context. */
  release(isolate: ExitIsolate): void {
    const { subroutine, stateless } = isolate.program;
    if (!subroutine && isolate.probe?.renewable === false) return isolate.dispose();
    // Only the last in the list is ever left without a context.
    this.#isolates.at(-1)?.renewEnclave();
    this.#releasedAtMs = performance.now();
    if (!subroutine && !stateless) {
      isolate.closeEnclave();
      // Making a context now would take a core from the host, just as the result reaches it.
      if (this.#backToBack) isolate.renewEnclave();
      this.#idleTimer.refresh();
    }
    if (this.#isolates.push(isolate) > maxIdleIsolates) this.#isolates.shift()?.dispose();
    this.#limitGarbage();
  }

  drop(program: Program): void {
    for (const isolate of this.#isolates) if (isolate.program === program) isolate.dispose();
    this.#isolates = this.#isolates.filter((isolate) => isolate.program !== program);
  }

  /** Nothing can make an isolate collect its garbage, so the one with the most is replaced. */
  #limitGarbage(): void {
    const older = this.#isolates.slice(0, -1);
    if (older.reduce((sum, { garbageMb }) => sum + garbageMb, 0) <= maxGarbageMb) return;
    const worst = older.reduce((a, b) => (b.garbageMb > a.garbageMb ? b : a));
    worst.dispose();
    this.#isolates[older.indexOf(worst)] = new ExitIsolate(worst.program);
  }

  #prepareWhileIdle(): void {
    const isolate = this.#isolates.at(-1);
    isolate?.renewEnclave();
    const warmUp = (): void => {
      if (this.#isIdle() && isolate === this.#isolates.at(-1)) isolate?.warmUp();
    };
    isolate?.ready.then(warmUp, () => undefined);
  }
}
