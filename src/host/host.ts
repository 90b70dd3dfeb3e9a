import { existsSync } from "node:fs";
import { join } from "node:path";
import { readPoint } from "../areas/points.ts";
import type { CallResult } from "../areas/result.ts";
import { HllxError } from "../common/errors.ts";
import type { Log } from "../common/log.ts";
import type { CallContext, Operations } from "../services/service.ts";
import { openTracer } from "../trace/index.ts";
import { shareSetting } from "../trace/state-sharing.ts";
import { openPool } from "../services/vpool/index.ts";
import type { Reply, XmlReply, Zmf } from "../services/zmf/index.ts";
import type { Bundle } from "../languages/javascript/bundle.ts";
import { configName, loadConfig, type Config } from "../config/load.ts";
import { runCreate, type Creation } from "./create-package.ts";
import type { CallOverrides } from "./dispatch/dispatcher.ts";
import { ExitTable } from "./dispatch/exit-table.ts";
import { openGeneration, type Generation } from "./generation.ts";
import { readOrigin, readUserid } from "./identity.ts";
import type { Inspector } from "./supervisor/inspector/index.ts";
import { openLog } from "./log.ts";
import { runCommand } from "./operator/commands.ts";
import { Control } from "./operator/control.ts";
import type { WatchedCaller } from "./service-exits.ts";
import { Statistics, type ExitStatistics } from "./dispatch/statistics.ts";
import { defaultWorkers } from "./supervisor/early-start.ts";
import { Supervisor } from "./supervisor/supervisor.ts";
import { PendingWork } from "../common/pending-work.ts";
import { retryAfterSeconds } from "./dispatch/retry-after.ts";

interface OpenOptions {
  dir?: string;
  /** In place of reading hllx.yaml from `dir`. */
  config?: Config;
  /** Bundles an exit only when it is first called, so that a broken one is in nobody else's way. */
  lazy?: boolean;
  /** Runs every exit under a debugger, with no time limit. For --inspect alone: never for a host that serves others. */
  inspector?: Inspector;
  /** Hears of each module as it is bundled. */
  onBundle?: (bundle: Bundle) => void;
  /** How long DETACH waits for the work under way. */
  detachGraceMs?: number;
}

/** What comes with the reply to a service request. */
interface Remarks {
  warnings: string[];
  /** Present if the exit before the service was turned away, so that nothing was done. */
  retryAfterSeconds?: number;
}

/** The host as our own ways in see it. The package exports only part of this. */
export interface OpenHost {
  /** What is in force. RELOAD replaces it, so read it for each request. */
  readonly config: Config;
  /** HLLXMSG. */
  readonly log: Log;
  /** The services, as exits reach them. */
  readonly operations: Operations;
  call(
    point: string,
    data?: unknown,
    options?: { userid?: string; origin?: string; conditions?: CallOverrides },
  ): Promise<CallResult>;
  sendXml(input: string | Uint8Array, options?: { userid?: string; label?: string }): Promise<XmlReply & Remarks>;
  /** As `sendXml`, for a request that is already tags and their values. */
  sendService(name: string, request: unknown, options?: { userid?: string }): Promise<Reply & Remarks>;
  /** Runs the exits of each panel, and then the service. */
  createPackage(data: unknown, options?: { userid?: string; origin?: string }): Promise<Creation>;
  /** Throws BAD_INPUT for a wrong command; a RELOAD that is refused throws BAD_CONFIG or BAD_EXIT. `userid` is for the log. */
  command(text: string, options?: { userid?: string }): Promise<string[]>;
  /** For each point that has or had an exit. */
  statistics(): ExitStatistics[];
  /** Whether a load balancer should send calls here. `retryAfterSeconds` tells of a single call that was turned away. */
  readiness(): { ready: true } | { ready: false; reason: string };
  close(): Promise<void>;
}

/** Puts a project's parts together. */
export async function openHost(options: OpenOptions): Promise<OpenHost> {
  const config = options.config ?? loadConfig(options.dir ?? ".");
  const { dir, stateDir, traceDir, codePage, timeZone } = config;
  const log = openLog(traceDir);
  // `--module` works in any folder, and one that is no project is not ours to write in.
  const cacheDir = existsSync(join(dir, configName)) ? join(stateDir, "bundles") : undefined;
  const workers = config.addressSpace.workers ?? defaultWorkers;
  const supervisor = new Supervisor({ workers, timeZone, log, inspector: options.inspector });

  const pool = openPool({ stateDir, vpool: config.vpool, log });
  const localTracer = openTracer({ stateDir, traceDir, codePage, sizes: config.trace, log });
  const shared = config.vpool.postgres;
  const tracer = shared ? await shareSetting(localTracer, shared.env, log) : localTracer;
  const statistics = new Statistics();
  const lasting = { supervisor, operations: pool.operations, tracer, log, statistics, admissions: [] };
  const closeStores = async (): Promise<void> => {
    await pool.close();
    await tracer.close();
  };
  let control: Control;
  try {
    control = new Control({
      config,
      makeTable: (next) => new ExitTable(next, options.inspector, options.onBundle, cacheDir),
      makeGeneration: (table) => openGeneration(table, lasting),
      supervisor,
      log,
      detachGraceMs: options.detachGraceMs,
    });
  } catch (error) {
    await closeStores();
    throw error;
  }

  const underWay = new PendingWork();
  let closing: Promise<void> | undefined;

  /** Takes on new work, and makes `close` wait for it. What that work causes is held by its generation. */
  async function track<T>(work: () => Promise<T>): Promise<T> {
    if (closing) throw new HllxError("HOST_CLOSED", "This host has been closed.");
    return underWay.hold(work());
  }

  const begin = <T>(work: (generation: Generation, detached: boolean) => Promise<T>): Promise<T> =>
    track(() => control.begin(work));

  /** Makes a service request that no exit asked for, and gathers its warnings. */
  function fromOutside<T>(
    userid: string | undefined,
    send: (zmf: Zmf, caller: CallContext) => Promise<T>,
  ): Promise<T & Remarks> {
    return begin(async ({ zmf }, detached) => {
      const remarks: Remarks = { warnings: [] };
      const ending = new AbortController();
      const warn = (message: string): void => void remarks.warnings.push(message);
      const { signal } = ending;
      const caller: WatchedCaller = { userid: readUserid(userid), origin: "XML", depth: 0, signal, warn, detached };
      caller.watch = (_input, { point, failure }) => {
        if (failure && point.endsWith("00XM")) remarks.retryAfterSeconds = retryAfterSeconds(failure);
      };
      return { ...(await send(zmf, caller).finally(() => ending.abort())), ...remarks };
    });
  }

  async function close(): Promise<void> {
    await underWay.drained();
    await control.close();
    await supervisor.stop();
    await closeStores();
  }

  const host: OpenHost = {
    get config() {
      return control.current.config;
    },
    log,
    get operations() {
      return control.current.operations;
    },
    call: (point, data, { userid, origin, conditions } = {}) =>
      begin(({ dispatcher }, detached) =>
        dispatcher.call(readPoint(point), data, {
          userid: readUserid(userid),
          origin: readOrigin(origin),
          depth: 0,
          detached,
          conditions,
        }),
      ),
    sendXml: (input, { userid, label } = {}) => fromOutside(userid, (zmf, caller) => zmf.xml(input, caller, label)),
    sendService: (name, request, { userid } = {}) =>
      fromOutside(userid, (zmf, caller) => zmf.call(name, request, caller)),
    createPackage: (data, options = {}) =>
      begin(async ({ table, dispatcher, zmf }, detached) => {
        const who = { userid: readUserid(options.userid), origin: readOrigin(options.origin), depth: 0, detached };
        // An exit that will not bundle should be found before any has run.
        await table.loadAll("PCRE");
        const callExit = (point: string, input: unknown): Promise<CallResult> =>
          dispatcher.call(readPoint(point), input, who);
        return runCreate({ zmf, layouts: table.config.layouts, callExit }, data, who);
      }),
    command: (text, { userid } = {}) =>
      track(() => runCommand(text, { tracer, subsys: host.config.subsys, log, control, userid })),
    statistics: () => statistics.list(host.config.exits.keys()),
    readiness() {
      if (closing) return { ready: false, reason: "The host is ending." };
      if (pool.isDown?.()) return { ready: false, reason: "The variable pool in PostgreSQL is not open." };
      return control.isDetached ? { ready: false, reason: "HLLX is detached." } : { ready: true };
    },
    close: () => (closing ??= close()),
  };

  if (options.lazy) return host;
  try {
    if (config.exits.size > 0) supervisor.warm();
    await control.current.table.loadAll();
    for (const warning of config.warnings) log.warn({ warning }, "HLXE004W hllx.yaml has a warning");
    return host;
  } catch (error) {
    await host.close();
    throw error;
  }
}
