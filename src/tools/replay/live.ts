import { copyFileSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { HllxError, messageOf } from "../../common/errors.ts";
import { excerpt } from "../../common/text.ts";
import type { Config } from "../../config/load.ts";
import { openHost, type OpenHost } from "../../host/host.ts";
import { allServices } from "../../languages/index.ts";
import { serviceNameOf, settingsOf } from "../../services/index.ts";
import { ServiceError, type CallContext, type CopyPlace, type ServiceRequest } from "../../services/service.ts";
import type { Rules } from "./rules.ts";

/** A copy of the project's local services for one replayed call. It is made at the first request. */
export class LiveServices {
  readonly #config: Config;
  readonly #rules: Rules;
  readonly #writes: ServiceRequest[] = [];
  /** The locks that the call holds in the copy. */
  readonly #locks = new Set<string | undefined>();
  #folder: string | undefined;
  #ready: Promise<OpenHost> | undefined;

  constructor(config: Config, rules: Rules) {
    this.#config = config;
    this.#rules = rules;
  }

  serves(request: ServiceRequest): boolean {
    const { live } = this.#rules.of(request.operation);
    const settings = settingsOf({ name: serviceNameOf(request.operation) }, this.#config);
    return live !== undefined && live.serves?.(request, settings) !== false;
  }

  holdsLockOf(request: ServiceRequest): boolean {
    return this.#locks.has(this.#rules.lockOf(request)?.name);
  }

  /** Notes a request that the record answered, so that its write is also made in the copy. */
  note(request: ServiceRequest): void {
    const write = this.#rules.of(request.operation).live?.writeFor?.(request);
    if (write) this.#writes.push(write);
  }

  async run(request: ServiceRequest, context: CallContext): Promise<unknown> {
    const writes = this.#writes.splice(0);
    this.#ready = (this.#ready ?? this.#open()).then(async (host) => {
      for (const write of writes) await runOn(host, write, context).catch(() => undefined);
      return host;
    });
    const lock = this.#rules.lockOf(request);
    if (lock?.releases) this.#locks.delete(lock.name);
    const value = await runOn(await this.#ready, request, context);
    if (lock?.releases === false) this.#locks.add(lock.name);
    return value;
  }

  /** Deletes the copy. Throws if it could not be made, since the exit was then told only that a service failed. */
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
    const place: CopyPlace = {
      dir: config.dir,
      folder,
      copyDatabase: (name, from = join(config.stateDir, name)) => copyDatabase(from, join(folder, name)),
    };
    const sections: Record<string, unknown> = {};
    const revoked: Record<string, unknown> = {};
    for (const service of allServices) {
      const { live } = this.#rules.of(service.name);
      // A service may call other exits, and those must not reach a service that has no copy.
      if (!live) revoked[service.name] = service.grants?.parse(undefined);
      else if (service.settings) sections[service.name] = await live.copy(settingsOf(service, config), place);
      else await live.copy(undefined, place);
    }
    const definitions = config.definitions.map((each) => ({ ...each, allow: { ...each.allow, ...revoked } }));
    const copy: Config = {
      ...config,
      ...sections,
      stateDir: folder,
      traceDir: folder,
      definitions,
    };
    return openHost({ config: copy, lazy: true });
  }
}

async function runOn(
  { operations }: OpenHost,
  { operation, args }: ServiceRequest,
  context: CallContext,
): Promise<unknown> {
  if (!Object.hasOwn(operations, operation)) throw new ServiceError(`${excerpt(operation)} is not a service.`, 12);
  return operations[operation]?.run(args, context);
}

function copyDatabase(from: string, to: string): void {
  if (!existsSync(from)) return;
  try {
    // Opening a database leaves files beside it, so SQLite makes the copy only if another process may be writing.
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
