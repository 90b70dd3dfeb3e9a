import { type CallContext, ServiceError } from "../service.ts";
import type { Key } from "./store.ts";

/**
 * A first-come queue for each variable. Compare-and-swap alone makes `update` correct, but of n calls that read
 * together only one would win each round. Taking turns avoids those retries, and nothing else depends on it.
 */
interface Turns {
  /** Resolves when it is the caller's turn. The turn lasts until `release`, the end of the call or the lease. */
  take(key: Key, caller: CallContext): Promise<void>;
  /** Does nothing if the turn has already passed on. */
  release(key: Key, caller: CallContext): void;
}

interface Place {
  readonly caller: CallContext;
  begin(): void;
  leave(): void;
}

const idOf = ({ pool, name }: Key): string => `${pool}\n${name}`;
const firstOf = (queue: Set<Place> | undefined): Place | undefined => queue?.values().next().value;
const callEnded = (): ServiceError => new ServiceError("HLXV008E The call ended while it waited for a variable.", 12);

export function createTurns(leaseMs = 500): Turns {
  // The first place in a queue has the turn.
  const queues = new Map<string, Set<Place>>();

  return {
    take: (key, caller) =>
      new Promise((resolve, reject) => {
        if (caller.signal.aborted) throw callEnded();
        const id = idOf(key);
        const queue = queues.get(id) ?? new Set();
        let lease: NodeJS.Timeout | undefined;

        const leave = (): void => {
          const hadTurn = firstOf(queue) === place;
          queue.delete(place);
          clearTimeout(lease);
          caller.signal.removeEventListener("abort", leave);
          if (queue.size === 0) queues.delete(id);
          if (hadTurn) firstOf(queue)?.begin();
          else reject(callEnded());
        };
        const begin = (): void => {
          lease = setTimeout(leave, leaseMs);
          resolve();
        };
        const place: Place = { caller, begin, leave };

        queues.set(id, queue.add(place));
        caller.signal.addEventListener("abort", leave);
        if (queue.size === 1) begin();
      }),

    release(key, caller) {
      const first = firstOf(queues.get(idOf(key)));
      if (first?.caller === caller) first.leave();
    },
  };
}
