// What every service is made of. To add one, make a folder with a `Service` in it, and list that in index.ts.
import type { ZodType } from "zod";
import type { Layouts } from "../areas/layouts.ts";
import type { CallResult, Origin } from "../areas/result.ts";
import type { CodePage } from "../common/code-pages.ts";
import type { Log } from "../common/log.ts";
import type { Security } from "../common/security.ts";
import { ServiceError } from "../exit/index.ts";
import type { ServiceReply } from "../exit/runtime/wire.ts";

/** Who an exit call or a service request is made for. It passes from the way in to exits, to services, and back. */
export interface CallContext {
  readonly userid: string;
  readonly origin: Origin;
  /** How many exit calls enclose this: 0 from outside, 1 from an exit, 2 from an exit that the first one caused. */
  readonly depth: number;
  /** The point of the exit that asks. Absent from outside, as with `host.xml`. */
  readonly point?: string;
  /** What that exit's definition grants. Absent from outside, and then nothing is granted. */
  readonly allow?: Allow;
  /** How many more package functions may be started. All that one outermost exit call causes shares it. */
  readonly allowance?: { functionsLeft: number };
  /** Aborts when the caller has ended or no longer waits. Release what it holds then. */
  readonly signal: AbortSignal;
  /** The signal of the whole call. Present when `signal` is that of one request, which the exit may withdraw. */
  readonly callSignal?: AbortSignal;
  /** Present for a request to the server, and for the calls that it causes. */
  readonly client?: Client;
  /** Whether HLLX was detached when the request came from outside. */
  readonly detached?: boolean;
  /** Replaces the host's operations, for this call and all the calls that it causes. */
  readonly operations?: Operations;
  /** The request's `secret`: unchecked JSON from the enclave, which is not recorded. */
  readonly secret?: unknown;
  /** For what stands in for a service in a test or a replay. Absent from outside. */
  readonly virtualTime?: VirtualTime;
  /** Adds a warning to the caller's result. */
  warn(message: string): void;
  /** Is told of each exit that a function calls for this request, but not of the exits that those cause. */
  onExit?(input: object, result: CallResult): void;
}

/** The HTTP client that a request came from. */
export interface Client {
  /** Aborts when the client has gone. Work that has begun is still finished. */
  readonly gone: AbortSignal;
  /** Is told of each ZMF request that asks for a change, whether or not it was carried out. */
  onChange(change: object): void;
}

/** Time that passes at once, whenever the exit has nothing else to wait for. It counts against `wallMs`. */
export interface VirtualTime {
  /** Resolves to how far the time has just moved, or to 0 when `signal` aborts. A wait of Infinity ends only so. */
  wait(ms: number, signal: AbortSignal): Promise<number>;
}

/** The signal of a caller that always waits. Nothing needs to listen to it. */
export const neverAborted: AbortSignal = new AbortController().signal;

/** The context of a call or a request that no exit has made. By default, warnings are dropped. */
export function outerContext(given: Pick<CallContext, "userid" | "origin"> & Partial<CallContext>): CallContext {
  return { depth: 0, signal: given.signal ?? new AbortController().signal, warn: () => undefined, ...given };
}

/** The `allow` of an exit's definition. Each service that has grants adds its key to this type. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- the services' declarations merge with it
export interface Allow {}

export interface ServiceRequest {
  /** Such as `vpool.put`. */
  operation: string;
  args: readonly unknown[];
}

/** One thing that an exit can ask of the host, such as `vpool.put`. */
export interface Operation {
  /** `args` is JSON straight from the enclave: validate all of it. Gives JSON, or throws a ServiceError. */
  run(args: readonly unknown[], context: CallContext): unknown;
}

/** Operations by full name. Every request of an exit passes through one such table, where it is traced. */
export type Operations = Readonly<Record<string, Operation>>;

/** A refusal that the exit is meant to see, and may catch. Any other error of a service is a bug in hllx. */
export { ServiceError };

/** One service, such as `http`. */
export interface Service<Settings = unknown, Open extends OpenService = OpenService> {
  /** The prefix of its operations, and the name of its section in hllx.yaml and of its key in `allow`. */
  readonly name: string;
  /** Without the prefix. */
  readonly operationNames: readonly string[];
  readonly settings?: ZodType<Settings>;
  /** Reads its key of `allow`. For an absent key, it must give the default grant. */
  readonly grants?: ZodType;
  /** Whether it stays open through RELOAD, with its first settings. */
  readonly outlastsReload?: boolean;
  /** Must be cheap: connect on first use. */
  open(project: ServiceProject, settings: Settings): Open;
  /** What stands in for it in the test kit, where it may reach no stored state and no network. Defaults to `open`. */
  openForTest?(project: TestProject, settings: Settings): Open & TestDouble;
  /** Advice for a test that names an operation which does not exist, where a spelling hint would not help. */
  adviseOn?(operation: string): string | undefined;
  /** Without rules, a replayed request gets only the reply to an equal request, or to one that differs in spacing or case. */
  loadReplayRules?(): Promise<ReplayRules<Settings>>;
}

export interface OpenService {
  readonly operations: Operations;
  /** Why a server should not be sent calls now, if there is a reason. */
  whyNotReady?(): string | undefined;
  close?(): void | Promise<void>;
}

/** What a service knows of the project. */
export interface ServiceProject {
  dir: string;
  /** That of hllx.yaml. Defaults to 1. */
  version?: number;
  stateDir: string;
  codePage: CodePage;
  timeZone: string;
  security?: Security;
  log: Log;
  /** The clock, in milliseconds since 1970. Defaults to the real one. */
  now?: () => number;
  /** Reads a variable of the process or of .env; "" if it is unset. Without it, only the process is read. */
  variable?: (name: string) => string;
  /** Without it, no exit runs around a function. */
  exits?: ServiceExits;
  /** Gives another service of the same project, by name. */
  service(name: string): OpenService;
}

/** The host's side of the functions that have exits around them. */
export interface ServiceExits {
  /** With the site's additions. */
  readonly layouts: Layouts;
  call(point: string, data: object, context: CallContext): Promise<CallResult>;
}

/** What the test kit gives a service. Each service adds the options of `testHost` that it reads. */
export interface TestProject extends ServiceProject {
  /** The error for a request that only a stub could answer. `stubArgs` is how many arguments the advice should show. */
  stubNeeded(request: ServiceRequest, advice: { target: string; stubArgs: number; alternative?: string }): Error;
}

export interface TestDouble {
  /** What the test's own requests are granted. */
  readonly testGrants?: Partial<Allow>;
  /** Gives a stub's answer in the form of a reply. It first refuses what the real service would refuse. */
  runStubbed?(request: ServiceRequest, context: CallContext, answer: () => unknown): unknown;
}

/** Keys by which a replayed request is matched with a recorded one. Each is compared as JSON. */
export interface RequestKeys {
  /** Equal for requests that the service cannot tell apart. */
  same: unknown;
  /** Equal for requests so similar that the reply to one is a fair guess for the other. Spacing and case are ignored. */
  similar: unknown;
  /** Whether asking again would give the same reply. */
  repeatable?: boolean;
}

export interface ReplayRules<Settings = unknown> {
  keysOf?(request: ServiceRequest): RequestKeys | undefined;
  /** What `asked` gives or throws, going by the reply to a request with an equal key. Defaults to `valueOf(reply)`. */
  answerFrom?(recorded: ServiceRequest, reply: ServiceReply, asked: ServiceRequest): unknown;
  /** Answers a request that the record has no reply to. Only for a service that needs nothing from outside the call. */
  compute?(request: ServiceRequest, context: CallContext): unknown;
  /** Without it, `--live` sends this service no request, and the exits that other services call lose their grants for it. */
  live?: LiveRules<Settings>;
}

/** How `trace replay --live` works on a temporary copy of a service's data. */
export interface LiveRules<Settings> {
  /** Makes the copy, and gives the settings that open it. */
  copy(settings: Settings, place: CopyPlace): Settings | Promise<Settings>;
  /** Whether the copy can answer this request. Defaults to yes. */
  serves?(request: ServiceRequest, settings: Settings): boolean;
  /**
   * For a write that the record has answered, the request that makes the same change in the copy. It must do no harm
   * if the copy already has the change, as it does on the machine where the call was made.
   */
  writeFor?(request: ServiceRequest): ServiceRequest | undefined;
  /** The lock that a request takes or releases. A lock that was taken in the copy is released there too. */
  lockOf?(request: ServiceRequest): { name: string; releases: boolean } | undefined;
}

export interface CopyPlace {
  /** The project's folder. */
  dir: string;
  /** The state folder of the copy. */
  folder: string;
  /** Copies an SQLite database, if it exists, to a file in `folder`. `from` defaults to the project's state file of that name. */
  copyDatabase(name: string, from?: string): void;
}

/** Gives a reply's value, or throws its error. */
export function valueOf(reply: ServiceReply): unknown {
  if (reply.error) throw Object.assign(new ServiceError(reply.error.message), reply.error);
  return reply.value;
}
