/** Why the host could not do what it was asked. An exit's failure is never one of these: it is a result. */
export type HllxErrorCode =
  /** hllx.yaml or the site file is missing or wrong. */
  | "BAD_CONFIG"
  /** An exit's module could not be bundled. */
  | "BAD_EXIT"
  /** An argument, a call's data, a command or an input file is wrong. */
  | "BAD_INPUT"
  /** Stored state cannot be opened or written. */
  | "BAD_STATE"
  /** A host or a reader was used after `close`. */
  | "HOST_CLOSED"
  /** The `security` section does not give this user the access needed. */
  | "NOT_AUTHORIZED"
  /** This Node is too old to run the sandbox. */
  | "NODE_TOO_OLD";

/** Misuse of the host. The message is written for people: where, what, and what to do next. */
export class HllxError extends Error {
  override readonly name = "HllxError";
  readonly code: HllxErrorCode;

  constructor(code: HllxErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The code of an error from the system or a driver, such as ENOENT. Empty if it has none. */
export function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? "";
}
