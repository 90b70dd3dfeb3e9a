import { whenUnlocked } from "../../common/database.ts";
import { messageOf } from "../../common/errors.ts";
import type { Log } from "../../common/log.ts";
import { ServiceError } from "../service.ts";
import { lockAsHost, notOpen, type Pool, poolClosed, runOn } from "./hosting.ts";
import { poolOperations, type WithStore } from "./operations.ts";
import type { PoolSettings } from "./settings.ts";
import { openSharedPool } from "./shared-pool.ts";
import { openSqliteStore } from "./sqlite-store.ts";
import type { Store } from "./store.ts";

export type { Pool };

/** Never throws: exits that do not use the pool must run without it. A failed open is tried again. */
export function openPool({ stateDir, vpool, log }: { stateDir: string; vpool?: PoolSettings; log: Log }): Pool {
  return vpool?.postgres ? openSharedPool(vpool.postgres.env, vpool.connections, log) : openLocalPool(stateDir, log);
}

function openLocalPool(stateDir: string, log: Log): Pool {
  let store: Store | undefined;
  let opening: Promise<void> | undefined;
  let whyNotOpen = "";
  let closed = false;

  const openLocked = async (): Promise<Store> =>
    lockAsHost(await whenUnlocked(() => openSqliteStore(stateDir)), () => closed);

  function noteFailure(error: unknown): void {
    const cause = messageOf(error);
    if (cause !== whyNotOpen) log.error({ cause }, notOpen);
    whyNotOpen = cause;
  }

  const open = (): Promise<void> =>
    (opening ??= openLocked()
      .then((opened) => void (store = opened), noteFailure)
      .finally(() => (opening = undefined)));

  const withStore: WithStore = async (work) => {
    if (opening) await opening;
    if (!store && !closed) await open();
    if (closed) throw poolClosed();
    // The cause names a path on the host, which is for the log and not for exits.
    if (!store) throw new ServiceError(`${notOpen} (vpool.db). HLLXMSG has the cause.`, 12);
    return runOn(store, work, log);
  };

  void open();
  return {
    operations: poolOperations(withStore),
    async close() {
      if (closed) return;
      closed = true;
      await opening;
      await store?.close();
    },
  };
}
