import type { Program } from "./protocol.ts";
import type { Debuggee } from "./debuggee.ts";
import { Enclave } from "./enclave.ts";

/** These two bound the memory that a site with many exits holds between calls. */
const maxSpares = 40;
const maxLitterMb = 48;

/** A worker that has had no call for this long has time to spare. */
const lullMs = 1;

/** The enclaves of one worker that serve no call now, longest unused first. */
export class Spares {
  readonly #isIdle: () => boolean;
  #enclaves: Enclave[] = [];
  readonly #lull = setTimeout(() => this.#useLull(), lullMs).unref();
  #givenAtMs = 0;
  /** Whether the latest call came on the heels of another. */
  #hurried = false;

  constructor(isIdle: () => boolean) {
    this.#isIdle = isIdle;
  }

  take(program: Program, debuggee?: Debuggee): Enclave {
    this.#hurried = performance.now() - this.#givenAtMs < 2 * lullMs;
    this.#enclaves.at(-1)?.renew();
    const own = this.#enclaves.filter((enclave) => enclave.program === program && !enclave.isDisposed);
    // Two take turns under back-to-back calls: one makes its next context while the other works.
    const enclave = own.findLast(({ isReady }) => isReady) ?? (own.length >= 2 ? own[0] : undefined);
    if (!enclave) return new Enclave(program, program.debug && debuggee?.probe(program.debug));
    this.#enclaves.splice(this.#enclaves.indexOf(enclave), 1);
    return enclave;
  }

  /** Takes back an enclave whose call ended normally. A main exit that could leave state never keeps its context. */
  give(enclave: Enclave): void {
    const { subroutine, stateless } = enclave.program;
    if (!subroutine && enclave.probe?.renewable === false) return enclave.dispose();
    // Only the last in the list is ever left without a context.
    this.#enclaves.at(-1)?.renew();
    this.#givenAtMs = performance.now();
    if (!subroutine && !stateless) {
      enclave.vacate();
      // Making a context now would take a core from the host, just as the answer reaches it.
      if (this.#hurried) enclave.renew();
      this.#lull.refresh();
    }
    if (this.#enclaves.push(enclave) > maxSpares) this.#enclaves.shift()?.dispose();
    this.#tidy();
  }

  drop(program: Program): void {
    for (const enclave of this.#enclaves) if (enclave.program === program) enclave.dispose();
    this.#enclaves = this.#enclaves.filter((enclave) => enclave.program !== program);
  }

  /** Nothing can make an isolate collect its garbage, so the one with the most gives way to a new one. */
  #tidy(): void {
    const older = this.#enclaves.slice(0, -1);
    if (older.reduce((sum, { litterMb }) => sum + litterMb, 0) <= maxLitterMb) return;
    const worst = older.reduce((a, b) => (b.litterMb > a.litterMb ? b : a));
    worst.dispose();
    this.#enclaves[older.indexOf(worst)] = new Enclave(worst.program);
  }

  #useLull(): void {
    const enclave = this.#enclaves.at(-1);
    enclave?.renew();
    const rehearse = (): void => {
      if (this.#isIdle() && enclave === this.#enclaves.at(-1)) enclave?.rehearse();
    };
    enclave?.ready.then(rehearse, () => undefined);
  }
}
