// Reads a pool in PostgreSQL from outside a host. None of this can write there.
import { Connections } from "../../common/postgres/connections.ts";
import type { PostgresStore } from "./postgres-store.ts";
import { openSqliteStore } from "./sqlite-store.ts";
import { everything, nothing, type Store } from "./store.ts";
import type { UrlVariable } from "../../common/postgres/settings.ts";

type View = Pick<PostgresStore, "get" | "scan" | "close" | "isUsable">;

const notMadeYet: View = { isUsable: false, get: () => undefined, scan: nothing, close: async () => undefined };

export async function openSharedView(variable: UrlVariable): Promise<View> {
  const { openPostgresView } = await import("./postgres-store.ts");
  return (await openPostgresView(variable)) ?? notMadeYet;
}

/** For a long-lived reader: it survives a restart of the server, and finds a pool that is made later. */
export function openSharedReader(variable: UrlVariable): Pick<Store, "get" | "close"> {
  const views = new Connections(1, () => openSharedView(variable));
  return { get: (key) => views.use((view) => view.get(key)), close: () => views.close() };
}

/** Makes a local pool in `stateDir` from one snapshot of the shared one. */
export async function copySharedPool(variable: UrlVariable, stateDir: string): Promise<void> {
  const copy = openSqliteStore(stateDir);
  let view: View | undefined;
  try {
    const entries = (view = await openSharedView(variable)).scan(everything);
    await copy.transaction(async () => {
      for await (const entry of entries) await copy.set(entry);
    }, true);
  } finally {
    await view?.close();
    await copy.close();
  }
}
