// The part that runs in a test worker.
import type { Bundle } from "../../languages/javascript/bundle.ts";
import { coverageFeed, type CoveredRun } from "../../host/supervisor/inspector/coverage-feed.ts";

/** The runs of one bundle. Most tests take the same few ways through an exit, so like runs are only counted. */
export interface Collected {
  bundle: Bundle;
  runs: Record<string, number>;
}

// Not a variable of this module, which vitest may load anew between starting and taking.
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
