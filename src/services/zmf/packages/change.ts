import { whenUnlocked } from "../../../common/database.ts";
import type { Catalog } from "../../datasets/catalog/catalog.ts";
import { CatalogError } from "../../datasets/catalog/errors.ts";
import { openCatalog } from "../../datasets/catalog/index.ts";
import type { HandlerContext } from "../local/handler.ts";
import { Refusal } from "../status.ts";
import { packageStore, type PackageStore } from "./store.ts";

/** Runs `work` as one transaction, and waits for another writer without blocking the host. */
export async function changePackages<T>(context: HandlerContext, work: (store: PackageStore) => T): Promise<T> {
  return whenUnlocked(() => {
    const store = context.use(packageStore);
    return store.transaction(() => work(store));
  });
}

/**
 * One transaction over the packages and the catalogue: if `work` throws, neither changes. They are two files, and the
 * catalogue is committed first, so a crash in between can leave content that no package records, but never the reverse.
 */
export async function changeState<T>(
  context: HandlerContext,
  work: (store: PackageStore, catalog: Catalog) => T,
): Promise<T> {
  try {
    return await changePackages(context, (store) => {
      const catalog = context.use(openCatalog);
      return catalog.transaction(() => work(store, catalog));
    });
  } catch (error) {
    throw error instanceof CatalogError ? new Refusal(error.id, error.message) : error;
  }
}

class CatalogNeeded extends Error {}

/**
 * Like `changeState`, but work that never uses the catalogue neither opens nor locks it. At its first use, through the
 * context that `work` is given, the work is rolled back and run again over both.
 */
export async function changeAsNeeded<T>(context: HandlerContext, work: (context: HandlerContext) => T): Promise<T> {
  const use: HandlerContext["use"] = (open) => {
    if (Object.is(open, openCatalog)) throw new CatalogNeeded();
    return context.use(open);
  };
  try {
    return await changePackages(context, () => work({ ...context, use }));
  } catch (error) {
    if (!(error instanceof CatalogNeeded)) throw error;
    return changeState(context, () => work(context));
  }
}
