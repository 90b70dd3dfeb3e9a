// What the commands that take a JCL job have in common.
import { HllxError } from "../common/errors.ts";
import type { JobOptions } from "../common/jcl/index.ts";
import { readUserid } from "../host/identity.ts";
import { printError } from "./terminal.ts";

export function jobOptions({ user, step }: { user?: string; step?: string }): Omit<JobOptions, "label"> {
  return {
    userid: readUserid(user),
    chosen: user !== undefined,
    step,
    warn: (message) => printError(`warning: ${message}`),
  };
}

export function refuseJsonOfSteps(steps: number, label: string, { json }: { json?: boolean }): void {
  if (!json || steps === 1) return;
  throw new HllxError("BAD_INPUT", `${label}: --json prints one result, and ${steps} steps would run. Add --step.`);
}

/** A job ends with the highest return code of its steps. */
export function raiseStatus(returnCode: number): void {
  process.exitCode = Math.max(Number(process.exitCode ?? 0), returnCode);
}
