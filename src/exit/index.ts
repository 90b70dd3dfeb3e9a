// What exit authors import, as "hllx/exit". The host supplies it, so a project needs no node_modules to run.
import type { Origin } from "../areas/result.ts";
import type { Area, ExitData } from "./data-types.ts";
import type { DataSets } from "./datasets.ts";
import type { Http } from "./http.ts";
import type { Secrets } from "./secrets.ts";
import type { Sql } from "./sql.ts";
import type { VariablePool } from "./vpool.ts";
import type { Zmf } from "./zmf.ts";

export type { Area, Block, Chain, ExitData, SiteFields } from "./data-types.ts";
export type { Allocation, DataSetInfo, DataSets } from "./datasets.ts";
export type { Http, HttpMethod, HttpOptions, HttpResponse } from "./http.ts";
export type { HmacOptions, Secrets } from "./secrets.ts";
export type { Sql, SqlRow, SqlTransaction, SqlValue } from "./sql.ts";
export type { Origin, VariablePool, Zmf };

/** The `settings` of hllx.yaml. `hllx check` writes the declarations that add them to this type. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- a project's declarations merge with it
export interface Settings {}

type DeepReadonly<T> = { readonly [K in keyof T]: DeepReadonly<T[K]> };

/** What an exit is passed. */
export interface ExitCall<A extends Area = Area> {
  /** The exit point being called, such as `PCRE00XM`. */
  readonly point: string;
  /** The user whose function is in progress. */
  readonly userid: string;
  readonly origin: Origin;
  /** The ZMF subsystem id. */
  readonly subsys: string;
  /** The site's default Db2 subsystem, or `""`. */
  readonly db2Subsys: string;
  /** Whether this is the definition's debug module, running for one of its listed users. */
  readonly debug: boolean;
  /** The function's fields and chains. Change them in place; there is no flag to set. */
  readonly data: ExitData<A>;
  /** The project's `settings` in hllx.yaml, with this exit's own laid over them. */
  // eslint-disable-next-line @typescript-eslint/no-generated-empty-object-type -- empty until a project declares its own
  readonly settings: DeepReadonly<Settings>;
  /** ZMF XML services. */
  readonly zmf: Zmf;
  /** The variable pool, CMNVPOOL: values that are kept between calls. */
  readonly vpool: VariablePool;
  /** Requests to the origins that `allow.http` grants. */
  readonly http: Http;
  /** The sequential data sets and members that `allow.datasets` grants. */
  readonly datasets: DataSets;
  /** SQL on the data sources that `allow.sql` grants. */
  readonly sql: Sql;
  /** Signatures with the host's environment variables that `allow.secrets` grants. */
  readonly secrets: Secrets;
}

/** What an exit may return. Returning nothing lets the function proceed. */
export interface Verdict {
  /** `false` refuses the function. */
  proceed?: boolean;
  /** ZMF shows 24 characters. */
  shortMsg?: string;
  /** ZMF shows 128 characters; hllx keeps 512. */
  longMsg?: string;
  /** The field or chain on which a panel puts the cursor. */
  cursorField?: string;
  /** Makes the panel read-only. */
  dataLocked?: boolean;
}

/** The code of an exit. If it throws, the call fails and the ZMF function does not proceed. */
// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- an exit need not have a return statement
export type ExitFunction<A extends Area = Area> = (call: ExitCall<A>) => Verdict | void | Promise<Verdict | void>;

/** An exit module's default export. */
export interface Exit<A extends Area = Area> {
  readonly area: A;
  readonly run: ExitFunction<A>;
}

/**
 * Makes an exit for the points of one functional area. Export it as the module's default.
 *
 * @example
 * export default defineExit("PCRE", ({ data }) => {
 *   if (data.workChangeRequest === "") return { proceed: false, shortMsg: "Work request needed" };
 * });
 */
export function defineExit<A extends Area>(area: A, run: ExitFunction<A>): Exit<A> {
  return { area, run };
}

/** What a service throws when it refuses a request. */
export class ServiceError extends Error {
  override readonly name = "ServiceError";
  /** The mainframe return code: 8 or more. */
  readonly rc: number;
  /** Present if the exit's `allow` does not grant the request. */
  declare readonly denied?: true;

  constructor(message?: string, rc = 8) {
    super(message);
    this.rc = rc;
  }

  /** The exit, its runtime and the host each have their own copy of this class, so the prototype cannot decide. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    if (this !== ServiceError) return Object.prototype.isPrototypeOf.call(this.prototype, value as object);
    return value instanceof Error && value.name === "ServiceError" && "rc" in value;
  }
}
