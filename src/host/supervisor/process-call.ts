import type { Counts } from "../../address-space/protocol.ts";
import { callLimits } from "../../areas/limits.ts";
import { grouped } from "../../common/text.ts";
import type { ClockReadings, Ending, MessageKind, ServiceReply, Start } from "../../exit/runtime/wire.ts";
import type { ProcessCall, ProcessLimits } from "../../languages/language.ts";
import type { ActiveRun } from "./active-run.ts";

/** Gives a run's listener the same messages for a process as an enclave's runtime would send. */
export class HostedCall implements ProcessCall {
  readonly start: Start;
  readonly limits: ProcessLimits;
  readonly #run: ActiveRun;
  readonly #readings: ClockReadings;
  readonly #waiting = new Map<number, (reply: ServiceReply) => void>();
  #requests = 0;
  #linesLeft: number = callLimits.outputLines;
  #charsLeft: number = callLimits.outputChars;
  #isOver = false;

  constructor(run: ActiveRun, limits: ProcessLimits) {
    this.#run = run;
    this.limits = limits;
    this.start = JSON.parse(run.listener.startText) as Start;
    this.#readings = this.start.clock === "live" ? [] : this.start.clock;
  }

  readonly ask = (operation: string, args: unknown[]): Promise<ServiceReply> =>
    new Promise((resolve) => {
      const id = ++this.#requests;
      const json = JSON.stringify([id, operation, args]);
      if (id > callLimits.serviceCalls) {
        return this.#passed(`the exit made more than ${grouped(callLimits.serviceCalls)} service calls`);
      }
      if (json.length > callLimits.messageChars) {
        return this.#passed(`a service request is over ${grouped(callLimits.messageChars)} characters`);
      }
      this.#waiting.set(id, resolve);
      this.#post("request", json);
      this.#run.idle();
    });

  readonly now = (): number => {
    const [reading] = this.#readings;
    if (reading && --reading[1] <= 0 && this.#readings.length > 1) this.#readings.shift();
    if (reading) return reading[0];
    const timeMs = Date.now();
    this.#post("clock", JSON.stringify([[timeMs, 1]]));
    return timeMs;
  };

  readonly print = (line: string): void => {
    if (this.#linesLeft < 0 || this.#charsLeft < 0) return;
    if (this.#linesLeft-- > 0) this.#post("output", JSON.stringify([line.slice(0, this.#charsLeft)]));
    this.#charsLeft -= line.length;
    if (this.#linesLeft >= 0 && this.#charsLeft >= 0) return;
    const limit = `${grouped(callLimits.outputLines)} lines or ${grouped(callLimits.outputChars)} characters`;
    this.warn(`The output passed its limit of ${limit}; the rest was dropped.`);
  };

  readonly warn = (message: string, stack = ""): void => this.#post("warning", JSON.stringify([message, stack]));

  readonly cover = (counts: Counts): void => this.#run.listener.covered?.(JSON.stringify(counts));

  reply(json: string): void {
    const [id, reply] = JSON.parse(json) as [number, ServiceReply];
    this.#waiting.get(id)?.(reply);
    this.#waiting.delete(id);
  }

  end(ending: Ending): void {
    const json = JSON.stringify(ending);
    if (json.length <= callLimits.messageChars) return this.#post("ending", json);
    const message = `the result is over ${grouped(callLimits.messageChars)} characters, which is the limit.`;
    this.end({ failure: { code: "RESULT_LIMIT", message, stack: "" } });
  }

  /** What the process sent before it was killed is no longer passed on. */
  close(): void {
    this.#isOver = true;
  }

  #passed(limit: string): void {
    this.end({ failure: { code: "SERVICE_LIMIT", message: `${limit}, which is the limit.`, stack: "" } });
    this.#run.cancel();
  }

  #post(kind: MessageKind, json: string): void {
    if (!this.#isOver) this.#run.listener.receive(kind, json, this.#run);
  }
}
