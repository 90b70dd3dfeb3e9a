import { codePageWarnings } from "../../areas/codec.ts";
import { readData, withoutEmpty } from "../../areas/data.ts";
import type { AreaData } from "../../areas/layout.ts";
import { unlistedWarning, type Point } from "../../areas/points.ts";
import type { CallResult, Failure, FailureCode } from "../../areas/result.ts";
import { HllxError, messageOf } from "../../common/errors.ts";
import { callLimits } from "../../areas/limits.ts";
import type { Log } from "../../common/log.ts";
import { neverAborted, type CallContext, type Operations } from "../../services/service.ts";
import { grouped } from "../../common/text.ts";
import type { ClockReadings, Start } from "../../exit/runtime/wire.ts";
import type { ExitSettings } from "../../config/load.ts";
import type { Tracer } from "../../trace/index.ts";
import type { MaskSource } from "../../trace/mask/index.ts";
import type { CallRecord } from "../../trace/record.ts";
import { Admission } from "./admission.ts";
import { blankResult, conclude, dataWarnings } from "./result.ts";
import { RunSession } from "../run/session.ts";
import { runList, type ListedExit } from "./exit-list.ts";
import { moduleName, type Choice, type ExitTable, type LoadedExit } from "./exit-table.ts";
import { CircuitBreaker } from "./circuit-breaker.ts";
import { Statistics } from "./statistics.ts";
import type { Supervisor } from "../supervisor/supervisor.ts";
import { runWithRetries } from "./retry.ts";
import { newSeed } from "./seed.ts";
import { CallLog } from "./call-log.ts";

/** Replaces the host's own settings for one call. Nested calls do not inherit these. */
export interface CallOverrides {
  /** Takes the host's operations and returns those to use. */
  operations?: (own: Operations) => Operations;
  /** Called each time the exit is blocked on a service request. */
  waiting?: () => void;
  /** See `CallRecord.seed`. */
  seed?: string;
  /** A fixed time in milliseconds, or readings to replay. The last reading then repeats. */
  clock?: number | ClockReadings;
  facts?: Partial<Pick<Start["facts"], "subsys" | "db2Subsys" | "debug">>;
  /** In place of the settings of each exit, given those that it has. */
  settings?: (own: ExitSettings) => ExitSettings;
  /** Takes the record of each exit that runs, and then no trace is written. It is not called when no exit runs. */
  record?(record: CallRecord): void;
}

/** What the exits of one call share. */
interface Call {
  context: CallContext;
  overrides: CallOverrides;
  /** What each exit that has run handled, so that the log can mask it. */
  runs: MaskSource[];
}

export interface DispatchParts {
  table: ExitTable;
  supervisor: Supervisor;
  operations: Operations;
  tracer: Pick<Tracer, "wants"> & { write(record: CallRecord): string | undefined | Promise<string | undefined> };
  log: Log;
  /** Pass these two to keep them across a RELOAD. */
  statistics?: Statistics;
  admissions?: Admission[];
}

export const noTracer: DispatchParts["tracer"] = { wants: () => false, write: () => undefined };

/** Failures that do not show whether the exit can run without a crash. */
const inconclusive = new Set<FailureCode | undefined>([
  "ADDRESS_SPACE_LOST",
  "ADDRESS_SPACE_UNAVAILABLE",
  "CALLER_ENDED",
  "DETACHED",
]);

function reject(exit: LoadedExit, input: AreaData, failure: Omit<Failure, "stack">): CallResult {
  return { ...blankResult(exit.definition.point.name, input), outcome: "failed", failure: { ...failure, stack: "" } };
}

function heldOff(exit: LoadedExit, input: AreaData, retryAfterMs: number): CallResult {
  const advice = `Try again in ${Math.ceil(retryAfterMs / 1000)} s, or fix it and issue RELOAD.`;
  const message = `${exit.bundle.name}: the exit keeps crashing the address space, so it is held off. ${advice}`;
  return reject(exit, input, { code: "HELD_OFF", message, retryAfterMs });
}

/** Takes a call from its point to its result: chooses the exit, admits it, runs it, logs it and traces it. */
export class Dispatcher {
  readonly statistics: Statistics;
  readonly #parts: DispatchParts;
  /** One for each depth, so that a call never waits for a slot that its own caller holds. */
  readonly #admissions: Admission[];
  readonly #breakers = new Map<LoadedExit, CircuitBreaker>();
  readonly #callLog: CallLog;

  constructor(parts: DispatchParts) {
    this.#parts = parts;
    this.#callLog = new CallLog(parts.log, parts.table.config.trace.mask);
    this.statistics = parts.statistics ?? new Statistics();
    this.#admissions = parts.admissions ?? [];
  }

  heldOff(): { exit: LoadedExit; waitMs: number }[] {
    return [...this.#breakers].flatMap(([exit, { isOpen, waitMs }]) => (isOpen ? [{ exit, waitMs }] : []));
  }

  /** The exits that run apart from the others, and how many calls without a crash will end that. */
  apart(): { exit: LoadedExit; callsLeft: number }[] {
    return [...this.#breakers.keys()]
      .map((exit) => ({ exit, callsLeft: this.#parts.supervisor.callsApart(exit.program) }))
      .filter(({ callsLeft }) => callsLeft > 0);
  }

  async call(point: Point, data: unknown, context: CallContext, overrides: CallOverrides = {}): Promise<CallResult> {
    const { table } = this.#parts;
    const call: Call = { context, overrides, runs: [] };
    const layout = table.config.layouts[point.area];
    const input = readData(layout, data ?? {});
    const chosen = table.select(point, context.userid, context.origin);
    const result =
      typeof chosen === "string"
        ? { ...blankResult(point.name, input), skipReason: chosen }
        : await this.statistics.count(point.name, () => this.#callExits(point, chosen, input, call));
    result.warnings.unshift(...dataWarnings(layout, input, result));
    if (!point.listed) result.warnings.unshift(unlistedWarning(point));
    this.#callLog.write(result, context.userid, call.runs);
    return result;
  }

  async #callExits(point: Point, chosen: Choice[], input: AreaData, call: Call): Promise<CallResult> {
    const { table } = this.#parts;
    const [first] = chosen;
    if (first && first.definition.position === undefined && !first.definition.observe) {
      return this.#admit(await table.load(first.definition, first.ref), input, call);
    }
    // Exits may have effects, so one that will not bundle is found before any has run.
    const loading = chosen.map(async ({ definition, ref }): Promise<ListedExit> => {
      const named = { module: moduleName(table.config, ref), observed: definition.observe };
      try {
        const exit = await table.load(definition, ref);
        return { ...named, run: (data) => this.#admit(exit, data, call) };
      } catch (error) {
        if (!definition.observe) throw error;
        const failure: Failure = { code: "BAD_MODULE", message: messageOf(error), stack: "" };
        return {
          ...named,
          run: (data) => Promise.resolve({ ...blankResult(point.name, data), outcome: "failed", failure }),
        };
      }
    });
    return runList(point.name, input, await Promise.all(loading));
  }

  async #admit(exit: LoadedExit, input: AreaData, call: Call): Promise<CallResult> {
    const { context } = call;
    if (context.detached) {
      const message = "HLLX is detached, so the exit cannot run. The operator command ATTACH starts it again.";
      return reject(exit, input, { code: "DETACHED", message });
    }
    let breaker = this.#breakers.get(exit);
    if (!breaker) this.#breakers.set(exit, (breaker = new CircuitBreaker()));
    if (breaker.waitMs > 0) return heldOff(exit, input, Math.max(1, breaker.waitMs));

    const { addressSpace } = this.#parts.table.config;
    const admission = (this.#admissions[context.depth] ??= new Admission(addressSpace));
    const point = exit.definition.point.name;
    // The exit after a service must run, since the change has been made.
    const gone =
      context.depth === 0 && call.runs.length === 0 && !point.endsWith("01XM") ? context.client?.gone : undefined;
    if (!(await admission.enter(point, gone))) {
      if (gone?.aborted) {
        const message = "The client went away while the call waited, so the exit did not run.";
        return reject(exit, input, { code: "CALLER_ENDED", message });
      }
      const message = `${grouped(addressSpace.maxWaiting)} calls are already waiting (addressSpace.maxWaiting). Try again later.`;
      return reject(exit, input, { code: "QUEUE_FULL", message });
    }
    try {
      return await this.#runWithBreaker(exit, input, call, breaker);
    } finally {
      admission.leave(point);
    }
  }

  /** Runs an admitted call, and reports the outcome to its exit's circuit breaker. */
  async #runWithBreaker(exit: LoadedExit, input: AreaData, call: Call, breaker: CircuitBreaker): Promise<CallResult> {
    // The exit may have been held off while this call waited.
    const { waitMs } = breaker;
    if (waitMs > 0) return heldOff(exit, input, waitMs);
    const { log } = this.#parts;
    const point = exit.definition.point.name;
    const trial = breaker.begin();
    const logOpened = (): void => log.warn({ point, waitMs: breaker.waitMs }, "HLXA004W An exit is held off");
    let passed: boolean | undefined;
    try {
      const { result, crashed } = await this.#run(exit, input, call);
      if (crashed) passed = false;
      else if (!inconclusive.has(result.failure?.code)) passed = true;
      if (passed !== undefined && !breaker.isOpen) {
        breaker.record(crashed);
        if (breaker.waitMs > 0) logOpened();
      }
      return result;
    } finally {
      if (trial) {
        breaker.endTrial(passed);
        if (passed) log.info({ point }, "HLXA005I An exit is no longer held off");
        else if (passed === false) logOpened();
      }
    }
  }

  async #run(exit: LoadedExit, input: AreaData, call: Call): Promise<{ result: CallResult; crashed: boolean }> {
    const { table, supervisor, tracer, log } = this.#parts;
    const { context, overrides } = call;
    const operations = context.operations ?? this.#parts.operations;
    const { subsys, db2Subsys, timeZone, environment } = table.config;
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
    const seed = overrides.seed ?? newSeed();
    const clock: ClockReadings | undefined =
      typeof overrides.clock === "number" ? [[overrides.clock, 1]] : overrides.clock;
    const given = overrides.settings?.(definition.settings) ?? definition.settings;
    const settings = Object.keys(given).length > 0 ? given : undefined;
    const data = withoutEmpty(input);
    const startText = JSON.stringify({ facts, data, settings, seed, clock: clock ?? "live" } satisfies Start);
    if (startText.length > callLimits.messageChars) {
      throw new HllxError("BAD_INPUT", `The data is over the limit of ${grouped(callLimits.messageChars)} characters.`);
    }

    const allowance = context.allowance ?? { functionsLeft: callLimits.nestedFunctions };
    const { allow } = definition;
    const { userid, origin, depth, client } = context;
    const exitContext = {
      userid,
      origin,
      point,
      depth: depth + 1,
      allowance,
      allow,
      client,
      operations: context.operations,
    };
    const [startedAtMs, startMs] = [Date.now(), performance.now()];
    let recording = overrides.record ? true : undefined;
    const isRecording = (): boolean => (recording ??= tracer.wants(point, userid, startMs));
    const request = {
      point,
      program,
      wallMs: definition.limits.wallMs,
      signal: context.signal === neverAborted ? undefined : context.signal,
      createSession: () =>
        new RunSession({
          startText,
          bundle,
          operations: overrides.operations?.(operations) ?? operations,
          context: exitContext,
          isRecording,
          waiting: overrides.waiting,
          log,
        }),
    };
    const running = runWithRetries(supervisor, request);
    // Looked up while the exit runs, so that the calls of one turn of the event loop share one reading of the setting.
    setImmediate(isRecording);
    const { end, session, crashed = false } = await running;
    const result = conclude(exit, input, end, session);
    result.warnings.push(...codePageWarnings(layout, [input, result.data], table.config.codePage));
    call.runs.push({ layout, input, settings, events: session?.events, result });
    if (!isRecording()) return { result, crashed };

    const record: CallRecord = {
      startedAt: new Date(startedAtMs).toISOString(),
      elapsedMs: Math.round((performance.now() - startMs) * 100) / 100,
      ...facts,
      module: bundle.name,
      moduleHash: bundle.hash,
      ...(definition.position !== undefined && { position: definition.position }),
      ...(definition.observe && { observed: true }),
      ...(environment !== undefined && { environment }),
      ...(settings && { settings }),
      layout,
      input,
      seed,
      timeZone,
      clock: clock ?? session?.clock ?? [],
      events: session?.events ?? [],
      ...(session?.serviceWarnings.length ? { serviceWarnings: session.serviceWarnings } : {}),
      result,
    };
    overrides.record?.(record);
    const trace = overrides.record ? undefined : await tracer.write(record);
    return { result: trace ? { ...result, trace } : result, crashed };
  }
}
