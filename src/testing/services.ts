// One test's services. Each is made when it is first used, and none has a way to a file of state or to the network.
import { inMemory } from "../common/database.ts";
import { HllxError } from "../common/errors.ts";
import { silentLog } from "../common/log.ts";
import { ServiceError, type CallContext, type Operations } from "../services/service.ts";
import { excerpt } from "../common/text.ts";
import type { HttpReply } from "../exit/http.ts";
import type { Config } from "../config/load.ts";
import { rexxOperations } from "../languages/rexx/host/service.ts";
import { readPlace } from "../services/datasets/arguments.ts";
import { requireGrant, type Access } from "../services/datasets/grants.ts";
import { openDataSets } from "../services/datasets/index.ts";
import { requireGrant as requireOrigin } from "../services/http/exchange.ts";
import { readRequest } from "../services/http/request.ts";
import { poolOperations } from "../services/vpool/operations.ts";
import { openSqliteStore } from "../services/vpool/sqlite-store.ts";
import { openZmf, zmfOperations } from "../services/zmf/index.ts";
import type { ServiceExits } from "../services/zmf/local/handler.ts";
import type { Site } from "../services/zmf/site.ts";
import type { Databases } from "./databases.ts";
import { describeRequest } from "./describe.ts";
import type { HttpAnswer } from "./stub-types.ts";

interface ServiceParts {
  config: Config;
  timeZone: string;
  site: () => Site;
  now: () => number;
  exits: ServiceExits;
  databases: Databases;
}

interface Services {
  /** Carries out a request that no stub has taken. */
  run(operation: string, args: readonly unknown[], caller: CallContext): Promise<unknown>;
  /** Carries out a request with a stub's answer. What hllx.yaml does not grant is refused first, as it really would be. */
  runStubbed(operation: string, args: readonly unknown[], caller: CallContext, answer: () => unknown): Promise<unknown>;
  changes(operation: string, args: readonly unknown[]): boolean;
}

function lazily<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}

function notProvided(operation: string, args: readonly unknown[]): HllxError {
  const [kind, leading] = operation === "http.request" ? ["server", args.slice(0, 2)] : ["database", args.slice(0, 1)];
  const stub = [operation, ...leading].map((arg) => JSON.stringify(arg)).join(", ");
  const other = kind === "database" ? ", or give testHost databases" : "";
  return new HllxError(
    "BAD_INPUT",
    `No stub fits ${describeRequest({ operation, args })}, and a test reaches no real ${kind}. ` +
      `Add host.stub(${stub}).returns(…)${other}.`,
  );
}

function checkHttp(args: readonly unknown[], caller: CallContext): URL {
  const { url } = readRequest(args);
  requireOrigin(caller, url.origin, `send requests to ${excerpt(url.origin, 300)}`);
  return url;
}

function httpReply(
  asked: URL,
  { status = 200, headers = {}, json, text = "", url = asked.href }: HttpAnswer = {},
): HttpReply {
  const given = Object.fromEntries(Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value]));
  if (json === undefined) return { status, url, headers: given, text };
  return { status, url, headers: { "content-type": "application/json", ...given }, text: JSON.stringify(json) };
}

function checkDataSet(operation: string, [name]: readonly unknown[], caller: CallContext): void {
  const access: Access = /read/.test(operation) ? "read" : /exists|info|members/.test(operation) ? "see" : "write";
  try {
    requireGrant(caller, access, readPlace(name));
  } catch (error) {
    throw error instanceof HllxError ? new ServiceError(error.message) : error;
  }
}

export function openServices({ config, timeZone, site, now, exits, databases }: ServiceParts): Services {
  const { dir, security, codePage } = config;
  const zmf = lazily(() =>
    openZmf(
      { dir, security, codePage, timeZone, now, exits, site: config.zmf.site, stateDir: inMemory, log: silentLog },
      site(),
    ),
  );
  const store = lazily(() => openSqliteStore(inMemory));
  const local: Record<string, (() => Operations) | undefined> = {
    zmf: lazily(() => zmfOperations(zmf())),
    vpool: lazily(() => poolOperations(async (work) => work(store()))),
    datasets: lazily(() => openDataSets({ catalog: () => zmf().catalog() }).operations),
    rexx: () => rexxOperations,
  };
  const localOperation = (name: string): Operations[string] | undefined => local[name.replace(/\..*/, "")]?.()[name];

  return {
    async run(operation, args, caller) {
      const own = localOperation(operation);
      if (own) return own.run(args, caller);
      if (operation === "http.request") checkHttp(args, caller);
      else {
        const outcome = await databases.run(args, caller, operation === "sql.execute");
        if (outcome) return operation === "sql.execute" ? outcome : outcome.rows;
      }
      throw notProvided(operation, args);
    },
    async runStubbed(operation, args, caller, answer) {
      if (operation === "http.request") return httpReply(checkHttp(args, caller), (await answer()) as HttpAnswer);
      if (operation.startsWith("sql.")) await databases.check(args, caller, operation === "sql.execute");
      if (operation.startsWith("datasets.")) checkDataSet(operation, args, caller);
      return answer();
    },
    changes: (operation, args) => localOperation(operation)?.changes(args) ?? operation === "sql.execute",
  };
}
