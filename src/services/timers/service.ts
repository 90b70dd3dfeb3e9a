// What is behind setTimeout and setInterval. `timers.wait(ms)` replies when the time has passed.
import { setTimeout as sleep } from "node:timers/promises";
import { ServiceError, type CallContext, type OpenService, type Service } from "../service.ts";

const longestMs = 2 ** 31 - 1;

function readDelay([ms]: readonly unknown[]): number {
  if (typeof ms === "number" && Number.isInteger(ms) && ms >= 0 && ms <= longestMs) return ms;
  throw new ServiceError("timers.wait takes a whole number of milliseconds.", 12);
}

function waitReally(args: readonly unknown[], { signal }: CallContext): Promise<void> {
  return sleep(readDelay(args), undefined, { signal });
}

/** The reply says how far the exit's clock must move, since no real time has passed. */
async function waitVirtually(args: readonly unknown[], { virtualTime, signal }: CallContext): Promise<unknown> {
  return { skippedMs: (await virtualTime?.wait(readDelay(args), signal)) ?? 0 };
}

function openWith(run: typeof waitVirtually): OpenService {
  return { operations: { "timers.wait": { run } } };
}

export const timersService = {
  name: "timers" as const,
  operationNames: ["wait"],
  open: () => openWith(waitReally),
  openForTest: () => openWith(waitVirtually),
  loadReplayRules: () => Promise.resolve({ compute: ({ args }, context) => waitVirtually(args, context) }),
} satisfies Service;
