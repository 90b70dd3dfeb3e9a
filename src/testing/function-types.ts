import type { CallResult } from "../areas/result.ts";
import type { AnyFunction } from "../services/zmf/functions/index.ts";
import type { Inputs, Reply, Values } from "../services/zmf/tables/service.ts";

/** A request that an exit made of a service. */
export interface ServiceRequest {
  /** Such as `vpool.put`. */
  operation: string;
  args: unknown[];
  /** The answer, if there was one. */
  value?: unknown;
  /** The refusal, if there was one. */
  error?: { message: string; rc: number };
}

type Functions = { [Each in AnyFunction as `${Each["command"][0]} ${Each["command"][1]}`]: Each["service"] };

/** A function's name is its command, such as `package freeze`. */
export type FunctionName = keyof Functions;

/** The tags of a function's service. ZMF rejects a request that lacks a required one. */
export type FunctionRequest<Name extends FunctionName> = Partial<Inputs<Functions[Name]["request"]>>;

type ResultRow<Name extends FunctionName> = Name extends unknown ? Values<Functions[Name]["result"]> : never;

/** What a function did: its service's reply, and its exits. */
export interface FunctionResult<Name extends FunctionName = FunctionName> extends Reply<ResultRow<Name>> {
  function: Name;
  /** An exit may refuse or fail before the work is done. `rejected` is ZMF's own refusal. */
  outcome: "done" | "refused" | "failed" | "rejected";
  /** The package that the request named or that was created; otherwise "". */
  package: string;
  /** The result of each point at which an exit ran, in order. */
  exits: CallResult[];
  /** The service requests of those exits, and of the exits that they caused. */
  requests: ServiceRequest[];
  warnings: string[];
}

/** The functions of a life, in order. */
export type LifeStep =
  | "package create"
  | "component checkout"
  | "component checkin"
  | "component build"
  | "package audit"
  | "package promote"
  | "package freeze"
  | "package approve"
  | "package install";

/** How far a package's life goes, and the tags to lay over each function's request. `false` leaves a function out. */
export type Life = { readonly [Name in Exclude<LifeStep, "package create">]?: FunctionRequest<Name> | false } & {
  readonly "package create"?: FunctionRequest<"package create">;
  /** Defaults to ACPSRC1A of type SRC, with the baseline's source and one more line. */
  readonly component?: { name?: string; type?: string; source?: readonly string[] };
  /** The last function to run. Defaults to `package install`. */
  readonly until?: LifeStep;
};

/** The result of the last function that ran, with the `exits`, `requests` and `warnings` of all. */
export interface LifeResult extends FunctionResult {
  functions: FunctionResult[];
}
