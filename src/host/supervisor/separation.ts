import type { Program } from "../../address-space/protocol.ts";
import type { AddressSpace } from "./address-space.ts";

const maxSpaces = 4;
/** The calls in a row without a crash that bring an exit back. It doubles each time that the exit is set apart. */
const firstTerm = 200;

/** Knows which exits run apart from the others, and keeps an address space for each. */
export class Separation {
  readonly #open: () => AddressSpace;
  readonly #terms = new WeakMap<Program, { calls: number; callsLeft: number }>();
  readonly #spaces = new Map<Program, { space: AddressSpace; users: number }>();

  constructor(open: () => AddressSpace) {
    this.#open = open;
  }

  /** How many more calls must end without a crash. With 0, the exit runs with the others. */
  callsLeft(program: Program): number {
    return this.#terms.get(program)?.callsLeft ?? 0;
  }

  /** Records a crash. Returns true if the exit was not apart before it. */
  crashed(program: Program): boolean {
    const term = this.#terms.get(program);
    const wasApart = term !== undefined && term.callsLeft > 0;
    const calls = wasApart ? term.calls : term ? 2 * term.calls : firstTerm;
    this.#terms.set(program, { calls, callsLeft: calls });
    return !wasApart;
  }

  /** Records a call without a crash. Returns true if that brings the exit back. */
  passed(program: Program): boolean {
    const term = this.#terms.get(program);
    return term !== undefined && term.callsLeft > 0 && --term.callsLeft === 0;
  }

  /** The exit's own address space, to be given back with `release`. Undefined if other exits are using all there are. */
  acquire(program: Program): AddressSpace | undefined {
    let own = this.#spaces.get(program);
    if (!own) {
      if (this.#spaces.size >= maxSpaces) {
        const unused = [...this.#spaces].find(([, { users }]) => users === 0);
        if (!unused) return undefined;
        this.#close(unused[0]);
      }
      this.#spaces.set(program, (own = { space: this.#open(), users: 0 }));
    } else if (!own.space.takesCalls) own.space = this.#open();
    own.users++;
    return own.space;
  }

  release(program: Program): void {
    const own = this.#spaces.get(program);
    if (own && --own.users === 0 && this.callsLeft(program) === 0) this.#close(program);
  }

  /** For a program that will not be started again. */
  forget(program: Program): void {
    this.#terms.delete(program);
    if (this.#spaces.get(program)?.users === 0) this.#close(program);
  }

  #close(program: Program): void {
    this.#spaces.get(program)?.space.retire();
    this.#spaces.delete(program);
  }
}
