import type { DataSets } from "../exit/datasets.ts";
import type { HttpMethod, HttpRequestOptions } from "../exit/http.ts";
import type { HmacOptions } from "../exit/secrets.ts";
import type { SqlRow, SqlValue } from "../exit/sql.ts";
import type { VariablePool } from "../exit/vpool.ts";
import type { ServiceName as ZmfName, ZmfRequest, ZmfResult } from "../exit/zmf.ts";
import type { FunctionAnswer } from "../languages/rexx/commands/unsupported-functions.ts";
import type { CommandAnswer } from "../languages/rexx/exit/requests.ts";
import type { methods } from "../services/crypto/methods.ts";
import type { HttpAnswer } from "../services/http/service.ts";
import type { Reply } from "../services/zmf/tables/service.ts";

export type { HttpAnswer };

type Prefixed<Prefix extends string, Methods> = {
  [Name in keyof Methods & string as `${Prefix}.${Name}`]: Methods[Name];
};

/** Each operation's arguments and reply, written as a function. */
interface Signatures
  extends
    Prefixed<"vpool", Omit<VariablePool, "update">>,
    Prefixed<"datasets", DataSets>,
    Prefixed<"crypto", Record<keyof typeof methods, (...args: unknown[]) => unknown>> {
  "vpool.take"(pool: string, name: string): string;
  "vpool.swap"(pool: string, name: string, current: string, next: string): string | false;
  "vpool.release"(pool: string, name: string): undefined;
  "zmf.list"(name: ZmfName, request: Record<string, unknown>): readonly object[];
  "zmf.call"(name: ZmfName, request: Record<string, unknown>): Reply<object>;
  "zmf.xml"(request: string): string;
  "sql.connect"(source: string): undefined;
  "sql.describe"(
    source: string,
    statement: string,
    parameters: null[],
  ): readonly { name: string; type: string | null }[];
  "sql.query"(
    source: string,
    statement: string,
    parameters: SqlValue[],
    options?: { positional: boolean },
  ): readonly SqlRow[];
  "sql.execute"(source: string, statement: string, parameters: SqlValue[]): { count: number; rows: readonly SqlRow[] };
  "sql.begin"(source: string): undefined;
  "sql.commit"(source: string): undefined;
  "sql.rollback"(source: string): undefined;
  "http.request"(method: HttpMethod, url: string, options: HttpRequestOptions): HttpAnswer;
  "secrets.hmac"(name: string, text: string, options: HmacOptions): string;
  "timers.wait"(ms: number): { skippedMs: number } | undefined;
  "rexx.command"(environment: string, command: string): CommandAnswer;
  "rexx.function"(name: string, ...args: string[]): string | number | FunctionAnswer;
}

/** One thing that an exit can ask for, such as `vpool.put`. */
export type OperationName = keyof Signatures;

/** All the operations of a service, such as `vpool`. */
export type ServiceName = OperationName extends `${infer Service}.${string}` ? Service : never;

/** The first arguments of a request. Only the given keys of an object are compared, and a RegExp matches text. */
export type Pattern<Args> = { [Index in keyof Args]?: Args[Index] extends string ? Args[Index] | RegExp : Args[Index] };

export type PatternFor<Name> = Name extends OperationName ? Pattern<Parameters<Signatures[Name]>> : [];

/** Says what a stubbed request gets. */
export interface Stub<Args extends unknown[] = unknown[], Value = unknown> {
  /** Several values answer one request each, in turn. With `stub`, the last then repeats. */
  returns(value: Value, ...later: Value[]): void;
  /** Computes the value from the arguments. If `answer` throws, the test's `call` rejects with that error. */
  answers(answer: (...args: Args) => Value | Promise<Value>): void;
  /** The exit gets a `ServiceError`. `rc` defaults to 8. */
  fails(message?: string, rc?: number): void;
  /** Never answers, so that the call runs into its `wallMs`. */
  hangs(): void;
}

type Rows<Name extends ZmfName> = Partial<ZmfResult<Name>>;

/** Chooses the requests to stub. */
export interface StubFunction {
  <Name extends ZmfName>(
    operation: "zmf.list",
    name: Name,
    request?: Partial<ZmfRequest<Name>> & { includeInResult?: readonly string[] },
  ): Stub<[name: Name, request: ZmfRequest<Name>], readonly Rows<Name>[]>;
  <Name extends ZmfName>(
    operation: "zmf.call",
    name: Name,
    request?: Partial<ZmfRequest<Name>> & { includeInResult?: readonly string[] },
  ): Stub<[name: Name, request: ZmfRequest<Name>], Reply<Rows<Name>>>;
  /** A service that hllx does not describe, which an exit calls through `zmf.service`. */
  <Operation extends "zmf.list" | "zmf.call", Name extends string>(
    operation: Operation,
    name: Name extends ZmfName ? never : Name,
    request?: Record<string, unknown>,
  ): Stub<[name: Name, request: Record<string, unknown>], ReturnType<Signatures[Operation]>>;
  <Name extends OperationName>(
    operation: Name,
    ...args: Pattern<Parameters<Signatures[Name]>>
  ): Stub<Parameters<Signatures[Name]>, Awaited<ReturnType<Signatures[Name]>>>;
  (service: ServiceName): Pick<Stub, "fails" | "hangs">;
}
