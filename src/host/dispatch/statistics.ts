import type { CallResult, FailureCode } from "../../areas/result.ts";

/** The upper bounds of `ExitStatistics.withinMs`. */
export const timeBoundsMs = [1, 5, 10, 25, 100, 250, 1000, 2500, 10_000] as const;

/** What the exits at one point have done since the host started. RELOAD does not reset it. */
export interface ExitStatistics {
  point: string;
  /** Calls that have ended, including rejected ones. Skipped calls are not counted. */
  calls: number;
  outcomes: { proceed: number; refused: number; failed: number };
  failures: Partial<Record<FailureCode, number>>;
  /** What observed exits would have done, by module. Absent until one has refused or failed. */
  observed?: Record<string, { refused: number; failed: number }>;
  /** Calls that run or wait now. */
  underWay: number;
  /** From a call's arrival to its result, including any time in the queue. */
  totalMs: number;
  maxMs: number;
  /** For each of `timeBoundsMs`, the calls that took no longer: cumulative, as in a Prometheus histogram. */
  withinMs: number[];
}

/** Counts calls by point. The number of points is limited, so its size is too. */
export class Statistics {
  readonly #points = new Map<string, ExitStatistics>();

  /** A copy, which is all zeros for a point that was never called. */
  of(point: string): ExitStatistics {
    return structuredClone(this.#entry(point));
  }

  /** These points and all others that were ever asked for or called, in order of name. */
  list(points: Iterable<string>): ExitStatistics[] {
    return [...new Set([...points, ...this.#points.keys()])].sort().map((point) => this.of(point));
  }

  /** Counts a call as pending until `work` settles, and then by its result. */
  async count(point: string, work: () => Promise<CallResult>): Promise<CallResult> {
    const entry = this.#entry(point);
    const startMs = performance.now();
    entry.underWay++;
    try {
      const result = await work();
      const elapsedMs = performance.now() - startMs;
      entry.calls++;
      if (result.outcome !== "skipped") entry.outcomes[result.outcome]++;
      if (result.failure) entry.failures[result.failure.code] = (entry.failures[result.failure.code] ?? 0) + 1;
      for (const { module, observed, outcome } of result.exits ?? []) {
        if (!observed || (outcome !== "refused" && outcome !== "failed")) continue;
        ((entry.observed ??= {})[module] ??= { refused: 0, failed: 0 })[outcome]++;
      }
      entry.totalMs += elapsedMs;
      entry.maxMs = Math.max(entry.maxMs, elapsedMs);
      timeBoundsMs.forEach((boundMs, index) => {
        if (elapsedMs <= boundMs) (entry.withinMs[index] as number)++;
      });
      return result;
    } finally {
      entry.underWay--;
    }
  }

  #entry(point: string): ExitStatistics {
    let entry = this.#points.get(point);
    if (!entry) {
      const outcomes = { proceed: 0, refused: 0, failed: 0 };
      const withinMs = timeBoundsMs.map(() => 0);
      entry = { point, calls: 0, outcomes, failures: {}, underWay: 0, totalMs: 0, maxMs: 0, withinMs };
      this.#points.set(point, entry);
    }
    return entry;
  }
}
