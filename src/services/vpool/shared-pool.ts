import { messageOf } from "../../common/errors.ts";
import type { Log } from "../../common/log.ts";
import { Connections } from "../../common/postgres/connections.ts";
import { ServiceError } from "../service.ts";
import { lockAsHost, notOpen, type Pool, poolClosed, runOn } from "./hosting.ts";
import { poolOperations, type WithStore } from "./operations.ts";
import type { PostgresStore } from "./postgres-store.ts";
import type { UrlVariable } from "../../common/postgres/settings.ts";

/** How often an idle host checks that it still has a connection, and so the lock. The check sends nothing. */
const watchMs = 1000;

/** A host's pool in PostgreSQL. One more connection holds the host lock, and no request starts without it. */
export function openSharedPool(variable: UrlVariable, maxConnections: number, log: Log): Pool {
  let closed = false;
  let whyNotOpen = "";
  let watching: Promise<unknown> | undefined;

  async function open(locks: boolean): Promise<PostgresStore> {
    try {
      const { openPostgresStore } = await import("./postgres-store.ts");
      const store = await openPostgresStore(variable);
      if (locks) await lockAsHost(store, () => closed);
      return store;
    } catch (error) {
      const cause = messageOf(error);
      if (cause !== whyNotOpen && !closed) log.error({ cause }, notOpen);
      whyNotOpen = cause;
      throw new ServiceError(`${notOpen} (PostgreSQL). HLLXMSG has the cause.`, 12);
    }
  }

  const lock = new Connections(1, () => open(true));
  const stores = new Connections(maxConnections, () => open(false));

  async function use<T>(work: (store: PostgresStore) => T | Promise<T>): Promise<T> {
    await lock.use(() => undefined);
    return stores.use((store) => {
      if (whyNotOpen && !lock.isDown && !stores.isDown) {
        log.info({}, "HLXV012I CMNVPOOL is open again");
        whyNotOpen = "";
      }
      return work(store);
    });
  }

  const withStore: WithStore = (work) =>
    use((store) => runOn(store, work, log)).catch((error: unknown) => {
      throw error instanceof ServiceError ? error : poolClosed();
    });

  function watch(): void {
    watching ??= use(() => undefined)
      .catch(() => undefined)
      .finally(() => (watching = undefined));
  }

  watch();
  const timer = setInterval(watch, watchMs).unref();
  return {
    operations: poolOperations(withStore),
    isDown: () => lock.isDown || stores.isDown,
    async close() {
      closed = true;
      clearInterval(timer);
      await Promise.all([stores.close(), lock.close(), watching]);
    },
  };
}
