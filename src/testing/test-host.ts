import { join } from "node:path";
import { expect } from "vitest";
import { readPoint } from "../areas/points.ts";
import type { CallResult } from "../areas/result.ts";
import { HllxError } from "../common/errors.ts";
import { silentLog } from "../common/log.ts";
import { callLimits } from "../areas/limits.ts";
import { ServiceError, type Allowance, type CallContext, type Operations } from "../services/service.ts";
import { createDataSets } from "../exit/datasets.ts";
import type { Ask } from "../exit/ask.ts";
import { createSql } from "../exit/sql.ts";
import { createVariablePool } from "../exit/vpool.ts";
import { createZmf } from "../exit/zmf.ts";
import { configName } from "../config/load.ts";
import { Dispatcher, type CallOverrides, type Who } from "../host/dispatch/dispatcher.ts";
import type { ExitTable } from "../host/dispatch/exit-table.ts";
import { readOrigin, readUserid } from "../host/identity.ts";
import { serviceExits } from "../host/service-exits.ts";
import type { CallEvent } from "../trace/record.ts";
import { supervisorFor } from "./address-spaces.ts";
import { readClock, readSeed, readTimeZone } from "./conditions.ts";
import { Databases } from "./databases.ts";
import { withDefaults } from "./defaults.ts";
import { operationNames } from "./operation-names.ts";
import { findProject, projectIn } from "./project.ts";
import { openServices } from "./services.ts";
import { Stubs, type Rule } from "./stubs.ts";
import { TestTable } from "./test-table.ts";
import type { ServiceRequest, TestCallOptions, TestHost, TestHostOptions } from "./types.ts";
import { dependOn } from "./watch.ts";

/** What has happened under one request of the test's, in the exits that it caused too. */
interface Errand extends Allowance {
  /** Errors that are the test's to hear of. An exit could catch them, and the test would pass by accident. */
  faults: unknown[];
  stubsUsed: Rule[];
}

const noTracer = { wants: () => false, write: () => undefined };

function requestsIn(events: readonly CallEvent[]): ServiceRequest[] {
  const requests = new Map<number, ServiceRequest>();
  for (const event of events) {
    if (event.kind === "request") requests.set(event.id, { operation: event.operation, args: event.args });
    else if (event.kind === "reply") Object.assign(requests.get(event.id) ?? {}, event.reply);
  }
  return [...requests.values()];
}

async function onErrand<T>(work: (errand: Errand) => Promise<T>): Promise<T> {
  if ("clock" in setTimeout || "clock" in setImmediate) {
    const advice = "To fix the exit's clock, give testHost the option now.";
    throw new HllxError(
      "BAD_INPUT",
      `Fake timers would stop the host's time limits, and never reach an exit. ${advice}`,
    );
  }
  const errand: Errand = { functionsLeft: callLimits.nestedFunctions, faults: [], stubsUsed: [] };
  const value = await work(errand);
  if (errand.faults.length === 0) return value;
  const [fault] = errand.faults;
  // From here the stack leads to the test's own line.
  if (fault instanceof HllxError) Error.captureStackTrace(fault);
  throw fault;
}

export function openTestHost(options: TestHostOptions): TestHost {
  const { testPath } = expect.getState();
  const dir = findProject(options.dir, testPath);
  dependOn(testPath, () => [join(dir, configName)]);
  const project = projectIn(dir);
  const { config } = project;
  const timeZone = options.timeZone === undefined ? config.timeZone : readTimeZone(options.timeZone);
  const supervisor = supervisorFor(timeZone);
  const seed = readSeed(options.seed);
  let clock = readClock(options.now);
  const now = (): number => clock?.[0]?.[0] ?? Date.now();
  const userid = readUserid(options.userid ?? "TESTER");

  const stubs = new Stubs();
  const services = openServices({
    config,
    timeZone,
    now,
    site: project.siteWith(options.site, testPath),
    databases: new Databases(config.sql, options.databases),
    exits: serviceExits(config.layouts, (point, data, who) => dispatch(project.table, point, data, who)),
  });

  async function serve(name: string, args: readonly unknown[], caller: CallContext): Promise<unknown> {
    const errand = caller.allowance as Errand;
    try {
      const rule = stubs.take(name, args);
      if (!rule) return await services.run(name, args, caller);
      errand.stubsUsed.push(rule);
      return await services.runStubbed(name, args, caller, () => rule.answer(args, caller));
    } catch (error) {
      if (!(error instanceof ServiceError)) errand.faults.push(error);
      throw error;
    }
  }

  const operations: Operations = Object.fromEntries(
    operationNames.map((name) => [
      name,
      { changes: (args) => services.changes(name, args), run: (args, caller) => serve(name, args, caller) },
    ]),
  );

  const tables = new Map<ExitTable, TestTable>();

  function dispatch(
    shared: ExitTable,
    point: string,
    data: unknown,
    who: Who,
    more?: CallOverrides,
  ): Promise<CallResult> {
    const table = tables.get(shared) ?? new TestTable(shared, supervisor, testPath);
    tables.set(shared, table);
    const dispatcher = new Dispatcher({ table, supervisor, operations, tracer: noTracer, log: silentLog });
    return dispatcher.call(readPoint(point), data, { ...who, conditions: { seed, clock, ...more } });
  }

  const call = (name: string, data: unknown, given: TestCallOptions = {}): Promise<unknown> =>
    onErrand(async (errand) => {
      const point = readPoint(name);
      const input = given.defaults === false ? data : withDefaults(point, config.layouts[point.area], data, now());
      const table = given.module === undefined ? project.table : project.tableWith(point, given.module);
      const origin = readOrigin(given.origin ?? options.origin);
      const who = { userid: readUserid(given.userid ?? userid), origin, depth: 0, allowance: errand };
      let requests: ServiceRequest[] = [];
      const result = await dispatch(table, point.name, input, who, {
        record: ({ events }) => void (requests = requestsIn(events)),
        // A call is run again when another test's exit brings the address space down.
        operations(own) {
          for (const rule of errand.stubsUsed.splice(0)) rule.isUsed = false;
          return own;
        },
      });
      return { ...result, requests };
    });

  const sources = Object.keys(config.sql);
  const allow = { datasets: { read: [], write: ["*"] }, sql: { read: [], write: sources }, http: [] };
  const ask: Ask = (operation, ...args) =>
    onErrand((allowance) => {
      const ending = new AbortController();
      const caller = {
        userid,
        origin: "XML",
        depth: 0,
        allowance,
        allow,
        signal: ending.signal,
        warn: () => undefined,
      };
      // As JSON, which is how an exit's arguments arrive.
      return services
        .run(operation, JSON.parse(JSON.stringify(args)) as unknown[], caller)
        .finally(() => ending.abort());
    });

  return {
    call: call as TestHost["call"],
    stub: (name: string, ...patterns: unknown[]) => stubs.add(false, name, patterns) as never,
    stubOnce: (name: string, ...patterns: unknown[]) => stubs.add(true, name, patterns) as never,
    setTime: (time) => void (clock = readClock(time)),
    vpool: createVariablePool(ask),
    datasets: createDataSets(ask),
    zmf: createZmf(ask),
    sql: createSql(ask),
  };
}
