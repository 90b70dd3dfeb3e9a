// How a host gets its site. A small file is read at once; a large one is read by a worker thread, when it has changed.
import { accessSync, constants, mkdirSync } from "node:fs";
import { stat } from "node:fs/promises";
import { resolve } from "node:path";
import { hasLostDatabase } from "../../common/database-files.ts";
import { HllxError, messageOf } from "../../common/errors.ts";
import { inWorker } from "../../common/in-worker.ts";
import type { Log } from "../../common/log.ts";
import { Declarations } from "../datasets/catalog/declarations.ts";
import { logSeedWarnings } from "./packages/store.ts";
import { CachedSite, cacheFolder, cachePath, type CacheOptions } from "./site-cache.ts";
import { siteDigest } from "./site-digest.ts";
import type { cacheSite, syncSite } from "./site-tasks.ts";
import { maxSiteBytes, readSite, siteLabel, type Site, type SiteOptions } from "./site.ts";

/** Up to this size, reading takes less time than starting a thread. */
export const maxSmallBytes = 100_000;

const tasks = "services/zmf/site-tasks";

export interface LoadedSite extends Site {
  /**
   * Brings the stored packages and data sets up to date in a worker thread, if that may be slow. It never fails: what
   * it leaves undone is done, or reported, on first use.
   */
  syncStores(options: { withPackages: boolean; log: Log }): Promise<void>;
  close(): void;
}

/** Throws BAD_CONFIG if the site file is wrong. */
export async function loadSite(
  path: string | undefined,
  { dir, codePage, stateDir }: SiteOptions & { stateDir: string },
): Promise<LoadedSite> {
  const options = path === undefined ? undefined : { site: path, dir, codePage, stateDir };
  const cached = options && (await openCached(options));
  const site = cached ?? readSite(path, { dir, codePage });
  const synced = { packages: cached?.packagesDigest };
  return {
    rows: (table) => site.rows(table),
    untypedLists: site.untypedLists,
    sections: site.sections,
    warnings: site.warnings,
    synced,
    datasetsOutline: cached?.datasetsOutline,
    async syncStores({ withPackages, log }) {
      if (!options || hasLostDatabase(stateDir) || !(cached ?? (await namesLargeFiles(site, options)))) return;
      const source = cached?.path ?? site.sections;
      const syncing = inWorker<typeof syncSite>(tasks, "syncSite", { ...options, source, withPackages });
      const done = await syncing.catch(() => undefined);
      Object.assign(synced, done?.synced);
      logSeedWarnings(done?.warnings ?? [], log);
    },
    close: () => cached?.close(),
  };
}

/** 0 for a file that cannot be read, since reading it reports why. */
async function sizeOf(path: string): Promise<number> {
  const stats = await stat(path).catch(() => undefined);
  return stats?.isFile() ? stats.size : 0;
}

async function namesLargeFiles({ sections }: Site, options: CacheOptions): Promise<boolean> {
  let size = 0;
  try {
    for (const file of new Declarations(sections.datasets, options).files()) {
      size += await sizeOf(file);
      if (size > maxSmallBytes) return true;
    }
  } catch (error) {
    // A folder that cannot be listed is reported when the data sets are first used.
    if (!(error instanceof HllxError)) throw error;
  }
  return false;
}

/** Gives nothing if the file is to be read on this thread: it is small or refused unread, or no copy can be stored. */
async function openCached(options: CacheOptions): Promise<CachedSite | undefined> {
  const size = await sizeOf(resolve(options.dir, options.site));
  if (size <= maxSmallBytes || size > maxSiteBytes) return undefined;
  try {
    const known = CachedSite.open(cachePath(await siteDigest(options), options));
    if (known) return known;
    mkdirSync(cacheFolder(options.stateDir), { recursive: true, mode: 0o700 });
    accessSync(cacheFolder(options.stateDir), constants.W_OK);
  } catch {
    return undefined;
  }
  const path = await inWorker<typeof cacheSite>(tasks, "cacheSite", options).catch((cause: unknown) => {
    if (cause instanceof HllxError) throw cause;
    const message = `${siteLabel(options.site, options)}: it could not be read: ${messageOf(cause)}.`;
    throw new HllxError("BAD_CONFIG", message, { cause });
  });
  return path === undefined ? undefined : CachedSite.open(path);
}
