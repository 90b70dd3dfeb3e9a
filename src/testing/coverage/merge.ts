import { existsSync, realpathSync } from "node:fs";
import { join, resolve } from "node:path";
import libCoverage, { type CoverageMap } from "istanbul-lib-coverage";
import { messageOf } from "../../common/errors.ts";
import type { Counts } from "../../address-space/protocol.ts";
import { bundleExit } from "../../languages/javascript/bundle.ts";
import { configName, loadConfig } from "../../config/load.ts";
import type { Collected } from "./collect.ts";
import { sourceMapper } from "./to-source.ts";

interface MergeOptions {
  /** Folders that may be projects, besides those whose exits ran. */
  roots: string[];
  wanted(path: string): boolean;
  warn(message: string): void;
}

/** Adds up the runs of all tests, over a count of zero for all the code of every active exit. */
export async function mergeCoverage(collected: Collected[], options: MergeOptions): Promise<CoverageMap> {
  const merged = libCoverage.createCoverageMap();
  async function add({ bundle, runs }: Collected): Promise<void> {
    if (!bundle.files.some((path) => options.wanted(path))) return;
    const toSource = sourceMapper(bundle);
    for (const [counts, times] of Object.entries(runs)) {
      const files = await toSource(JSON.parse(counts) as Counts, times);
      for (const file of files) if (options.wanted(file.path)) merged.addFileCoverage(file);
    }
  }
  const leaveOut = (error: unknown): void =>
    options.warn(`Coverage leaves out what cannot be loaded: ${messageOf(error)}`);

  async function addZeros(dir: string): Promise<void> {
    const { exits, codePage, rexx } = loadConfig(dir, { optional: true });
    const active = [...exits.values()]
      .flatMap(({ main, debug }) => [main, debug])
      .flatMap((row) => (row?.active ? [row.path] : []));
    const called = collected.flatMap(({ bundle }) => (bundle.dir === dir ? [resolve(dir, bundle.name)] : []));
    for (const path of new Set([...active, ...called.filter((path) => existsSync(path))])) {
      // The bundle that runs lacks the functions that nothing calls, and those are just what the report should show.
      await bundleExit(dir, path, { codePage, library: rexx.library, keepUnused: true }).then(
        (bundle) => add({ bundle, runs: { "[]": 1 } }),
        leaveOut,
      );
    }
  }

  const roots = options.roots.filter((root) => existsSync(join(root, configName))).map((root) => realpathSync(root));
  for (const dir of new Set([...roots, ...collected.map(({ bundle }) => bundle.dir)])) {
    if (existsSync(dir)) await addZeros(dir).catch(leaveOut);
  }
  for (const each of byBundle(collected)) await add(each);
  return merged;
}

/** Each test file reports its own copy of a bundle, and mapping is the slow step. */
function byBundle(collected: Collected[]): Collected[] {
  const groups = Map.groupBy(collected, ({ bundle }) => `${bundle.dir}\0${bundle.hash}\0${bundle.sourceMap}`);
  return [...groups.values()].map((group) => {
    const runs: Collected["runs"] = {};
    for (const [counts, times] of group.flatMap((each) => Object.entries(each.runs)))
      runs[counts] = (runs[counts] ?? 0) + times;
    return { bundle: (group[0] as Collected).bundle, runs };
  });
}
