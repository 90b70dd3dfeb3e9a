import { whenUnlocked } from "../../../common/database.ts";
import type { HandlerContext } from "../local/handler.ts";
import { packageStore, type PackageStore } from "./store.ts";

/** Runs `work` as one transaction, and waits for another writer without blocking the host. */
export async function changePackages<T>(context: HandlerContext, work: (store: PackageStore) => T): Promise<T> {
  return whenUnlocked(() => {
    const store = context.use(packageStore);
    return store.transaction(() => work(store));
  });
}
