/** Who a service request is made for. */
export interface CallContext {
  readonly userid: string;
  readonly origin: string;
  /** The exit point whose exit is asking; absent when the request came from outside, as with `host.xml`. */
  readonly point?: string;
  /** How many exit calls enclose this request: 0 from outside, 1 from an exit, 2 from an exit that it caused. */
  readonly depth: number;
  /** Shared by all that one outermost exit call causes; absent when the request came from outside. */
  readonly allowance?: Allowance;
  /** What the asking exit's own definition grants; absent, which grants nothing, when the request came from outside. */
  readonly allow?: Allow;
  /** Aborts when the asking call has ended, however it ended. Release what the call held then. */
  readonly signal: AbortSignal;
  /** Adds a warning to the asking call's result. */
  warn(message: string): void;
}

/** The `allow` of an exit's definition. What may be written may also be read, though `read` does not repeat it. */
export interface Allow {
  /** Masks, in capitals. */
  readonly datasets: { readonly read: readonly string[]; readonly write: readonly string[] };
  /** Names of data sources. */
  readonly sql: { readonly read: readonly string[]; readonly write: readonly string[] };
  /** Origins, as `URL.origin` spells them. */
  readonly http: readonly string[];
}

/** How many more functions with exits of their own, such as package create, may be started. */
export interface Allowance {
  functionsLeft: number;
}

/** One thing that an exit can ask of the host, such as `vpool.put`. */
export interface Operation {
  /**
   * Whether this request may change something outside the call. A call that has made such a request is never
   * run again after a crash, so when in doubt say yes.
   */
  changes(args: readonly unknown[]): boolean;
  /** `args` is JSON straight from the enclave: validate all of it. Gives JSON, or throws a ServiceError. */
  run(args: readonly unknown[], caller: CallContext): unknown;
}

/** Operations by full name. Every request of an exit passes through one such table, where it is traced. */
export type Operations = Readonly<Record<string, Operation>>;

/** A refusal that the exit is meant to see, and may catch. Any other error of a service is a fault of ours. */
export class ServiceError extends Error {
  override readonly name = "ServiceError";
  readonly rc: number;

  constructor(message: string, rc = 8) {
    super(message);
    this.rc = rc;
  }
}

/** What the exit gets back for a request. */
export type ServiceReply = { value?: unknown; error?: undefined } | { error: { message: string; rc: number } };
