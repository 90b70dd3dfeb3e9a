export const checks = {
  answers: "Every call gets exactly one answer",
  outcomes: "Every sound call succeeds, and every runaway fails as it should",
  data: "No call gets another's data",
  writes: "No acknowledged write is lost or doubled",
  reloads: "RELOAD takes effect, or leaves the old exit in force",
  memory: "Memory grows by at most 20% after the first fifth",
  restarts: "A killed host restarts on intact state",
  ends: "A host ends only when told to, and leaves no process behind",
  load: "All the work and the harm that were asked for took place",
};

export type Check = keyof typeof checks;

const examplesKept = 3;

/** What a soak counted, and what it found wrong. */
export class Findings {
  readonly counts: Record<string, number> = {};
  readonly faults: Partial<Record<Check, { count: number; examples: string[] }>> = {};
  /** The checks that had something to look at. */
  readonly judged = new Set<Check>();

  count(name: string): void {
    this.counts[name] = (this.counts[name] ?? 0) + 1;
  }

  /** Gives `holds` back. */
  expect(check: Check, holds: boolean, otherwise: () => string): boolean {
    this.judged.add(check);
    if (holds) return true;
    const fault = (this.faults[check] ??= { count: 0, examples: [] });
    if (++fault.count <= examplesKept) fault.examples.push(otherwise().slice(0, 600));
    return false;
  }
}
