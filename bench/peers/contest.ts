// Runs the exits on several runtimes. They take turns in rounds, so that a slow spell falls on all alike.
import { percentile } from "../measure.ts";
import { workloadNames, workloads, type WorkloadName } from "./exits.ts";
import { warmUpMs } from "./pace.ts";

export interface Contestant {
  label: string;
  spacedUs(name: WorkloadName, count: number): Promise<number[]>;
  perSecond(name: WorkloadName, forMs: number): Promise<number>;
  residentMb(): Promise<number>;
}

interface Score {
  medianUs: number;
  p99Us: number;
  perSecond: number;
  residentMb: number;
}

const [rounds, callsInRound, saturatedMs, exitWarmUpMs] = [5, 40, 150, 400];

interface Hooks {
  eachRound?: () => void;
  /** Hears the scores at each exit, in the order of the contestants. */
  judge: (name: WorkloadName, scores: Score[]) => void;
}

/** Prints a table for each exit. */
export async function contest(
  contestants: Contestant[],
  { eachRound, judge }: Hooks,
  names = workloadNames,
): Promise<void> {
  for (const contestant of contestants) await contestant.perSecond("field", warmUpMs);
  for (const name of names) {
    const runs = contestants.map((contestant) => ({ contestant, us: [] as number[], rates: [] as number[] }));
    for (const contestant of contestants) await contestant.perSecond(name, exitWarmUpMs);
    for (let round = 0; round < rounds; round++) {
      for (const { contestant, us, rates } of runs) {
        us.push(...(await contestant.spacedUs(name, callsInRound)));
        rates.push(await contestant.perSecond(name, saturatedMs));
      }
      eachRound?.();
    }
    printRow(workloads[name].label, ["median µs", "99th µs", "calls/s", "MB"]);
    const scores = [];
    for (const { contestant, us, rates } of runs) {
      const score = {
        medianUs: percentile(us, 0.5),
        p99Us: percentile(us, 0.99),
        perSecond: percentile(rates, 0.5),
        residentMb: await contestant.residentMb(),
      };
      scores.push(score);
      const cells = Object.values(score).map((value) => Math.round(value).toLocaleString("en"));
      printRow(`  ${contestant.label}`, cells);
    }
    judge(name, scores);
  }
}

function printRow(label: string, cells: string[]): void {
  console.log(`  ${label.padEnd(38)}${cells.map((cell) => cell.padStart(10)).join("")}`);
}
