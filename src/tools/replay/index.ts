// Runs recorded calls again. It opens no service, state, trace or log, so it changes nothing.
import { isAbsolute, relative, resolve } from "node:path";
import { readPoint, type Point } from "../../areas/points.ts";
import type { CallResult } from "../../areas/result.ts";
import { HllxError } from "../../common/errors.ts";
import { silentLog } from "../../common/log.ts";
import { isOffset } from "../../common/time-zone.ts";
import { outerContext } from "../../services/service.ts";
import type { CallRecord } from "../../trace/record.ts";
import {
  definitionOf,
  definitionsAt,
  withModule,
  type Config,
  type Definition,
  type ModuleRef,
} from "../../config/load.ts";
import { Dispatcher, noTracer, type CallOverrides } from "../../host/dispatch/dispatcher.ts";
import { ExitTable } from "../../host/dispatch/exit-table.ts";
import type { Inspector } from "../../host/supervisor/inspector/index.ts";
import { Supervisor } from "../../host/supervisor/supervisor.ts";
import { optionalAfterRewrite } from "../../languages/index.ts";
import { compareRuns, type Difference } from "./compare.ts";
import { fitToLayout } from "./fit-layout.ts";
import { LiveServices } from "./live.ts";
import { maskReplay, matchingMasked } from "./masked.ts";
import { Playback, type Asked, type Divergence } from "./playback.ts";
import { Rules } from "./rules.ts";

export interface ReplayOptions {
  /** Runs in place of each point's own module. */
  module?: string;
  /** Whether requests that the record lacks go to a copy of the local services. */
  live?: boolean;
  inspector?: Inspector;
  /** Called with the files that a replay depends on, before it runs. */
  onFiles?: (files: string[]) => void;
}

export interface Replay {
  /** Whether both the requests and the result are the recorded ones. */
  same: boolean;
  /** The module that ran. */
  module: string;
  codeChanged: boolean;
  /** The fields of the input that held a placeholder for their value. */
  maskedFields?: string[];
  /** How the layout has changed since the call, where that affects its data. */
  layoutChanges?: string[];
  divergence?: Divergence;
  /** How many requests were not answered by their own recorded reply. */
  answers: Record<Exclude<Asked["answer"], "record">, number>;
  differences: Difference[];
  result: CallResult;
}

export class Replayer {
  readonly #config: Config;
  readonly #options: ReplayOptions;
  /** By point, position and module. */
  readonly #tables = new Map<string, ExitTable>();
  #addressSpace: { timeZone: string; supervisor: Supervisor } | undefined;

  constructor(config: Config, options: ReplayOptions = {}) {
    this.#config = config;
    this.#options = options;
  }

  /** One call at a time. Gives the replay's own record too, and the traced one as it fits today's layout. */
  async replay(traced: CallRecord): Promise<{ replay: Replay; record: CallRecord; recorded: CallRecord }> {
    const point = readPoint(traced.point);
    const { fitted, warnings } = fitToLayout(traced, this.#config.layouts[point.area]);
    // An exit that was given an offset as its zone ran in UTC.
    const recorded = { ...fitted, timeZone: isOffset(fitted.timeZone) ? "UTC" : fitted.timeZone };
    const { userid, origin, subsys, db2Subsys, debug, seed, events, timeZone } = recorded;
    const definition = definitionOf(this.#config, point.name, recorded.module, recorded.position);
    const table = await this.#tableFor(point, this.#moduleFor(point, recorded, definition), definition);
    const codeChanged = (await table.loaded()).some(({ bundle }) => bundle.hash !== recorded.moduleHash);
    const supervisor = await this.#supervisorIn(timeZone);
    const dispatcher = new Dispatcher({ table, supervisor, operations: {}, tracer: noTracer, log: silentLog });

    const rules = await Rules.load();
    const live = this.#options.live ? new LiveServices(this.#config, rules) : undefined;
    // A debugger lifts the time limit, and the wait would then never end.
    const ranOutOfTime = recorded.result.failure?.code === "WALL_LIMIT" && !this.#options.inspector;
    let playback = new Playback([], { rules, ranOutOfTime });
    let record: CallRecord | undefined;
    const overrides: CallOverrides = {
      seed,
      clock: recorded.clock.length > 0 ? recorded.clock : Date.parse(recorded.startedAt),
      // Changed code may need a setting that was added with it.
      settings: (own) => ({ ...(codeChanged ? own : {}), ...recorded.settings }),
      facts: { subsys, db2Subsys, debug },
      operations: () =>
        matchingMasked(events, (playback = new Playback(events, { rules, live, ranOutOfTime })).operations),
      waiting: () => playback.releaseNext(),
      // Copied, because the dispatcher adds to the warnings after a call is recorded.
      record: (made) =>
        (record = { ...made, timeZone, result: { ...made.result, warnings: [...made.result.warnings] } }),
    };
    const { skipReason } = await dispatcher
      .call(point, recorded.input, outerContext({ userid, origin }), overrides)
      .finally(() => live?.close());
    if (!record) throw new HllxError("BAD_INPUT", skipReason ?? `No exit ran at ${point.name}.`);
    const replay = {
      ...summarize(recorded, record, playback),
      ...(warnings.length > 0 && { layoutChanges: warnings }),
    };
    return { ...maskReplay(replay, record, this.#config.trace.mask), recorded };
  }

  async close(): Promise<void> {
    await this.#addressSpace?.supervisor.stop();
  }

  /** An exit that is no longer active is still replayed: it may have been turned off because of this fault. */
  #moduleFor(point: Point, { debug, module }: CallRecord, definition: Definition | undefined): ModuleRef {
    if (this.#options.module !== undefined) {
      return { path: resolve(this.#options.module), active: true, where: "--module" };
    }
    const { dir } = this.#config;
    const ref = debug ? (definition?.debug ?? definition?.main) : (definition?.main ?? definition?.debug);
    if (ref) return { ...ref, active: true };
    const missing =
      definitionsAt(this.#config, point.name).length > 0 ? "The recorded exit is no longer" : "No exit is";
    const where = `${missing} defined for ${point.name}. Name one with --module`;
    // A record may come from anywhere, and must not choose a file outside the project.
    const inside = relative(dir, resolve(dir, module));
    if (inside.startsWith("..") || isAbsolute(inside)) throw new HllxError("BAD_INPUT", `${where}.`);
    return { path: resolve(dir, module), active: true, where };
  }

  async #tableFor(point: Point, main: ModuleRef, like: Definition | undefined): Promise<ExitTable> {
    const key = `${point.name} ${like?.position ?? ""} ${main.path}`;
    let table = this.#tables.get(key);
    if (table) return table;
    const config = withModule(this.#config, point, main, like);
    table = new ExitTable({ ...config, definitions: definitionsAt(config, point.name) }, this.#options.inspector);
    this.#options.onFiles?.([main.path]);
    for (const { bundle } of await table.loadAll()) this.#options.onFiles?.(bundle.files);
    this.#tables.set(key, table);
    return table;
  }

  /** A time zone belongs to a whole address space. */
  async #supervisorIn(timeZone: string): Promise<Supervisor> {
    if (this.#addressSpace?.timeZone !== timeZone) {
      await this.close();
      const { inspector } = this.#options;
      this.#addressSpace = {
        timeZone,
        supervisor: new Supervisor({ workers: 1, timeZone, log: silentLog, inspector }),
      };
    }
    return this.#addressSpace.supervisor;
  }
}

function summarize(recorded: CallRecord, record: CallRecord, playback: Playback): Replay {
  const divergence = playback.divergence(optionalAfterRewrite(recorded.module, record.module));
  const differences = compareRuns(recorded, record);
  const same = !divergence && differences.length === 0;
  const count = (from: Asked["answer"]): number => playback.asked.filter(({ answer }) => answer === from).length;
  // The same requests would have brought the same warnings from the services.
  const warnings = same && recorded.serviceWarnings ? recorded.result.warnings : record.result.warnings;
  return {
    same,
    module: record.module,
    codeChanged: record.moduleHash !== recorded.moduleHash,
    maskedFields: recorded.maskedFields,
    divergence,
    answers: { alike: count("alike"), live: count("live"), none: count("none") },
    differences,
    result: { ...record.result, warnings },
  };
}
