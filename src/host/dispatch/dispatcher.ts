import { randomUUID } from "node:crypto";
import { codePageWarnings } from "../../areas/codec.ts";
import { readData } from "../../areas/data.ts";
import type { AreaData } from "../../areas/layout.ts";
import { unlistedWarning, type Point } from "../../areas/points.ts";
import type { CallResult, Failure, Origin } from "../../areas/result.ts";
import { HllxError } from "../../common/errors.ts";
import { callLimits } from "../../areas/limits.ts";
import type { Log } from "../../common/log.ts";
import type { Allowance, Operations } from "../../services/service.ts";
import { grouped } from "../../common/text.ts";
import type { ClockReadings, Start } from "../../exit/runtime/wire.ts";
import type { Tracer } from "../../trace/index.ts";
import type { CallRecord } from "../../trace/record.ts";
import { Admission } from "./admission.ts";
import { blankResult, conclude } from "./result.ts";
import { Conversation } from "../run/session.ts";
import type { ExitTable, LoadedExit } from "./exit-table.ts";
import { CircuitBreaker, type Blame } from "./circuit-breaker.ts";
import { Statistics } from "./statistics.ts";
import type { Job } from "../supervisor/job.ts";
import type { Supervisor } from "../supervisor/supervisor.ts";
import { retryAfterSeconds } from "./retry-after.ts";

/** What one call runs under, in place of the host's own. The calls that it causes do not inherit them. */
export interface CallOverrides {
  /** Is given the host's operations, and gives those to use. Asked again if a crash makes the call run again. */
  operations?: (own: Operations) => Operations;
  /** Hears each time that the exit can do no more until a request is answered. */
  waiting?: () => void;
  /** 32 hex digits, from which `Math.random` draws. */
  seed?: string;
  /** A fixed time in milliseconds, or readings to give back, of which the last then stays. */
  clock?: number | ClockReadings;
  facts?: Partial<Pick<Start["facts"], "subsys" | "db2Subsys" | "debug">>;
  /** Takes the call's record, and then no trace is written. It is not called when no exit runs. */
  record?(record: CallRecord): void;
}

/** Who is calling an exit. `depth` is the number of exit calls that enclose this one. */
export interface Who {
  userid: string;
  origin: Origin;
  depth: number;
  /** What the enclosing calls have left. An outermost call has none, and is given its own. */
  allowance?: Allowance;
  /** Aborts when whoever caused this call no longer waits for it. */
  outer?: AbortSignal;
  /** Whether HLLX was detached when the call or function began. */
  detached?: boolean;
  conditions?: CallOverrides;
}

export interface DispatchParts {
  table: ExitTable;
  supervisor: Supervisor;
  operations: Operations;
  tracer: Pick<Tracer, "wants" | "write">;
  log: Log;
  /** These two are given where they must outlast the table. */
  statistics?: Statistics;
  admissions?: Admission[];
}

const saysNothingOfExit = /^(?:ADDRESS_SPACE_LOST|ADDRESS_SPACE_UNAVAILABLE|CALLER_ENDED|DETACHED)$/;

type Care = Pick<Job, "alone" | "mayRerun" | "blame">;

function turnAway(exit: LoadedExit, input: AreaData, failure: Omit<Failure, "stack">): CallResult {
  return { ...blankResult(exit.definition.point.name, input), outcome: "failed", failure: { ...failure, stack: "" } };
}

function heldOff(exit: LoadedExit, input: AreaData, retryAfterMs: number): CallResult {
  const advice = `Try again in ${Math.ceil(retryAfterMs / 1000)} s, or mend it and issue RELOAD.`;
  const message = `${exit.bundle.name}: the exit keeps crashing the address space, so it is held off. ${advice}`;
  return turnAway(exit, input, { code: "HELD_OFF", message, retryAfterMs });
}

/** Takes a call from its point to its result: chooses the exit, admits it, runs it, logs it and traces it. */
export class Dispatcher {
  readonly statistics: Statistics;
  readonly #parts: DispatchParts;
  /** One for each depth, so that a call never waits for a place which its own caller holds. */
  readonly #admissions: Admission[];
  readonly #holdOffs = new Map<LoadedExit, CircuitBreaker>();
  readonly #turnedAwayAtMs = new Map<string, number>();

  constructor(parts: DispatchParts) {
    this.#parts = parts;
    this.statistics = parts.statistics ?? new Statistics();
    this.#admissions = parts.admissions ?? [];
  }

  heldOff(): { exit: LoadedExit; waitMs: number }[] {
    return [...this.#holdOffs].flatMap(([exit, { isHeld, waitMs }]) => (isHeld ? [{ exit, waitMs }] : []));
  }

  async call(point: Point, data: unknown, who: Who): Promise<CallResult> {
    const { table, log } = this.#parts;
    const input = readData(table.config.layouts[point.area], data ?? {});
    const chosen = table.choose(point, who.userid, who.origin);
    const result =
      typeof chosen === "string"
        ? { ...blankResult(point.name, input), skipReason: chosen }
        : await this.statistics.count(point.name, async () => this.#admit(await chosen, input, who));
    if (!point.listed) result.warnings.unshift(unlistedWarning(point));
    if (result.failure) {
      if (this.#isRepeat(result.point, result.failure)) return result;
      const { failure, output, trace } = result;
      log.error(
        {
          point: point.name,
          userid: who.userid,
          failure,
          output: output.slice(-20).map((line) => line.slice(0, 1000)),
          trace,
        },
        "HLXE001E An exit failed",
      );
    } else if (result.warnings.length > 0) {
      log.warn({ point: point.name, userid: who.userid, warnings: result.warnings }, "HLXE003W An exit gave warnings");
    }
    return result;
  }

  /** A flood of calls that are turned away gets a line a second, or it would roll the cause out of the log. */
  #isRepeat(point: string, failure: Failure): boolean {
    if (retryAfterSeconds(failure) === undefined) return false;
    const [key, nowMs] = [`${point} ${failure.code}`, performance.now()];
    if (nowMs - (this.#turnedAwayAtMs.get(key) ?? -Infinity) < 1000) return true;
    this.#turnedAwayAtMs.set(key, nowMs);
    return false;
  }

  async #admit(exit: LoadedExit, input: AreaData, who: Who): Promise<CallResult> {
    if (who.detached) {
      const message = "HLLX is detached, so the exit cannot run. The operator command ATTACH starts it again.";
      return turnAway(exit, input, { code: "DETACHED", message });
    }
    let holdOff = this.#holdOffs.get(exit);
    if (!holdOff) this.#holdOffs.set(exit, (holdOff = new CircuitBreaker()));
    if (holdOff.waitMs > 0) return heldOff(exit, input, Math.max(1, holdOff.waitMs));

    const { addressSpace } = this.#parts.table.config;
    const admission = (this.#admissions[who.depth] ??= new Admission(addressSpace));
    const point = exit.definition.point.name;
    if (!(await admission.enter(point))) {
      const message = `${grouped(addressSpace.maxWaiting)} calls are already waiting (addressSpace.maxWaiting). Try again later.`;
      return turnAway(exit, input, { code: "QUEUE_FULL", message });
    }
    try {
      return await this.#watch(exit, input, who, holdOff);
    } finally {
      admission.leave(point);
    }
  }

  /** Runs an admitted call, and tells its exit's hold-off how that went. */
  async #watch(exit: LoadedExit, input: AreaData, who: Who, holdOff: CircuitBreaker): Promise<CallResult> {
    // The exit may have been held off while this call waited.
    const { waitMs } = holdOff;
    if (waitMs > 0) return heldOff(exit, input, waitMs);
    const { log } = this.#parts;
    const point = exit.definition.point.name;
    const trial = holdOff.begin();
    const sayHeld = (): void => log.warn({ point, waitMs: holdOff.waitMs }, "HLXA004W An exit is held off");
    let passed: boolean | undefined;
    const blame = (given: Blame): void => {
      passed = false;
      if (holdOff.isHeld) return;
      holdOff.note(given);
      if (holdOff.waitMs > 0) sayHeld();
    };
    try {
      const result = await this.#run(exit, input, who, { alone: trial, mayRerun: () => !holdOff.isHeld, blame });
      if (!saysNothingOfExit.test(result.failure?.code ?? "")) passed ??= true;
      return result;
    } finally {
      if (trial) {
        holdOff.endTrial(passed);
        if (passed) log.info({ point }, "HLXA005I An exit is no longer held off");
        else if (passed === false) sayHeld();
      } else if (passed) holdOff.note(undefined);
    }
  }

  async #run(exit: LoadedExit, input: AreaData, who: Who, care: Care): Promise<CallResult> {
    const { table, supervisor, operations, tracer, log } = this.#parts;
    const { subsys, db2Subsys, timeZone } = table.config;
    const { definition, debug, layout, bundle, program } = exit;
    const point = definition.point.name;
    const { conditions = {} } = who;
    const facts = { point, userid: who.userid, origin: who.origin, subsys, db2Subsys, debug, ...conditions.facts };
    const seed = conditions.seed ?? randomUUID().replaceAll("-", "");
    const clock: ClockReadings | undefined =
      typeof conditions.clock === "number" ? [[conditions.clock, 1]] : conditions.clock;
    const startText = JSON.stringify({ facts, data: input, seed, clock: clock ?? "live" } satisfies Start);
    if (startText.length > callLimits.messageChars) {
      throw new HllxError("BAD_INPUT", `The data is over the limit of ${grouped(callLimits.messageChars)} characters.`);
    }

    const allowance = who.allowance ?? { functionsLeft: callLimits.nestedFunctions };
    const { allow } = definition;
    const asker = { userid: who.userid, origin: who.origin, point, depth: who.depth + 1, allowance, allow };
    const [startedAtMs, startMs] = [Date.now(), performance.now()];
    const running = supervisor.run({
      ...care,
      program,
      wallMs: definition.limits.wallMs,
      signal: who.outer,
      begin: () =>
        new Conversation({
          startText,
          bundle,
          operations: conditions.operations?.(operations) ?? operations,
          who: asker,
          isRecording: () => recording,
          waiting: conditions.waiting,
          log,
        }),
    });
    // Looked up while the call is already on its way. No post can arrive before this.
    const recording: boolean = conditions.record !== undefined || tracer.wants(point, who.userid);
    const { end, dialogue } = await running;
    const result = conclude(exit, input, end, dialogue);
    result.warnings.push(...codePageWarnings(layout, [input, result.data], table.config.codePage));
    if (!recording) return result;

    const record: CallRecord = {
      startedAt: new Date(startedAtMs).toISOString(),
      elapsedMs: Math.round((performance.now() - startMs) * 100) / 100,
      ...facts,
      module: bundle.name,
      moduleHash: bundle.hash,
      layout,
      input,
      seed,
      timeZone,
      clock: clock ?? dialogue?.clock ?? [],
      events: dialogue?.events ?? [],
      ...(dialogue?.serviceWarnings.length ? { serviceWarnings: dialogue.serviceWarnings } : {}),
      result,
    };
    conditions.record?.(record);
    const trace = conditions.record ? undefined : tracer.write(record);
    return trace ? { ...result, trace } : result;
  }
}
