import type { Origin } from "../areas/result.ts";
import type { DataSets } from "../exit/datasets.ts";
import type { Sql } from "../exit/sql.ts";
import type { VariablePool } from "../exit/vpool.ts";
import type { ServiceName, Zmf, ZmfResult } from "../exit/zmf.ts";
import type { InputFor, ResultFor } from "../index.ts";
import type {
  FunctionName,
  FunctionRequest,
  FunctionResult,
  Life,
  LifeResult,
  ServiceRequest,
} from "./function-types.ts";
import type { StubFunction } from "./stub-types.ts";

/** A moment: a date, milliseconds since 1970, or ISO 8601 text with its zone, such as `2027-01-15T08:30Z`. */
export type Time = Date | number | string;

/** What a site file holds: rows under the name of their list service, and the other sections. */
export type SiteData = { readonly [Name in ServiceName]?: readonly Partial<ZmfResult<Name>>[] } & {
  readonly [Section in "approvers" | "calendar" | "datasets" | "packages" | "promotionLevels" | "releases"]?: object;
} & Readonly<Partial<Record<`${string} ${string} LIST`, readonly object[]>>>;

/** How to make one call. */
export interface TestCallOptions {
  /** Defaults to the host's, or `TESTER`. */
  userid?: string;
  /** Defaults to the host's, or `SPF`. */
  origin?: Origin;
  /** Laid over the settings of each exit, key by key. Those of a call are laid over the host's. */
  settings?: Readonly<Record<string, unknown>>;
  /** A module to run alone in place of the point's exits, under its limits and grants there. Relative to the project. */
  module?: string;
  /** `false` leaves empty what the data does not state. */
  defaults?: boolean;
}

/** Who runs a function, and the settings of its exits. */
export type TestRunOptions = Pick<TestCallOptions, "userid" | "origin" | "settings">;

/** How to make a test's host. */
export interface TestHostOptions extends TestRunOptions {
  /** One of the `environments` in hllx.yaml, or "" for none. Defaults to the variable HLLX_ENV. */
  environment?: string;
  /** The project. Defaults to the nearest folder with hllx.yaml, from the test file upwards. Relative to the test file. */
  dir?: string | URL;
  /**
   * Stops the clock, for exits and for ZMF. With a list, each call of an exit reads these times in turn, each as often
   * as its count says. After that, the last time repeats. Defaults to 2027-01-13T12:00Z, or to the real clock in
   * version 1 of hllx.yaml.
   */
  now?: Time | readonly (readonly [time: Time, reads: number])[];
  /** Makes `Math.random` give the same numbers in every call. A trace's seed gives those of the traced call. */
  seed?: string | number;
  /** Such as `Europe/Berlin`. Defaults to the project's. */
  timeZone?: string;
  /** Lists and sections that replace those of the same name in the project's site file. */
  site?: SiteData;
  /** For a data source of hllx.yaml, SQL that sets up an SQLite database in memory to stand in for it. */
  databases?: Readonly<Record<string, string>>;
}

/** What `createHost` would give, and the service requests of the point's exits in the order in which they made them. */
export type TestResult<Point extends string = string> = ResultFor<Point> & { requests: ServiceRequest[] };

/** One test's host. Its services are those that an exit has, but need no grant, ignore stubs and are not recorded. */
export interface TestHost {
  /**
   * Calls the exit at a point. What `data` does not state has a valid default. Rejects if the exit makes an HTTP or SQL
   * request that the test has not provided for.
   */
  call<Point extends string>(
    point: Point,
    data?: InputFor<Point>,
    options?: TestCallOptions,
  ): Promise<TestResult<Point>>;
  /**
   * Runs one of ZMF's functions with all of its exits, as its command does. `package create` has defaults for its tags.
   *
   * @example
   * const { package: name } = await host.run("package create");
   * expect(await host.run("package freeze", { package: name })).toRefuse({ shortMsg: "Not audited" });
   */
  run<Name extends FunctionName>(
    name: Name,
    request?: FunctionRequest<Name>,
    options?: TestRunOptions,
  ): Promise<FunctionResult<Name>>;
  /**
   * Takes a new package with one component from its creation to the baseline, and stops at a function that is not done.
   *
   * @example
   * expect(await host.runLife({ "package create": { packageType: "3" }, until: "package freeze" })).toComplete();
   */
  runLife(life?: Life, options?: TestRunOptions): Promise<LifeResult>;
  /**
   * Takes over every request of an operation, or of a whole service, whose arguments begin as given. Of several stubs
   * that match, the latest is used.
   *
   * @example
   * host.stub("sql.query", "tickets").returns([{ status: "APPROVED" }]);
   * host.stub("vpool").fails("The pool is down.", 12);
   */
  readonly stub: StubFunction;
  /** As `stub`, but for one request. These come before other stubs, and are used in the order in which they were made. */
  readonly stubOnce: StubFunction;
  /** Stops the clock at this time, from the next call on. */
  setTime(time: Time): void;
  readonly vpool: VariablePool;
  readonly datasets: DataSets;
  readonly zmf: Zmf;
  /** SQL on the `databases`. */
  readonly sql: Sql;
}
