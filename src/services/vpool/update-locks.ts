import { type CallContext, ServiceError } from "../service.ts";
import type { Key } from "./store.ts";

/**
 * A lock for each variable. Compare-and-swap alone makes `update` correct, but of n calls that read
 * together only one would win each round. The locks avoid those retries, and nothing else depends on them.
 */
interface UpdateLocks {
  /** Waits for the lock. The caller holds it until `release`, the end of the call or the lease. */
  take(key: Key, caller: CallContext): Promise<void>;
  /** Does nothing if the caller no longer holds the lock. */
  release(key: Key, caller: CallContext): void;
}

interface Waiter {
  readonly caller: CallContext;
  begin(): void;
  leave(): void;
}

const leaseMs = 500;
const idOf = ({ pool, name }: Key): string => `${pool}\n${name}`;
const firstOf = (queue: Set<Waiter> | undefined): Waiter | undefined => queue?.values().next().value;
const callEnded = (): ServiceError => new ServiceError("HLXV008E The call ended while it waited for a variable.", 12);

export function createUpdateLocks(): UpdateLocks {
  // The first waiter in a queue holds the lock.
  const queues = new Map<string, Set<Waiter>>();

  return {
    take: (key, caller) =>
      new Promise((resolve, reject) => {
        if (caller.signal.aborted) throw callEnded();
        const id = idOf(key);
        const queue = queues.get(id) ?? new Set();
        let lease: NodeJS.Timeout | undefined;

        const leave = (): void => {
          const heldLock = firstOf(queue) === waiter;
          queue.delete(waiter);
          clearTimeout(lease);
          caller.signal.removeEventListener("abort", leave);
          if (queue.size === 0) queues.delete(id);
          if (heldLock) firstOf(queue)?.begin();
          else reject(callEnded());
        };
        const begin = (): void => {
          lease = setTimeout(leave, leaseMs);
          resolve();
        };
        const waiter: Waiter = { caller, begin, leave };

        queues.set(id, queue.add(waiter));
        caller.signal.addEventListener("abort", leave);
        if (queue.size === 1) begin();
      }),

    release(key, caller) {
      const first = firstOf(queues.get(idOf(key)));
      if (first?.caller === caller) first.leave();
    },
  };
}
