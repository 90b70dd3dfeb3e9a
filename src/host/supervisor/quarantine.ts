import { Semaphore } from "../../common/semaphore.ts";
import type { AddressSpace } from "./address-space.ts";

const maxSpaces = 4;

/** Address spaces that serve one run at a time, so that a crash affects no other run. */
export class Quarantine {
  readonly #open: () => AddressSpace;
  readonly #permits = new Semaphore(maxSpaces);
  /** Spaces that were released while a run was waiting, and are kept for it. */
  readonly #free: AddressSpace[] = [];

  constructor(open: () => AddressSpace) {
    this.#open = open;
  }

  /** An address space for the caller alone, to be given back with `release`. Undefined if `signal` aborts first. */
  async acquire(signal?: AbortSignal): Promise<AddressSpace | undefined> {
    if (!(await this.#permits.acquire(signal))) return undefined;
    const space = this.#free.shift();
    return space?.takesCalls ? space : this.#open();
  }

  release(space: AddressSpace): void {
    if (this.#permits.waiting > 0) this.#free.push(space);
    else space.retire();
    this.#permits.release();
  }
}
