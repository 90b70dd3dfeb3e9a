import type { CallResult, Failure } from "../../areas/result.ts";
import type { Log } from "../../common/log.ts";
import { maskValue, type MaskSource } from "../../trace/mask/index.ts";
import { retryAfterSeconds } from "./retry-after.ts";

/** Logs the calls that need attention, without the credentials that their exits handled. */
export class CallLog {
  readonly #log: Log;
  readonly #maskedNames: readonly string[] | undefined;
  readonly #rejectionLoggedAtMs = new Map<string, number>();

  constructor(log: Log, maskedNames: readonly string[] | undefined) {
    this.#log = log;
    this.#maskedNames = maskedNames;
  }

  /** `runs` has one item for each exit that ran. */
  write(result: CallResult, userid: string, runs: MaskSource[]): void {
    const { point, module, failure, output, warnings, trace, exits } = result;
    if (!failure && !exits && warnings.length === 0) return;
    const mask = <Value>(value: Value): Value => {
      const events = runs.flatMap((run) => run.events ?? []);
      const settings = runs.map((run) => [run.settings, run.input, run.result]);
      return maskValue(value, { layout: runs[0]?.layout, events, settings }, { names: this.#maskedNames });
    };

    for (const exit of exits ?? []) {
      if (!exit.observed) continue;
      const { shortMsg, longMsg } = exit;
      const about = { point, userid, module: exit.module, trace: exit.trace };
      if (exit.outcome === "refused") {
        this.#log.info({ ...about, ...mask({ shortMsg, longMsg }) }, "HLXE005I An observed exit would have refused");
      } else if (exit.failure && !this.#isRepeat(`${point} ${exit.module}`, exit.failure)) {
        this.#log.warn({ ...about, failure: mask(exit.failure) }, "HLXE006W An observed exit failed");
      }
    }
    if (failure) {
      if (this.#isRepeat(point, failure)) return;
      // Masked before it is cut, since a part of a credential would not be recognized.
      const shown = mask({ failure, output });
      const lastLines = shown.output.slice(-20).map((line) => line.slice(0, 1000));
      const details = { point, userid, module, failure: shown.failure, output: lastLines, trace };
      this.#log.error(details, "HLXE001E An exit failed");
    } else if (warnings.length > 0) {
      this.#log.warn({ point, userid, warnings: mask(warnings) }, "HLXE003W An exit gave warnings");
    }
  }

  /** Rejected calls are logged once a second at most, or a flood of them would push the cause out of the log. */
  #isRepeat(source: string, failure: Failure): boolean {
    if (retryAfterSeconds(failure) === undefined) return false;
    const [key, nowMs] = [`${source} ${failure.code}`, performance.now()];
    if (nowMs - (this.#rejectionLoggedAtMs.get(key) ?? -Infinity) < 1000) return true;
    this.#rejectionLoggedAtMs.set(key, nowMs);
    return false;
  }
}
