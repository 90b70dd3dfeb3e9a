import type { IsolateRun } from "./isolate-run.ts";

const tickMs = 20;

function processCpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/**
 * Charges running exits for their CPU, and reports the size of the process. Returns the function that starts it.
 * It stops by itself when there are no runs.
 */
export function createWatchdog(
  runs: ReadonlyMap<number, IsolateRun>,
  reportRss: (megabytes: number) => void,
): () => void {
  let timer: NodeJS.Timeout | undefined;
  let lastMs = 0;
  let lastCpuMs = 0;
  let woken = false;

  function tick(): void {
    const [nowMs, cpuMs] = [performance.now(), processCpuMs()];
    const running = [...runs.values()].filter((run) => run.isRunning);
    const share = Math.min(1, (cpuMs - lastCpuMs) / (nowMs - lastMs) / running.length);
    [lastMs, lastCpuMs] = [nowMs, cpuMs];
    for (const run of running) run.charge(nowMs, share);
    reportRss(Math.round(process.memoryUsage.rss() / 2 ** 20));
    if (runs.size === 0 && !woken) {
      clearInterval(timer);
      timer = undefined;
    }
    woken = false;
  }

  return () => {
    woken = true;
    if (timer) return;
    [lastMs, lastCpuMs] = [performance.now(), processCpuMs()];
    timer = setInterval(tick, tickMs);
  };
}
