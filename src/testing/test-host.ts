import { join } from "node:path";
import { expect } from "vitest";
import { readPoint } from "../areas/points.ts";
import type { CallResult } from "../areas/result.ts";
import { HllxError } from "../common/errors.ts";
import { silentLog } from "../common/log.ts";
import { inMemory } from "../common/database.ts";
import { allServices } from "../languages/index.ts";
import { allowSchema, OpenServices, serviceNameOf, settingsOf } from "../services/index.ts";
import type { Zmf } from "../services/zmf/index.ts";
import type { OpenZmf } from "../services/zmf/service.ts";
import { outerContext, ServiceError } from "../services/service.ts";
import type { CallContext, OpenService, Operation, Operations, TestDouble, TestProject } from "../services/service.ts";
import { exchangesOf } from "../tools/replay/exchanges.ts";
import { createDataSets } from "../exit/datasets.ts";
import type { Ask } from "../exit/ask.ts";
import { createSql } from "../exit/sql.ts";
import { createVariablePool } from "../exit/vpool.ts";
import { createZmf } from "../exit/zmf.ts";
import { configName, type ExitSettings } from "../config/load.ts";
import { Dispatcher, noTracer, type CallOverrides } from "../host/dispatch/dispatcher.ts";
import type { ExitTable } from "../host/dispatch/exit-table.ts";
import { readOrigin, readUserid } from "../host/identity.ts";
import { serviceExits } from "../host/service-exits.ts";
import type { CallEvent, CallRecord } from "../trace/record.ts";
import { supervisorFor } from "./address-spaces.ts";
import { defaultTime, readClock, readSeed, readTimeZone } from "./conditions.ts";
import { isTracing, writeTrace } from "./debugging.ts";
import { withDefaults } from "./defaults.ts";
import { describeRequest } from "./describe.ts";
import type { FunctionName, FunctionResult, ServiceRequest } from "./function-types.ts";
import { runNamed } from "./functions.ts";
import { runLife } from "./life.ts";
import { findProject, projectIn } from "./project.ts";
import { Stubs } from "./stubs.ts";
import { TestTable } from "./test-table.ts";
import type { TestCallOptions, TestHost, TestHostOptions, TestRunOptions } from "./types.ts";
import { dependOn } from "./watch.ts";

function requestsIn(events: readonly CallEvent[]): ServiceRequest[] {
  return exchangesOf(events).map(({ operation, args, reply }) => ({ operation, args: [...args], ...reply }));
}

function refuseFakeTimers(): void {
  if (!("clock" in setTimeout || "clock" in setImmediate)) return;
  const advice = "To fix the exit's clock, give testHost the option now.";
  throw new HllxError("BAD_INPUT", `Fake timers would stop the host's time limits, and never reach an exit. ${advice}`);
}

function stubNeeded(...[request, { target, stubArgs, alternative }]: Parameters<TestProject["stubNeeded"]>): HllxError {
  const stub = [request.operation, ...request.args.slice(0, stubArgs)].map((arg) => JSON.stringify(arg)).join(", ");
  return new HllxError(
    "BAD_INPUT",
    `No stub fits ${describeRequest(request)}, and a test reaches no real ${target}. ` +
      `Add host.stub(${stub}).returns(…)${alternative ? `, or ${alternative}` : ""}.`,
  );
}

export function openTestHost(options: TestHostOptions): TestHost {
  const { testPath } = expect.getState();
  const dir = findProject(options.dir, testPath);
  dependOn(testPath, () => [join(dir, configName), join(dir, ".env")]);
  const project = projectIn(dir, options.environment);
  const { config } = project;
  const timeZone = options.timeZone === undefined ? config.timeZone : readTimeZone(options.timeZone);
  const supervisor = supervisorFor(timeZone);
  const seed = readSeed(options.seed);
  let clock = readClock(options.now ?? (config.version >= 2 ? defaultTime : undefined));
  const now = (): number => clock?.[0]?.[0] ?? Date.now();
  const userid = readUserid(options.userid ?? "TESTER");

  const stubs = new Stubs();
  const { codePage, security } = config;
  const testProject = {
    ...{ dir, stateDir: inMemory, codePage, timeZone, security, log: silentLog, now, stubNeeded },
    variable: config.variable,
    refusesUnknownServices: config.version >= 2,
    site: project.siteWith(options.site, testPath),
    databases: options.databases,
    exits: serviceExits(config.layouts, (point, data, context) => dispatch(project.table, point, data, context)),
  };
  const services = new OpenServices<OpenService & TestDouble>(allServices, (each, service) => {
    const parts = [{ ...testProject, service }, settingsOf(each, config)] as const;
    return each.openForTest?.(...parts) ?? each.open(...parts);
  });

  /** Throws any error that is not a service's refusal. An exit could catch it, and the test would pass by accident. */
  async function inScope<T>(work: (operations: Operations) => Promise<T>): Promise<T> {
    refuseFakeTimers();
    const errors: unknown[] = [];
    const stubbable = (operation: string, own: Operation): Operation => ({
      async run(args, context) {
        try {
          const rule = stubs.take(operation, args);
          if (!rule) return await own.run(args, context);
          const turn = rule.uses - 1;
          const answer = (): unknown => rule.answer(args, context, turn);
          const service = services.get(serviceNameOf(operation));
          return await (service.runStubbed ? service.runStubbed({ operation, args }, context, answer) : answer());
        } catch (error) {
          if (!(error instanceof ServiceError)) errors.push(error);
          throw error;
        }
      },
    });
    const entries = Object.entries(services.operations).map(([name, own]) => [name, stubbable(name, own)] as const);
    const value = await work(Object.fromEntries(entries));
    if (errors.length === 0) return value;
    const [error] = errors;
    // A stack that is captured here includes the test's own line.
    if (error instanceof HllxError) Error.captureStackTrace(error);
    throw error;
  }

  const settingsWith =
    (given?: ExitSettings) =>
    (own: ExitSettings): ExitSettings => ({ ...own, ...options.settings, ...given });
  /** What a call passes on to the exits that it causes, which know it by its operations. */
  const overridesOf = new WeakMap<Operations, CallOverrides>();
  const tables = new Map<ExitTable, TestTable>();

  function dispatch(
    shared: ExitTable,
    point: string,
    data: unknown,
    context: CallContext,
    overrides?: CallOverrides,
  ): Promise<CallResult> {
    const table = tables.get(shared) ?? new TestTable(shared, supervisor, testPath);
    tables.set(shared, table);
    const dispatcher = new Dispatcher({ table, supervisor, operations: {}, tracer: noTracer, log: silentLog });
    const ofCall = context.operations && overridesOf.get(context.operations);
    return dispatcher.call(readPoint(point), data, context, {
      seed,
      clock,
      settings: settingsWith(),
      ...ofCall,
      ...overrides,
    });
  }

  /** Runs `work` for a caller. `onRecord` gets the record of each exit that it causes, and so does the trace. */
  function asCaller<T extends object>(
    given: TestRunOptions,
    work: (context: CallContext, keep?: (record: CallRecord) => void) => Promise<T>,
    onRecord?: (record: CallRecord) => void,
  ): Promise<T> {
    return inScope(async (operations) => {
      const origin = readOrigin(given.origin ?? options.origin);
      const context = outerContext({ userid: readUserid(given.userid ?? userid), origin, operations });
      const records: CallRecord[] = [];
      const keep = isTracing() ? (record: CallRecord): void => void records.push(record) : undefined;
      const record = onRecord ? (each: CallRecord): void => [keep, onRecord].forEach((use) => use?.(each)) : keep;
      overridesOf.set(operations, { settings: settingsWith(given.settings), record });
      const result = await work(context, keep);
      const trace = keep && records.length > 0 && (await writeTrace(config, records));
      return { ...result, ...(trace && { trace }) };
    });
  }

  const call = (name: string, data: unknown, given: TestCallOptions = {}): Promise<unknown> =>
    asCaller(given, async (context, keep) => {
      const point = readPoint(name);
      const input = given.defaults === false ? data : withDefaults(point, config.layouts[point.area], data, now());
      const table = given.module === undefined ? project.table : project.tableWith(point, given.module);
      const requests: ServiceRequest[] = [];
      const result = await dispatch(table, point.name, input, context, {
        record(record) {
          keep?.(record);
          requests.push(...requestsIn(record.events));
        },
      });
      return { ...result, requests };
    });

  const zmf = (): Zmf => (services.get("zmf") as OpenZmf & TestDouble).zmf();

  async function run(name: FunctionName, request?: object, given: TestRunOptions = {}): Promise<FunctionResult> {
    const requests: ServiceRequest[] = [];
    const result = await asCaller(
      given,
      (context) => runNamed({ zmf: zmf(), layouts: config.layouts, context }, name, request),
      (record) => requests.push(...requestsIn(record.events)),
    );
    return { ...result, requests };
  }

  const allow = services.all.reduce((all, { testGrants }) => ({ ...all, ...testGrants }), allowSchema.parse({}));
  /** The requests that `work` makes count as those of one call, which ends with it. */
  async function asOneCall<T>(work: (ask: Ask) => Promise<T>): Promise<T> {
    const ending = new AbortController();
    try {
      return await work((operation, ...args) =>
        inScope(async (operations) => {
          const context = outerContext({ userid, origin: "XML", allow, operations, signal: ending.signal });
          // As JSON, which is how an exit's arguments arrive.
          return await services.operations[operation]?.run(JSON.parse(JSON.stringify(args)) as unknown[], context);
        }),
      );
    } finally {
      ending.abort();
    }
  }
  const ask: Ask = (...request) => asOneCall((own) => own(...request));

  return {
    call: call as TestHost["call"],
    run: run as TestHost["run"],
    runLife: (life = {}, given = {}) =>
      asCaller(given, (context) =>
        runLife({ zmf: zmf(), context, run: (name, request) => run(name, request, given) }, life),
      ),
    stub: (name: string, ...patterns: unknown[]) => stubs.add(false, name, patterns) as never,
    stubOnce: (name: string, ...patterns: unknown[]) => stubs.add(true, name, patterns) as never,
    setTime: (time) => void (clock = readClock(time)),
    vpool: createVariablePool(ask),
    datasets: createDataSets(ask),
    zmf: createZmf(ask),
    sql: {
      ...createSql(ask),
      transaction: (source, work) => asOneCall((own) => createSql(own).transaction(source, work)),
    },
  };
}
