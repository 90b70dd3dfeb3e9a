import type { Profiler } from "node:inspector";
import type ivm from "isolated-vm";
import { maxMessageChars, moduleFileName, type Counts } from "./protocol.ts";
import { Session, type Probe } from "./probe.ts";

/** An exit that is inside a V8 builtin never answers. This is well within the host's wait for a cancel. */
const answerTimeoutMs = 300;

/** Counts how often each block of an exit runs. */
export class Counter implements Probe {
  readonly isolate: ivm.Isolate;
  readonly ready: Promise<unknown>;
  /** While it counts, V8 keeps every context alive, and they would add up to the exit's memory limit. */
  readonly renewable = false;
  readonly #session: Session;

  constructor(isolate: ivm.Isolate) {
    this.isolate = isolate;
    this.#session = new Session(isolate);
    void this.#session.ask("Profiler.enable");
    this.ready = this.#session.ask("Profiler.startPreciseCoverage", { callCount: true, detailed: true });
  }

  async takeCounts(running: boolean): Promise<string | undefined> {
    const taken = await new Promise((resolve) => {
      void this.#session.ask("Profiler.takePreciseCoverage").then(resolve);
      if (running) setTimeout(resolve, answerTimeoutMs);
    });
    const scripts = (taken as Profiler.TakePreciseCoverageReturnType | undefined)?.result;
    const counts: Counts | undefined = scripts
      ?.find(({ url }) => url === moduleFileName)
      ?.functions.map(({ ranges }) => ranges.map((range) => [range.startOffset, range.endOffset, range.count]));
    const json = counts && JSON.stringify(counts);
    return json && json.length <= maxMessageChars ? json : undefined;
  }

  release(): void {
    if (this.isolate.isDisposed) return;
    this.#session.dispose();
    // The session closes on the isolate's thread. Wait for that before disposing of the isolate.
    this.isolate
      .getHeapStatistics()
      .then(() => this.isolate.dispose())
      .catch(() => undefined);
  }
}
