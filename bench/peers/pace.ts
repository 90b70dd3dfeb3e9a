// The two ways of calling: one call at a time with a pause, and as many as will go.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { checkResult, type Workload } from "./exits.ts";
import type { Call } from "./runtimes.ts";

/** The callers that keep a host or a server busy. */
export const callers = 16;

/** V8 needs many thousands of calls to optimize a host. */
export const warmUpMs = 3000;

/** The time of each call, made `pauseMs` after the answer to the last. Each answer is checked, outside its time. */
export async function spacedUs(call: Call, workload: Workload, count: number, pauseMs = 5): Promise<number[]> {
  const samples = [];
  while (samples.length < count) {
    await sleep(pauseMs);
    const startMs = performance.now();
    const result = await call();
    samples.push((performance.now() - startMs) * 1000);
    checkResult(result, workload);
  }
  return samples;
}

/** Calls a second, when each caller calls again as soon as it has its answer. */
export async function saturated(calls: Call[], { expected }: Workload, forMs: number): Promise<number> {
  const startMs = performance.now();
  let count = 0;
  await Promise.all(
    calls.map(async (call) => {
      for (; performance.now() - startMs < forMs; count++) assert.equal((await call()).outcome, expected.outcome);
    }),
  );
  return (count * 1000) / (performance.now() - startMs);
}
