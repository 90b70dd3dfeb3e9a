import type { Entry } from "../exit/runtime/wire.ts";
import type { Program } from "./protocol.ts";
import type { Debuggee } from "./debuggee.ts";
import { ExitIsolate, type Supervised } from "./isolate.ts";

/** Bounds the memory that a site with many exits holds between calls. */
const maxIdleIsolates = 40;

type Supervise = (isolate: ExitIsolate, kind: Entry) => Promise<Supervised>;

/** The idle isolates of one worker, least recently used first. */
export class IsolatePool {
  readonly #supervise: Supervise;
  #isolates: ExitIsolate[] = [];

  constructor(supervise: Supervise) {
    this.#supervise = supervise;
  }

  acquire(program: Program, debuggee?: Debuggee): ExitIsolate {
    const own = this.#isolates.filter((isolate) => isolate.program === program && !isolate.isDisposed);
    // Under back-to-back calls, two isolates alternate: one is prepared while the other works.
    const isolate = own.findLast(({ isReady }) => isReady) ?? (own.length >= 2 ? own[0] : undefined);
    if (!isolate) return new ExitIsolate(program, program.debug && debuggee?.probe(program.debug));
    this.#isolates.splice(this.#isolates.indexOf(isolate), 1);
    return isolate;
  }

  /** Takes back an isolate whose call ended normally, and prepares it for the next. */
  release(isolate: ExitIsolate): void {
    if (!isolate.program.subroutine && isolate.probe?.renewable === false) return isolate.dispose();
    if (!isolate.sharesContext) isolate.prepare((kind) => this.#supervise(isolate, kind));
    if (this.#isolates.push(isolate) > maxIdleIsolates) this.#isolates.shift()?.dispose();
  }

  drop(program: Program): void {
    for (const isolate of this.#isolates) if (isolate.program === program) isolate.dispose();
    this.#isolates = this.#isolates.filter((isolate) => isolate.program !== program);
  }
}
