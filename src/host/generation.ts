import { readPoint } from "../areas/points.ts";
import type { CallResult } from "../areas/result.ts";
import { OpenServices, settingsOf } from "../services/index.ts";
import type { CallContext, Operations, ServiceProject } from "../services/service.ts";
import type { Zmf } from "../services/zmf/index.ts";
import type { OpenZmf } from "../services/zmf/service.ts";
import { loadSite } from "../services/zmf/site-loader.ts";
import type { Site } from "../services/zmf/site.ts";
import type { Config } from "../config/load.ts";
import { Dispatcher, type DispatchParts } from "./dispatch/dispatcher.ts";
import type { ExitTable } from "./dispatch/exit-table.ts";
import { allServices } from "../languages/index.ts";
import { serviceExits } from "./service-exits.ts";
import { PendingWork } from "../common/pending-work.ts";

/** All that is made from one reading of hllx.yaml. RELOAD puts a new one in force, and the old one ends with its work. */
export interface Generation {
  readonly config: Config;
  readonly table: ExitTable;
  readonly site: Site;
  readonly zmf: Zmf;
  readonly services: OpenServices;
  readonly operations: Operations;
  readonly dispatcher: Dispatcher;
  readonly pending: PendingWork;
  readonly madeAt: Date;
  /** Does now, off this thread, the slow part of making packages and data sets follow the site file. */
  syncStores(): Promise<void>;
  /** Waits for its work, then frees its programs and connections. */
  close(): Promise<void>;
}

/** Opens the services that outlast RELOAD, or else the others. */
export function openServices(
  config: Config,
  { outlastReload, ...parts }: { outlastReload: boolean } & Pick<ServiceProject, "log" | "exits" | "loadedSite">,
): OpenServices {
  const { dir, version, stateDir, codePage, timeZone, security, variable } = config;
  return new OpenServices(
    allServices.filter(({ outlastsReload = false }) => outlastsReload === outlastReload),
    (each, service) =>
      each.open(
        { dir, version, stateDir, codePage, timeZone, security, variable, ...parts, service },
        settingsOf(each, config),
      ),
  );
}

/** `lasting` is what outlives a RELOAD. Throws BAD_CONFIG if the site file is wrong. */
export async function openGeneration(table: ExitTable, lasting: Omit<DispatchParts, "table">): Promise<Generation> {
  const { config } = table;
  const { supervisor, log } = lasting;
  const pending = new PendingWork();

  const callAround = (point: string, data: unknown, context: CallContext): Promise<CallResult> =>
    pending.track(dispatcher.call(readPoint(point), data, context));

  const site = await loadSite(config.zmf.site, config);
  let services: OpenServices;
  try {
    const exits = serviceExits(config.layouts, callAround);
    services = openServices(config, { outlastReload: false, log, exits, loadedSite: site });
  } catch (error) {
    site.close();
    throw error;
  }
  const syncStores = (): Promise<void> => site.syncStores({ withPackages: config.zmf.url === undefined, log });
  const zmf = (services.get("zmf") as OpenZmf).zmf();
  const operations = { ...lasting.operations, ...services.operations };
  const dispatcher = new Dispatcher({ ...lasting, table, operations });

  async function close(): Promise<void> {
    await pending.awaitAll();
    for (const { program } of await table.loaded()) supervisor.unload(program);
    await services.close();
    site.close();
  }

  return { config, table, site, zmf, services, operations, dispatcher, pending, madeAt: new Date(), syncStores, close };
}
