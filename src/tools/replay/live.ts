import { copyFileSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { HllxError, messageOf } from "../../common/errors.ts";
import { ServiceError, type CallContext } from "../../services/service.ts";
import { excerpt } from "../../common/text.ts";
import { copySharedPool } from "../../services/vpool/shared-view.ts";
import type { Config } from "../../config/load.ts";
import { openHost, type OpenHost } from "../../host/host.ts";
import type { ServiceRequest } from "./exchanges.ts";

/** Writes that do no harm when the copy already has them, as it does on the machine where the call was made. */
const harmlessTwice = /^(vpool\.(define|put|swap|delete)|datasets\.(allocate|write|delete))$/;

/** A copy of the project's local services for one replayed call. It is made when it is first asked. */
export class LiveServices {
  readonly #config: Config;
  readonly #writes: ServiceRequest[] = [];
  /** The variables that an update is at work on in the copy. */
  readonly #taken = new Set<string>();
  #folder: string | undefined;
  #ready: Promise<OpenHost> | undefined;

  constructor(config: Config) {
    this.#config = config;
  }

  /** HTTP and data sources in PostgreSQL cannot be copied. */
  serves({ operation, args }: ServiceRequest): boolean {
    if (operation.startsWith("sql.")) return this.#config.sql[String(args[0])]?.postgres === undefined;
    return /^(zmf|vpool|datasets|rexx)\./.test(operation);
  }

  hasTaken(request: ServiceRequest): boolean {
    return this.#taken.has(variableOf(request));
  }

  /** Notes a request that the record answered, so that the exit finds in the copy what it has written. */
  note({ operation, args }: ServiceRequest): void {
    if (operation === "vpool.swap") this.#writes.push({ operation: "vpool.put", args: [args[0], args[1], args[3]] });
    else if (harmlessTwice.test(operation)) this.#writes.push({ operation, args });
  }

  async run(request: ServiceRequest, caller: CallContext): Promise<unknown> {
    const writes = this.#writes.splice(0);
    this.#ready = (this.#ready ?? this.#open()).then(async (host) => {
      for (const write of writes) await carryOut(host, write, caller).catch(() => undefined);
      return host;
    });
    if (/^vpool\.(swap|release)$/.test(request.operation)) this.#taken.delete(variableOf(request));
    const value = await carryOut(await this.#ready, request, caller);
    if (request.operation === "vpool.take") this.#taken.add(variableOf(request));
    return value;
  }

  /** Deletes the copy. Throws if it could not be made, since the exit was then told no more than that a service failed. */
  async close(): Promise<void> {
    try {
      await (await this.#ready)?.close();
    } finally {
      if (this.#folder) rmSync(this.#folder, { recursive: true, force: true });
    }
  }

  async #open(): Promise<OpenHost> {
    const config = this.#config;
    const folder = (this.#folder = mkdtempSync(join(tmpdir(), "hllx-live-")));
    for (const name of existsSync(config.stateDir) ? readdirSync(config.stateDir) : []) {
      // state.db would bring the trace setting along, and beside a shared pool, vpool.db is a leftover.
      if (name === "state.db" || name === "users.db" || (name === "vpool.db" && config.vpool.postgres)) continue;
      if (name.endsWith(".db")) copyDatabase(join(config.stateDir, name), join(folder, name));
    }
    if (config.vpool.postgres) await copySharedPool(config.vpool.postgres.env, folder);
    const sources = Object.entries(config.sql).flatMap(([name, source], index) => {
      if (source.sqlite === undefined) return [];
      const sqlite = join(folder, `source-${index}.sqlite`);
      copyDatabase(resolve(config.dir, source.sqlite.replaceAll("\\", "/")), sqlite);
      return [[name, { ...source, sqlite }] as const];
    });
    // A service may call other exits, and those must stay off the network too.
    const exits = [...config.exits].map(
      ([name, exit]) => [name, { ...exit, allow: { ...exit.allow, http: [] } }] as const,
    );
    const copy: Config = {
      ...config,
      stateDir: folder,
      traceDir: folder,
      // Without its url: a replay never reaches a remote ZMF.
      zmf: { site: config.zmf.site },
      sql: Object.fromEntries(sources),
      vpool: { ...config.vpool, postgres: undefined },
      exits: new Map(exits),
    };
    return openHost({ config: copy, lazy: true });
  }
}

function variableOf({ args }: ServiceRequest): string {
  return JSON.stringify(args.slice(0, 2));
}

async function carryOut(
  { operations }: OpenHost,
  { operation, args }: ServiceRequest,
  caller: CallContext,
): Promise<unknown> {
  if (!Object.hasOwn(operations, operation)) throw new ServiceError(`${excerpt(operation)} is not a service.`, 12);
  return operations[operation]?.run(args, caller);
}

function copyDatabase(from: string, to: string): void {
  if (!existsSync(from)) return;
  try {
    // Even a reader leaves files beside a database, so SQLite is asked only when someone else may be writing.
    if (!existsSync(`${from}-wal`) && !existsSync(`${from}-journal`)) return copyFileSync(from, to);
    const database = new DatabaseSync(from, { readOnly: true, timeout: 5000 });
    try {
      database.prepare("VACUUM INTO ?").run(to);
    } finally {
      database.close();
    }
  } catch (cause) {
    throw new HllxError("BAD_STATE", `${from} cannot be copied for --live: ${messageOf(cause)}.`, { cause });
  }
}
