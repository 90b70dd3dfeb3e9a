import type { AreaData } from "./layout.ts";

/** Where a call comes from: ISPF, the Windows client, the Eclipse client, or an XML request. */
export type Origin = "SPF" | "ZDD" | "ECL" | "XML";
export const origins = ["SPF", "ZDD", "ECL", "XML"] as const satisfies Origin[];

/** How a call ended. `skipped` means that no exit ran. */
export type Outcome = "proceed" | "refused" | "failed" | "skipped";

/** The failures that the runtime of an exit may report. Only the host knows of the others. */
export const runtimeFailureCodes = [
  "EXIT_THREW",
  "BAD_MODULE",
  "BAD_DATA",
  "BAD_RESULT",
  "REXX_ERROR",
  "COBOL_ERROR",
  "NONZERO_EXIT",
  "CPU_LIMIT",
  "MEMORY_LIMIT",
  "RESULT_LIMIT",
  "SERVICE_LIMIT",
] as const;

export const failureCodes = [
  ...runtimeFailureCodes,
  "NEVER_ENDS",
  "WALL_LIMIT",
  "QUEUE_FULL",
  "HELD_OFF",
  "DETACHED",
  "CALLER_ENDED",
  "ADDRESS_SPACE_CRASHED",
  "ADDRESS_SPACE_LOST",
  "ADDRESS_SPACE_UNAVAILABLE",
] as const;

/** Why a call failed. docs/reference/messages.md explains each. Later releases may add codes. */
export type FailureCode = (typeof failureCodes)[number];

/** What went wrong in a failed call. */
export interface Failure {
  code: FailureCode;
  /** Starts with the author's file and line where they are known. */
  message: string;
  /** The author's own frames, one to a line; empty when there are none. */
  stack: string;
  /** With `HELD_OFF`: how long it will be until the exit is tried again. */
  retryAfterMs?: number;
}

/** What one exit of a call decided. */
export interface ExitOutcome {
  /** The module's path within the project. */
  module: string;
  /** Whether the exit has `observe: true`, so that its outcome was ignored. */
  observed: boolean;
  outcome: Outcome;
  shortMsg: string;
  longMsg: string;
  dataChanged: boolean;
  failure?: Failure;
  /** The place of this exit's own record in a trace, when it was traced. */
  trace?: string;
}

/** What a call to an exit point gave. */
export interface CallResult<Data = AreaData> {
  outcome: Outcome;
  point: string;
  /** The data as the exit left it. After a failure it is the input, unchanged. */
  data: Data;
  dataChanged: boolean;
  shortMsg: string;
  longMsg: string;
  cursorField: string;
  dataLocked: boolean;
  /** The lines that the exit wrote to `console`. */
  output: string[];
  warnings: string[];
  failure?: Failure;
  /** Why no exit ran, when the outcome is `skipped`. */
  skipReason?: string;
  /** At a point with a list of exits or an observed one: each exit that was called, in order. */
  exits?: ExitOutcome[];
  /** With `exits`: the module that refused or failed, and so ended the call. */
  module?: string;
  /** The call's place in a trace, such as `TRC00001:3`, when it was traced. */
  trace?: string;
}
