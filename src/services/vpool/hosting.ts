// What a host does with a store of either kind.
import { setTimeout as sleep } from "node:timers/promises";
import { whenUnlocked } from "../../common/database.ts";
import { HllxError, messageOf } from "../../common/errors.ts";
import type { Log } from "../../common/log.ts";
import { type Operations, ServiceError } from "../service.ts";
import type { Store } from "./store.ts";

export interface Pool {
  readonly operations: Operations;
  /** Only a shared pool has this: whether PostgreSQL is out of reach, as of the last second or so. */
  isDown?(): boolean;
  close(): Promise<void>;
}

export const notOpen = "CMNX100E Failed to open CMNVPOOL";
const utilityWaitMs = 2000;
const retryMs = 25;

export const poolClosed = (): ServiceError =>
  new ServiceError("HLXV007E The variable pool failed: the host has closed it.", 12);

/** Waits a moment for a utility to end. Closes the store if it cannot get the lock. */
export async function lockAsHost<T extends Store>(store: T, isClosed: () => boolean): Promise<T> {
  try {
    for (let waitedMs = 0; await store.lock("host"); waitedMs += retryMs) {
      if (isClosed() || waitedMs >= utilityWaitMs) throw new Error("`hllx vpool` is changing the pool.");
      await sleep(retryMs);
    }
    return store;
  } catch (error) {
    await store.close();
    throw error;
  }
}

/** Reports a store's failure as RC 12. */
export async function runOn<T>(store: Store, work: (store: Store) => T | Promise<T>, log: Log): Promise<T> {
  try {
    return await whenUnlocked(() => work(store));
  } catch (error) {
    log.error({ cause: messageOf(error) }, "HLXV007E The variable pool failed");
    // The path of vpool.db is for the log, and not for exits.
    const cause = error instanceof HllxError ? (error.cause ?? error) : error;
    throw new ServiceError(`HLXV007E The variable pool failed: ${messageOf(cause)}.`, 12);
  }
}
