import { whenUnlocked } from "../../../common/database.ts";
import type { Catalog } from "../../datasets/catalog/catalog.ts";
import { openCatalog } from "../../datasets/catalog/index.ts";
import type { HandlerContext } from "../local/handler.ts";
import { packageStore } from "./store.ts";

/** Runs `work` as one transaction, and waits for another writer without blocking the host. */
async function changePackages<T>(context: HandlerContext, work: () => T): Promise<T> {
  return whenUnlocked(() => context.use(packageStore).transaction(work));
}

/**
 * Runs `work` in a transaction of each file: if it throws, neither changes. The catalogue is committed first, so a crash
 * between the two commits leaves the libraries changed and the package as it was.
 */
export function withPackagesAndCatalog<T>(context: HandlerContext, work: (catalog: Catalog) => T): Promise<T> {
  return changePackages(context, () => {
    const catalog = context.use(openCatalog);
    return catalog.transaction(() => work(catalog));
  });
}

class CatalogNeeded extends Error {}

/**
 * Like `withPackagesAndCatalog`, but work that never uses the catalogue neither opens nor locks it. At its first use, through the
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
    return withPackagesAndCatalog(context, () => work(context));
  }
}
