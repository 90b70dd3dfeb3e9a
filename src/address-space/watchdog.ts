import type { IsolateRun } from "./isolate-run.ts";

const tickMs = 20;

/**
 * Holds running exits to their limits, and reports the size of the process. Returns the function that starts it.
 * It stops by itself when there are no runs.
 */
export function createWatchdog(
  runs: ReadonlyMap<number, IsolateRun>,
  reportRss: (megabytes: number) => void,
): () => void {
  let timer: NodeJS.Timeout | undefined;
  let woken = false;

  function tick(): void {
    // This also adds their thread time to the total, which other workers read.
    for (const run of [...runs.values()]) if (run.isRunning) run.checkLimits();
    reportRss(Math.round(process.memoryUsage.rss() / 2 ** 20));
    if (runs.size === 0 && !woken) {
      clearInterval(timer);
      timer = undefined;
    }
    woken = false;
  }

  return () => {
    woken = true;
    timer ??= setInterval(tick, tickMs);
  };
}
