import { readPoint } from "../areas/points.ts";
import type { CallResult } from "../areas/result.ts";
import type { Operations } from "../services/service.ts";
import { openResources } from "../services/index.ts";
import { openZmf, zmfOperations, type Zmf } from "../services/zmf/index.ts";
import { remoteOf } from "../services/zmf/remote/settings.ts";
import type { Config } from "../config/load.ts";
import { Dispatcher, type DispatchParts, type Who } from "./dispatch/dispatcher.ts";
import type { ExitTable } from "./dispatch/exit-table.ts";
import { rexxOperations } from "../languages/rexx/host/service.ts";
import { serviceExits } from "./service-exits.ts";
import { PendingWork } from "../common/pending-work.ts";

/** All that is made from one reading of hllx.yaml. RELOAD puts a new one in force, and the old one ends with its work. */
export interface Generation {
  readonly config: Config;
  readonly table: ExitTable;
  readonly zmf: Zmf;
  readonly operations: Operations;
  readonly dispatcher: Dispatcher;
  readonly underWay: PendingWork;
  readonly madeAt: Date;
  /** Waits for its work, then frees its programs and connections. */
  close(): Promise<void>;
}

/** `lasting` is what outlives a RELOAD. Throws BAD_CONFIG if the site file is wrong. */
export function openGeneration(table: ExitTable, lasting: Omit<DispatchParts, "table">): Generation {
  const { config } = table;
  const { dir, stateDir, codePage, timeZone } = config;
  const { supervisor, log } = lasting;
  const underWay = new PendingWork();

  /** While HLLX is detached, a function must fail before its work even if its only exit comes afterwards. */
  function callAround(name: string, data: unknown, who: Who): Promise<CallResult> {
    const point = readPoint(name);
    const after = who.detached && readPoint(name.replace(/00XM$/, "01XM"));
    const instead = after && !table.moduleFor(point, who.userid) && table.moduleFor(after, who.userid);
    return underWay.hold(dispatcher.call(instead ? after : point, data, who));
  }

  const zmf = openZmf({
    exits: serviceExits(config.layouts, callAround),
    dir,
    site: config.zmf.site,
    remote: remoteOf(config.zmf),
    security: config.security,
    codePage,
    timeZone,
    stateDir,
    log,
  });
  const resources = openResources({ dir, log, catalog: () => zmf.catalog(), sql: config.sql, http: config.http });
  const operations = { ...zmfOperations(zmf), ...lasting.operations, ...resources.operations, ...rexxOperations };
  const dispatcher = new Dispatcher({ ...lasting, table, operations });

  async function close(): Promise<void> {
    await underWay.drained();
    for (const { program } of await table.loaded()) supervisor.unload(program);
    await resources.close();
    zmf.close();
  }

  return { config, table, zmf, operations, dispatcher, underWay, madeAt: new Date(), close };
}
