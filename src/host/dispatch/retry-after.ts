import type { CallResult, Failure, FailureCode } from "../../areas/result.ts";

const defaultWaitSeconds: Partial<Record<FailureCode, number>> = {
  QUEUE_FULL: 1,
  HELD_OFF: 1,
  DETACHED: 5,
  ADDRESS_SPACE_UNAVAILABLE: 5,
};

/** When to try again, if the exit was never started and so the call may safely be repeated; otherwise undefined. */
export function retryAfterSeconds(failure: Failure | undefined): number | undefined {
  if (failure?.retryAfterMs !== undefined) return Math.ceil(failure.retryAfterMs / 1000);
  return failure && defaultWaitSeconds[failure.code];
}

/** The same for a whole call. It is not safe to repeat once an earlier exit of its list has run. */
export function retryCallAfterSeconds({ failure, exits = [] }: CallResult): number | undefined {
  const started = exits.some((each) => retryAfterSeconds(each.failure) === undefined);
  return started ? undefined : retryAfterSeconds(failure);
}
