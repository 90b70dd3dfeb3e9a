import type { Entry } from "../exit/runtime/wire.ts";
import type { Program } from "./protocol.ts";
import type { Debuggee } from "./debuggee.ts";
import { ExitIsolate, type Supervised } from "./isolate.ts";

/** Bounds the memory that a site with many exits holds between calls. */
const maxIdleIsolates = 40;

/** An idle isolate is disposed of once its exit has had this many calls without it. It was made for a burst. */
const maxCallsMissed = 200;

type Supervise = (isolate: ExitIsolate, kind: Entry) => Promise<Supervised>;

/** The idle isolates of one worker, least recently used first. */
export class IsolatePool {
  readonly #supervise: Supervise;
  #isolates: ExitIsolate[] = [];
  readonly #callsMissed = new WeakMap<ExitIsolate, number>();

  constructor(supervise: Supervise) {
    this.#supervise = supervise;
  }

  acquire(program: Program, debuggee?: Debuggee): ExitIsolate {
    const own = this.#isolates.filter((isolate) => isolate.program === program && !isolate.isDisposed);
    // Under back-to-back calls, two isolates alternate: one is prepared while the other works. Waiting for one of
    // those costs less than taking turns among more, which share the processor's caches and are optimized separately.
    const recent = own.slice(-2);
    const isolate = recent.findLast(({ isReady }) => isReady) ?? (recent.length === 2 ? recent[0] : undefined);
    if (!isolate) return new ExitIsolate(program, program.debug && debuggee?.probe(program.debug));
    this.#remove(isolate);
    this.#callsMissed.delete(isolate);
    if (own.length > 2) this.#passOver(own[0] as ExitIsolate);
    return isolate;
  }

  #passOver(isolate: ExitIsolate): void {
    const missed = (this.#callsMissed.get(isolate) ?? 0) + 1;
    this.#callsMissed.set(isolate, missed);
    if (missed < maxCallsMissed) return;
    this.#remove(isolate);
    isolate.dispose();
  }

  #remove(isolate: ExitIsolate): void {
    this.#isolates.splice(this.#isolates.indexOf(isolate), 1);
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
