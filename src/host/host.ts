import { readPoint } from "../areas/points.ts";
import type { CallResult } from "../areas/result.ts";
import { whenUnlocked } from "../common/database.ts";
import { HllxError } from "../common/errors.ts";
import type { Log } from "../common/log.ts";
import { neverAborted, outerContext, type CallContext, type Client, type Operations } from "../services/service.ts";
import { openTracer, type Tracer } from "../trace/index.ts";
import { shareSetting } from "../trace/state-sharing.ts";
import { pointsCalledBy, type FunctionFacts } from "../services/zmf/functions/function.ts";
import type { Reply, XmlReply, Zmf } from "../services/zmf/index.ts";
import type { Bundle } from "../languages/language.ts";
import { definedPoints, loadConfig, type Config } from "../config/load.ts";
import { runCreate, type Creation } from "./create-package.ts";
import type { CallOverrides, DispatchParts } from "./dispatch/dispatcher.ts";
import { ExitTable } from "./dispatch/exit-table.ts";
import { openGeneration, openServices, type Generation } from "./generation.ts";
import { readOrigin, readUserid } from "./identity.ts";
import type { Inspector } from "./supervisor/inspector/index.ts";
import { openLog } from "./log.ts";
import { runCommand } from "./operator/commands.ts";
import { Control } from "./operator/control.ts";
import { tryModules } from "./operator/next-table.ts";
import { Readiness } from "./readiness.ts";
import { runWithExits, type FunctionRun } from "./run-function.ts";
import { Statistics, type ExitStatistics } from "./dispatch/statistics.ts";
import { defaultWorkers } from "./supervisor/early-start.ts";
import { Supervisor } from "./supervisor/supervisor.ts";
import { PendingWork } from "../common/pending-work.ts";
import { retryCallAfterSeconds } from "./dispatch/retry-after.ts";

interface OpenOptions {
  dir?: string;
  /** One of the `environments` of hllx.yaml. Defaults to the variable HLLX_ENV. */
  environment?: string;
  /** In place of reading hllx.yaml from `dir`. */
  config?: Config;
  /** Bundles an exit only when it is first called, so that a broken one does not affect the others. */
  lazy?: boolean;
  /** Runs every exit under a debugger, with no time limit. For --inspect alone: never for a host that serves others. */
  inspector?: Inspector;
  /** Called for each module when it is bundled. */
  onBundle?: (bundle: Bundle) => void;
  /** Traces every call of this host, whatever HLXTRACE says. */
  traceAll?: boolean;
  /** How long DETACH waits for the work under way. */
  detachGraceMs?: number;
}

/** What comes with the reply to a service request. */
interface ReplyNotes {
  warnings: string[];
  /** Present if the exit before the service was rejected as busy or held off, so that nothing was done. */
  retryAfterSeconds?: number;
}

interface Caller {
  userid?: string;
  /** Given by the server. */
  client?: Client;
}

/** The host as the command and the server see it. The package exports only part of this. */
export interface OpenHost {
  /** The current configuration. RELOAD replaces it, so read it for each request. */
  readonly config: Config;
  /** HLLXMSG. */
  readonly log: Log;
  /** The services, as exits reach them. */
  readonly operations: Operations;
  call(
    point: string,
    data?: unknown,
    options?: Caller & { origin?: string; overrides?: CallOverrides },
  ): Promise<CallResult>;
  sendXml(input: string | Uint8Array, options?: Caller & { label?: string }): Promise<XmlReply & ReplyNotes>;
  /** As `sendXml`, for a request that is already tags and their values. */
  sendService(name: string, request: unknown, options?: Caller): Promise<Reply & ReplyNotes>;
  /** Runs the exits of each panel, and then the service. */
  createPackage(data: unknown, options?: { userid?: string; origin?: string }): Promise<Creation>;
  /** Runs a function of a package's life with the exits of its panels, and reports what each exit did. */
  runFunction(
    definition: FunctionFacts,
    request: unknown,
    options?: { userid?: string; origin?: string },
  ): Promise<FunctionRun>;
  /** Throws BAD_INPUT for a wrong command; a RELOAD that is refused throws BAD_CONFIG or BAD_EXIT. `userid` is for the log. */
  command(text: string, options?: { userid?: string; onWarning?: () => void }): Promise<string[]>;
  /** Runs the top level of each active module, and throws one BAD_EXIT for those that give no exit. */
  tryModules(): Promise<void>;
  /** For each point that has or had an exit. */
  statistics(): ExitStatistics[];
  /** Whether a load balancer should send calls here. For one rejected call, see `retryAfterSeconds`. */
  readiness(): { ready: true } | { ready: false; reason: string };
  /** Waits briefly for the checks that `readiness` cannot wait for. */
  refreshReadiness(): Promise<void>;
  close(): Promise<void>;
}

function contextFor(
  { userid, origin, client }: Caller & { origin?: string },
  detached: boolean,
  signal?: AbortSignal,
): CallContext {
  signal ??= new AbortController().signal;
  return outerContext({ userid: readUserid(userid), origin: readOrigin(origin), client, detached, signal });
}

/** Opens a project: its configuration, services, tracer and address space. */
export async function openHost(options: OpenOptions): Promise<OpenHost> {
  const config = options.config ?? loadConfig(options.dir ?? ".", { environment: options.environment });
  const { stateDir, traceDir, codePage, timeZone } = config;
  const log = openLog(traceDir);
  const workers = config.addressSpace.workers ?? defaultWorkers;
  const supervisor = new Supervisor({ workers, timeZone, log, inspector: options.inspector });

  const shared = config.vpool.postgres;
  const readiness = new Readiness({
    stateDir,
    databases: [...(shared ? [] : ["vpool.db"]), "packages.db", "catalog.db"],
    start: async () => (control.isDetached || host.config.definitions.length === 0 ? undefined : supervisor.start()),
    log,
  });
  const services = openServices(config, { outlastReload: true, log });
  const localTracer = openTracer({ stateDir, traceDir, codePage, sizes: config.trace, log });
  const tracer: Tracer = shared
    ? await shareSetting(localTracer, shared.env, log)
    : { ...localTracer, set: (setting) => whenUnlocked(() => localTracer.set(setting)) };
  const statistics = new Statistics();
  const callTracer: DispatchParts["tracer"] = {
    wants: (point, userid, askedAtMs) => options.traceAll === true || tracer.wants(point, userid, askedAtMs),
    write: (record) => tracer.writeWhenUnlocked(record),
  };
  const lasting = { supervisor, operations: services.operations, tracer: callTracer, log, statistics, admissions: [] };
  const closeStores = async (): Promise<void> => {
    await services.close();
    await tracer.close();
    readiness.close();
  };
  let control: Control;
  try {
    control = await Control.open({
      lazy: options.lazy,
      config,
      makeTable: (next) => new ExitTable(next, options.inspector, options.onBundle),
      makeGeneration: (table) => openGeneration(table, lasting),
      supervisor,
      log,
      detachGraceMs: options.detachGraceMs,
    });
  } catch (error) {
    await closeStores();
    throw error;
  }

  const pending = new PendingWork();
  let closing: Promise<void> | undefined;

  /** Starts work that `close` waits for. Its generation tracks the calls that it causes. */
  async function accept<T>(work: () => Promise<T>): Promise<T> {
    if (closing) throw new HllxError("HOST_CLOSED", "This host has been closed.");
    return pending.track(work());
  }

  const begin = <T>(work: (generation: Generation, detached: boolean) => Promise<T>): Promise<T> =>
    accept(() => control.begin(work));

  /** Makes a service request that no exit asked for, and gathers its warnings. */
  function fromOutside<T extends { returnCode: string }>(
    { userid, client }: Caller,
    send: (zmf: Zmf, context: CallContext) => Promise<T>,
  ): Promise<T & ReplyNotes> {
    return begin(async ({ zmf }, detached) => {
      const notes: ReplyNotes = { warnings: [] };
      const ending = new AbortController();
      const context = outerContext({
        userid: readUserid(userid),
        origin: "XML",
        client,
        detached,
        signal: ending.signal,
        warn: (message) => void notes.warnings.push(message),
        onExit(_input, result) {
          if (result.failure) notes.retryAfterSeconds = retryCallAfterSeconds(result);
        },
      });
      const reply = await send(zmf, context).finally(() => ending.abort());
      // The exit after a function comes too late for a retry: the work has been done.
      if (Number(reply.returnCode) < 8) delete notes.retryAfterSeconds;
      return { ...reply, ...notes };
    });
  }

  async function close(): Promise<void> {
    await pending.awaitAll();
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
    call: (point, data, caller = {}) =>
      begin(({ dispatcher }, detached) =>
        dispatcher.call(readPoint(point), data, contextFor(caller, detached, neverAborted), caller.overrides),
      ),
    sendXml: (input, { label, ...caller } = {}) =>
      fromOutside(caller, (zmf, context) => zmf.xml(input, context, label)),
    sendService: (name, request, caller = {}) =>
      fromOutside(caller, (zmf, context) => zmf.call(name, request, context)),
    createPackage: (data, options = {}) =>
      begin(async ({ table, dispatcher, zmf }, detached) => {
        const context = contextFor(options, detached);
        // An exit that will not bundle should be found before any has run.
        await table.loadAll("PCRE");
        const callExit = (point: string, input: unknown): Promise<CallResult> =>
          dispatcher.call(readPoint(point), input, context);
        return runCreate({ zmf, layouts: table.config.layouts, callExit }, data, context);
      }),
    runFunction: (definition, request, options = {}) =>
      begin(async ({ table, zmf }, detached) => {
        const context = contextFor(options, detached);
        const areas = new Set(pointsCalledBy(definition).map((point) => readPoint(point).area));
        for (const area of areas) await table.loadAll(area);
        return runWithExits(zmf, table.config.layouts, definition, request, context);
      }),
    command: (text, options) =>
      accept(() => runCommand(text, { tracer, subsys: host.config.subsys, log, control, ...options })),
    tryModules: () => begin(async ({ table }) => tryModules(await table.loadAll(), table.config, log)),
    statistics: () => statistics.list(definedPoints(host.config)),
    readiness() {
      if (closing) return { ready: false, reason: "The host is ending." };
      const [ofService] = [...services.all, ...control.current.services.all].flatMap(
        (each) => each.whyNotReady?.() ?? [],
      );
      const reason = ofService ?? (control.isDetached ? "HLLX is detached." : readiness.whyNot());
      return reason === undefined ? { ready: true } : { ready: false, reason };
    },
    refreshReadiness: async () => (closing ? undefined : readiness.refresh()),
    close: () => (closing ??= close()),
  };

  if (options.lazy) return host;
  try {
    if (config.definitions.length > 0) supervisor.warm();
    await control.current.table.loadAll();
    for (const warning of config.warnings) log.warn({ warning }, "HLXE004W hllx.yaml has a warning");
    return host;
  } catch (error) {
    await host.close();
    throw error;
  }
}
