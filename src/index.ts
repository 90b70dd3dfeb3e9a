// The library, "hllx". It loads nothing heavy until a host is made, so that a Node which is too old gets a message.
import type { AreaData } from "./areas/layout.ts";
import type { CallResult, Origin } from "./areas/result.ts";
import { requireSupportedNode } from "./common/node-version.ts";
import type { Area, InputData, PlainData } from "./exit/data-types.ts";

export type { CallResult, ExitOutcome, Failure, FailureCode, Origin, Outcome } from "./areas/result.ts";
export { HllxError, type HllxErrorCode } from "./common/errors.ts";
export type { Area, InputData, PlainData };

/** How to make a host. */
export interface HostOptions {
  /** The project: a folder with hllx.yaml. Defaults to the current one. */
  dir?: string;
  /** One of the `environments` of hllx.yaml. Defaults to the variable HLLX_ENV. */
  environment?: string;
}

/** Who is calling. */
export interface CallOptions {
  /** Up to 8 characters, folded to capitals. Defaults to the local login name. */
  userid?: string;
  /** Defaults to `SPF`. Client exits are skipped for `XML`. */
  origin?: Origin;
}

/** The data that a point takes: typed by its area, when the name is known at compile time. */
export type InputFor<Point extends string> = Point extends `${infer A extends Area}0${string}`
  ? InputData<A>
  : Readonly<Record<string, unknown>>;

/** The result that a point gives. */
export type ResultFor<Point extends string> = CallResult<
  Point extends `${infer A extends Area}0${string}` ? PlainData<A> : AreaData
>;

/** A running project. Its methods may be used concurrently, and reject with an HllxError only when misused. */
export interface Host {
  /** Calls the exit at a point. Whatever the exit does, this resolves: a failure is a result. */
  call<Point extends string>(point: Point, data?: InputFor<Point>, options?: CallOptions): Promise<ResultFor<Point>>;
  /** Sends an XML request to ZMF, and gives the text of its reply. */
  xml(request: string | Uint8Array, options?: Pick<CallOptions, "userid">): Promise<string>;
  /** Issues an operator command, such as `HT,Y,EXIT=PCRE*`, and gives the lines of its response. */
  command(text: string): Promise<string[]>;
  /** Waits for the calls under way, then ends the address space and closes all files. */
  close(): Promise<void>;
}

/** Reads a project, bundles its active exits and starts its address space. Rejects if any of that is wrong. */
export async function createHost({ dir, environment }: HostOptions = {}): Promise<Host> {
  requireSupportedNode();
  const { openHost } = await import("./host/host.ts");
  const host = await openHost({ dir, environment });
  return {
    call: (point, data, options) =>
      host.call(point, data, { userid: options?.userid, origin: options?.origin }) as Promise<never>,
    xml: async (request, options) => (await host.sendXml(request, { userid: options?.userid })).text,
    command: (text) => host.command(text),
    close: () => host.close(),
  };
}

/** How to open a project's variable pool for reading. */
export interface PoolReaderOptions {
  /** The project: a folder with hllx.yaml. Defaults to the current one. */
  dir?: string;
  /** One of the `environments` of hllx.yaml. Defaults to the variable HLLX_ENV. */
  environment?: string;
  /** Who needs READ access to profile HLLX.VPOOL, if the project has `security`. Defaults to the local login name. */
  userid?: string;
  /** The class of that profile. Defaults to `$CHGMAN`. */
  className?: string;
}

/** The variable pool from outside a host, where it can only be read. It sees changes as they are made. */
export interface PoolReader {
  /** GET: the value without padding, or `undefined` if the variable is not defined. */
  get(pool: string, name: string): Promise<string | undefined>;
  /** TERM: closes the pool. */
  close(): Promise<void>;
}

/** INIT: opens a project's variable pool for reading. It starts no host and locks nobody out. */
export async function openPoolReader(options: PoolReaderOptions = {}): Promise<PoolReader> {
  const { dir = ".", environment, userid, className } = options;
  requireSupportedNode();
  const { loadConfig } = await import("./config/load.ts");
  const { readUserid } = await import("./host/identity.ts");
  const { openReader } = await import("./services/vpool/reader.ts");
  const reader = openReader(loadConfig(dir, { environment }), { userid: readUserid(userid), className });
  return { get: async (pool, name) => (await reader.find(pool, name)).value, close: () => reader.close() };
}
