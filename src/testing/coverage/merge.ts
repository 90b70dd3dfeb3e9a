import { existsSync, realpathSync } from "node:fs";
import { join, resolve } from "node:path";
import libCoverage, { type CoverageMap } from "istanbul-lib-coverage";
import { messageOf } from "../../common/errors.ts";
import type { Counts } from "../../address-space/protocol.ts";
import { bundleExit, languageOfBundle } from "../../languages/index.ts";
import { configName, loadConfig } from "../../config/load.ts";
import type { Collected } from "./collect.ts";

interface MergeOptions {
  /** Folders that may be projects, besides those whose exits ran. */
  roots: string[];
  wanted(path: string): boolean;
  warn(message: string): void;
}

/** Adds up the runs of all tests. Code of an active exit that never ran gets a count of zero. */
export async function mergeCoverage(collected: Collected[], options: MergeOptions): Promise<CoverageMap> {
  const merged = libCoverage.createCoverageMap();
  async function add({ bundle, runs }: Collected): Promise<void> {
    if (!bundle.files.some((path) => options.wanted(path))) return;
    const toSource = await languageOfBundle(bundle).coverageMapper(bundle);
    for (const [counts, times] of Object.entries(runs)) {
      const files = await toSource(JSON.parse(counts) as Counts, times);
      for (const file of files) if (options.wanted(file.path)) merged.addFileCoverage(file);
    }
  }
  const leaveOut = (error: unknown): void =>
    options.warn(`Coverage leaves out what cannot be loaded: ${messageOf(error)}`);

  async function addZeros(dir: string): Promise<void> {
    const config = loadConfig(dir, { optional: true });
    const active = config.definitions
      .flatMap(({ main, debug }) => [main, debug])
      .flatMap((ref) => (ref?.active ? [ref.path] : []));
    const called = collected.flatMap(({ bundle }) => (bundle.dir === dir ? [resolve(dir, bundle.name)] : []));
    for (const path of new Set([...active, ...called.filter((path) => existsSync(path))])) {
      // A normal bundle omits unused functions, but the report must show them.
      await bundleExit(path, config, { keepUnused: true }).then(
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
