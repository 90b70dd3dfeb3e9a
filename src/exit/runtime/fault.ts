import type { FailureCode } from "../../areas/result.ts";

/** A mistake in an exit that has its own failure code. It is thrown at the mistake, so the stack names the line. */
export class Fault extends Error {
  readonly code: FailureCode;

  constructor(code: FailureCode, message: string) {
    super(message);
    this.code = code;
  }
}
