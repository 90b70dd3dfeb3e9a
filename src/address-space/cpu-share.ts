// isolated-vm's prebuilt binaries give as an isolate's CPU time how long it has had a thread, by the clock. On a busy
// machine a thread mostly waits for a core, and that should slow an exit down, not fail it. So an exit is charged only
// the share of its thread time that, over all the isolates of the process, was CPU time.

/** Runs that start within this time share one sample. */
const sampleMs = 20;

export interface CpuSample {
  atMs: number;
  cpuMs: number;
  threadMs: number;
}

/** The thread time of every isolate of the process, in microseconds. All workers add to it. */
let total: BigInt64Array = new BigInt64Array(1);
let latest: CpuSample | undefined;
const busy = new Set<ThreadTime>();

export function useThreadTimeTotal(shared: BigInt64Array): void {
  total = shared;
}

/** Adds one isolate's thread time to the total. */
export class ThreadTime {
  readonly #isolate: { readonly cpuTime: bigint };
  #ns = 0n;
  #pending = 0;

  constructor(isolate: { readonly cpuTime: bigint }) {
    this.#isolate = isolate;
  }

  /** All of the isolate's thread time, or the last reading if it has been disposed of. */
  read(): number {
    try {
      const ns = this.#isolate.cpuTime;
      if (this.#pending > 0) Atomics.add(total, 0, (ns - this.#ns) / 1000n);
      this.#ns = ns;
    } catch {
      // Its own thread may dispose of it at any moment.
    }
    return Number(this.#ns) / 1e6;
  }

  /** Counts the isolate's time until `work` has settled. */
  during(work: Promise<unknown>): void {
    if (this.#pending++ === 0) busy.add(this);
    work.then(this.#onSettled, this.#onSettled);
  }

  readonly #onSettled = (): void => {
    this.read();
    if (--this.#pending === 0) busy.delete(this);
  };
}

function sample(): CpuSample {
  for (const time of busy) time.read();
  // The worker's own thread makes isolates and passes messages. No exit runs on it.
  const [own, all] = [process.threadCpuUsage(), process.cpuUsage()];
  const cpuMs = (all.user + all.system - own.user - own.system) / 1000;
  return (latest = { atMs: performance.now(), cpuMs, threadMs: Number(Atomics.load(total, 0)) / 1000 });
}

export function recentSample(): CpuSample {
  return latest && performance.now() - latest.atMs < sampleMs ? latest : sample();
}

/** The share of thread time since `start` that was CPU time, from 0 to 1. */
export function cpuShareSince(start: CpuSample): number {
  const now = sample();
  const [cpuMs, threadMs] = [Math.max(0, now.cpuMs - start.cpuMs), now.threadMs - start.threadMs];
  return cpuMs < threadMs ? cpuMs / threadMs : 1;
}
