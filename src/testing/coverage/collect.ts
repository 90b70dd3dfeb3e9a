// The part that runs in a test worker.
import type { Bundle } from "../../languages/language.ts";
import { coverageFeed, type CoveredRun } from "../../host/supervisor/inspector/coverage-feed.ts";

/** The runs of one bundle. Many runs have equal counts, so each set of counts is stored once, with its number of runs. */
export interface Collected {
  bundle: Bundle;
  runs: Record<string, number>;
}

// Global, because vitest may reload this module between startCollecting and takeCollected.
const key = Symbol.for("hllx.coverage");
const shared = globalThis as { [key]?: Map<Bundle, Collected> };

export function startCollecting(): void {
  if (shared[key]) return;
  const collected = (shared[key] = new Map<Bundle, Collected>());
  coverageFeed.subscribe((message) => {
    const { bundle, counts } = message as CoveredRun;
    const runs = collected.get(bundle)?.runs ?? {};
    runs[counts] = (runs[counts] ?? 0) + 1;
    collected.set(bundle, { bundle, runs });
  });
}

export function takeCollected(): Collected[] {
  const taken = [...(shared[key]?.values() ?? [])];
  shared[key]?.clear();
  return taken;
}
