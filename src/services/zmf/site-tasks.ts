// The slow work on a large site file, which site-loader.ts runs in a worker thread.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { Declarations } from "../datasets/catalog/declarations.ts";
import { catalogFile, openCatalog } from "../datasets/catalog/index.ts";
import { digestOf, packagesFile, PackageStore } from "./packages/store.ts";
import { CachedSite, cachePath, sha256, writeCache, type CacheOptions } from "./site-cache.ts";
import type { Sections } from "./site-sections.ts";
import { readSiteBytes, siteFromBytes, type Synced } from "./site.ts";

interface SyncOptions extends CacheOptions {
  /** The path of the site's copy, or the sections of a site that has none. */
  source: string | Sections;
  withPackages: boolean;
}

/** Checks the file, writes its copy, and gives the copy's path if it could be written. Throws BAD_CONFIG. */
export function cacheSite(options: CacheOptions): string | undefined {
  const bytes = readSiteBytes(options.site, options);
  const site = siteFromBytes(bytes, options.site, options);
  const path = cachePath(sha256(bytes), options);
  return unlessItFails(() => {
    writeCache(path, site);
    return path;
  });
}

/** Brings the stored packages and data sets up to date. It creates no store that would be empty. */
export function syncSite({ source, withPackages, ...options }: SyncOptions): { synced?: Synced; warnings: string[] } {
  const sections = typeof source === "string" ? CachedSite.open(source)?.sections : source;
  const warnings: string[] = [];
  if (!sections) return { warnings };
  const exists = (name: string): boolean => existsSync(join(options.stateDir, name));
  const packages = unlessItFails(() => {
    if (!withPackages || (sections.packages.length === 0 && !exists(packagesFile))) return undefined;
    const store = new PackageStore(options.stateDir);
    try {
      for (const warning of store.seed(sections.packages)) warnings.push(warning);
    } finally {
      store.close();
    }
    return digestOf(sections.packages);
  });
  const datasets = unlessItFails(() => {
    if (Object.keys(sections.datasets).length === 0 && !exists(catalogFile)) return undefined;
    const fingerprint = new Declarations(sections.datasets, options).fingerprint();
    openCatalog({ ...options, codePage: options.codePage ?? "1047" }, { sections }).close();
    return fingerprint;
  });
  return { synced: { packages, datasets }, warnings };
}

/** What fails here is tried again on the host's thread, which reports the cause to the request that needs it. */
function unlessItFails<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
