import { randomUUID } from "node:crypto";
import { codePageWarnings } from "../../areas/codec.ts";
import { readData } from "../../areas/data.ts";
import type { AreaData } from "../../areas/layout.ts";
import { unlistedWarning, type Point } from "../../areas/points.ts";
import type { CallResult, Failure } from "../../areas/result.ts";
import { HllxError } from "../../common/errors.ts";
import { callLimits } from "../../areas/limits.ts";
import type { Log } from "../../common/log.ts";
import type { CallContext, Operations } from "../../services/service.ts";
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

export const noTracer: DispatchParts["tracer"] = { wants: () => false, write: () => undefined };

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

  async call(point: Point, data: unknown, context: CallContext, overrides: CallOverrides = {}): Promise<CallResult> {
    const { table, log } = this.#parts;
    const input = readData(table.config.layouts[point.area], data ?? {});
    const chosen = table.choose(point, context.userid, context.origin);
    const result =
      typeof chosen === "string"
        ? { ...blankResult(point.name, input), skipReason: chosen }
        : await this.statistics.count(point.name, async () => this.#admit(await chosen, input, context, overrides));
    if (!point.listed) result.warnings.unshift(unlistedWarning(point));
    if (result.failure) {
      if (this.#isRepeat(result.point, result.failure)) return result;
      const { failure, output, trace } = result;
      log.error(
        {
          point: point.name,
          userid: context.userid,
          failure,
          output: output.slice(-20).map((line) => line.slice(0, 1000)),
          trace,
        },
        "HLXE001E An exit failed",
      );
    } else if (result.warnings.length > 0) {
      log.warn(
        { point: point.name, userid: context.userid, warnings: result.warnings },
        "HLXE003W An exit gave warnings",
      );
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

  async #admit(exit: LoadedExit, input: AreaData, context: CallContext, overrides: CallOverrides): Promise<CallResult> {
    if (context.detached) {
      const message = "HLLX is detached, so the exit cannot run. The operator command ATTACH starts it again.";
      return turnAway(exit, input, { code: "DETACHED", message });
    }
    let holdOff = this.#holdOffs.get(exit);
    if (!holdOff) this.#holdOffs.set(exit, (holdOff = new CircuitBreaker()));
    if (holdOff.waitMs > 0) return heldOff(exit, input, Math.max(1, holdOff.waitMs));

    const { addressSpace } = this.#parts.table.config;
    const admission = (this.#admissions[context.depth] ??= new Admission(addressSpace));
    const point = exit.definition.point.name;
    if (!(await admission.enter(point))) {
      const message = `${grouped(addressSpace.maxWaiting)} calls are already waiting (addressSpace.maxWaiting). Try again later.`;
      return turnAway(exit, input, { code: "QUEUE_FULL", message });
    }
    try {
      return await this.#watch(exit, input, context, overrides, holdOff);
    } finally {
      admission.leave(point);
    }
  }

  /** Runs an admitted call, and tells its exit's hold-off how that went. */
  async #watch(
    exit: LoadedExit,
    input: AreaData,
    context: CallContext,
    overrides: CallOverrides,
    holdOff: CircuitBreaker,
  ): Promise<CallResult> {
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
      const result = await this.#run(exit, input, context, overrides, {
        alone: trial,
        mayRerun: () => !holdOff.isHeld,
        blame,
      });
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

  async #run(
    exit: LoadedExit,
    input: AreaData,
    context: CallContext,
    overrides: CallOverrides,
    care: Care,
  ): Promise<CallResult> {
    const { table, supervisor, tracer, log } = this.#parts;
    const operations = context.operations ?? this.#parts.operations;
    const { subsys, db2Subsys, timeZone } = table.config;
    const { definition, debug, layout, bundle, program } = exit;
    const point = definition.point.name;
    const facts = {
      point,
      userid: context.userid,
      origin: context.origin,
      subsys,
      db2Subsys,
      debug,
      ...overrides.facts,
    };
    const seed = overrides.seed ?? randomUUID().replaceAll("-", "");
    const clock: ClockReadings | undefined =
      typeof overrides.clock === "number" ? [[overrides.clock, 1]] : overrides.clock;
    const startText = JSON.stringify({ facts, data: input, seed, clock: clock ?? "live" } satisfies Start);
    if (startText.length > callLimits.messageChars) {
      throw new HllxError("BAD_INPUT", `The data is over the limit of ${grouped(callLimits.messageChars)} characters.`);
    }

    const allowance = context.allowance ?? { functionsLeft: callLimits.nestedFunctions };
    const { allow } = definition;
    const { userid, origin, depth } = context;
    const exitContext = { userid, origin, point, depth: depth + 1, allowance, allow, operations: context.operations };
    const [startedAtMs, startMs] = [Date.now(), performance.now()];
    const running = supervisor.run({
      ...care,
      program,
      wallMs: definition.limits.wallMs,
      signal: context.signal,
      begin: () =>
        new Conversation({
          startText,
          bundle,
          operations: overrides.operations?.(operations) ?? operations,
          context: exitContext,
          isRecording: () => recording,
          waiting: overrides.waiting,
          log,
        }),
    });
    // Looked up while the call is already on its way. No post can arrive before this.
    const recording: boolean = overrides.record !== undefined || tracer.wants(point, context.userid);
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
    overrides.record?.(record);
    const trace = overrides.record ? undefined : tracer.write(record);
    return trace ? { ...result, trace } : result;
  }
}
