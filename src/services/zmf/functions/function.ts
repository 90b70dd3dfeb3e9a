// What describes a function of a package's life. engine.ts runs one; index.ts lists them all.
import type { Area } from "../../../areas/layouts.ts";
import type { CallResult } from "../../../areas/result.ts";
import type { HandlerContext } from "../local/handler.ts";
import type { Package } from "../packages/package.ts";
import type { PackageStore } from "../packages/store.ts";
import type { Row, ServiceTable, Values } from "../tables/service.ts";

export type Status = "APR" | "BAK" | "BAS" | "CLO" | "DEL" | "DEV" | "DIS" | "FRZ" | "INS" | "OPN" | "REJ" | "TCC";

/** A function acts on a stored package if its `package` tag is required and takes no wildcards. */
type PackageOf<Table extends ServiceTable> = Table["request"] extends { package: { wildcards: true } }
  ? undefined
  : Table["request"] extends { package: { required: true } }
    ? Package
    : undefined;

/** What each step of a function is given. */
export interface Input<Request = Row, Item = Package | undefined> {
  /** The checked tags. From `prepare` on, they include the exits' changes to `writable` fields. */
  readonly request: Request;
  /** The package. It exists, the user has `access`, and its status is one of `from`. */
  readonly item: Item;
  readonly context: HandlerContext;
  readonly store: PackageStore;
}

export interface Changed {
  /** The area's data, with the exits' changes to `writable` fields. For a field that has no tag. */
  readonly data: Row;
}

export interface ExitCaller {
  /**
   * Calls one of `otherPoints`, in any area. A refusal or a failure ends the function. The result has the whole data,
   * changed or not; it is undefined if the ZMF has no host.
   */
  readonly callExit: (point: string, data: Row) => Promise<CallResult | undefined>;
}

/** What `apply` did. With `split`, the rows of all parts are joined, and the message is the last part's. */
export interface Applied<Result = Row> {
  readonly results?: readonly Result[];
  /** The whole status message, `HLX0220I - text`. Defaults to the service's. */
  readonly message?: string;
  /** Defaults to 00. */
  readonly returnCode?: string;
  /** Laid over the data for the exit after the function. */
  readonly data?: Row;
  /** Nothing was done, as when a freeze only validates: `to` is not set, and the exit after it is not called. */
  readonly skipped?: boolean;
}

/** The facts of a function. Commands, REST paths and reference pages are made from them. */
export interface FunctionFacts<Table extends ServiceTable = ServiceTable> {
  /** In ../tables/, and listed in its index, because exits take their types from there and have no Node. */
  readonly service: Table;
  /** The path follows `/zmfrest/`. */
  readonly rest: readonly ["GET" | "POST" | "PUT" | "DELETE", string];
  readonly command: readonly ["package" | "component", string];
  /** For help and the reference, such as "Freeze a package". */
  readonly about: string;
  /**
   * Where functions share a service, the tags that choose this one: `{ processingOption: "2" }`. Its command supplies
   * them. A request without them gets the first of those functions in the list.
   */
  readonly when?: Readonly<Record<string, string>>;
  /** To the package's application. Without a package, the function calls `requireAccess` itself. */
  readonly access: "READ" | "UPDATE";
  /** The statuses that the package may have. Without it, any. */
  readonly from?: readonly Status[];
  /** The engine stores this status after `apply`. Give a list if `apply` chooses among them and stores it itself. */
  readonly to?: Status | readonly Status[];
  /** Completes "ACTP000001 is in FRZ status; it can be … from DEV." Without it, the message names the command. */
  readonly participle?: string;
  /** The client points, in order, by whole name. Only a command or the test kit calls them, ahead of `before`. */
  readonly panels?: readonly string[];
  /** The service points, by whole name. */
  readonly before?: `${Area}00${string}`;
  readonly after?: `${Area}01${string}`;
  /** The points that `prepare` calls. */
  readonly otherPoints?: readonly string[];
  /**
   * The fields and chains that a panel's exit or `before` may change, beside the user fields that the service has
   * tags for. Any other change is dropped with a warning. A field that was emptied is absent from the request.
   */
  readonly writable?: readonly string[];
  /**
   * The tag of each field that is named otherwise, or the numbered tags of a chain of lines. Fields named as a tag
   * need no entry, nor does `jobCards`.
   */
  readonly tags?: Readonly<Record<string, string | readonly string[]>>;
}

/**
 * The steps, in the order in which the engine runs them. Any may throw a Refusal or a CatalogError. Only `apply` may
 * store anything, so a refusal leaves nothing behind.
 */
export interface FunctionSteps<Request = Row, Result = Row, Item = Package | undefined, Prepared = unknown> {
  /**
   * Fills in defaults, and makes a request for each part, such as each component of a build. Each part has its own
   * exits, `prepare` and `apply`; all share one transaction. Without it, the request is the only part.
   */
  split?(input: Input<Request, Item>): readonly Request[];
  /** Data for the exits, beyond the package's fields and the request's tags. Give a chain as a list of objects. */
  toData?(input: Input<Request, Item>): Row;
  /** Which of `panels` are shown. It is asked before each, since an exit may change the answer. */
  showsPanel?(point: string, input: Input<Request, Item> & Changed): boolean;
  /** The tags that follow from an exit's change, where `tags` cannot say it. They are checked as a request is. */
  fromData?(data: Row, request: Request): Row;
  /** Runs after `before`, outside the transaction. It may wait, and call `otherPoints`. */
  prepare?(input: Input<Request, Item> & Changed & ExitCaller): Prepared | Promise<Prepared>;
  /**
   * Does the work, in a transaction if the service `changes`. `item` has been read and checked again, as it may have
   * changed while the exits ran. Store a change to it with `store.save`. It is run again if the database was locked.
   */
  apply(input: Input<Request, Item> & Changed & { readonly prepared: Prepared }): Applied<Result>;
}

/** A function, as the engine and the lists see it. */
export type ZmfFunction<Table extends ServiceTable = ServiceTable> = FunctionFacts<Table> & FunctionSteps;

/** Types a function's steps from its service. Write `prepare` above `apply`, so that `prepared` is inferred. */
export function defineFunction<
  Table extends ServiceTable,
  const Command extends FunctionFacts["command"],
  Prepared = undefined,
>(
  definition: FunctionFacts<Table> & { readonly command: Command } & FunctionSteps<
      Values<Table["request"]>,
      Values<Table["result"]>,
      PackageOf<Table>,
      Prepared
    >,
): ZmfFunction<Table> & { readonly command: Command } {
  // The engine checks each request against the table before a step sees it.
  return definition;
}

/** Every point that a function may call. */
export function pointsCalledBy({ panels = [], before, otherPoints = [], after }: FunctionFacts): string[] {
  return [...panels, before, ...otherPoints, after].filter((point) => point !== undefined);
}
