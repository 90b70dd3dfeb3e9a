// Calls the exits of a function, and turns a refusal or a failure into the service's reply.
import { callLimits } from "../../../areas/limits.ts";
import { readPoint } from "../../../areas/points.ts";
import type { CallResult } from "../../../areas/result.ts";
import { printable } from "../../../common/text.ts";
import type { CallContext } from "../../service.ts";
import { dataOf } from "../area-tags.ts";
import type { HandlerContext } from "../local/handler.ts";
import { refusal } from "../packages/messages.ts";
import type { Row } from "../tables/service.ts";

/** Checks the nesting limits once, before the first exit, so that a limit never stops the exit after the service. */
export function checkNesting({ depth, allowance }: CallContext): void {
  const { nestedCalls, nestedFunctions } = callLimits;
  if (depth >= nestedCalls) {
    const cause = `Exits are nested ${nestedCalls} deep, which is the limit.`;
    throw refusal("nesting", `${cause} Does an exit call the service that it runs for?`);
  }
  if (allowance && allowance.functionsLeft-- <= 0) {
    throw refusal("nesting", `One exit call has started ${nestedFunctions} package functions, which is the limit.`);
  }
}

async function runExit({ options, call }: HandlerContext, point: string, row: Row): Promise<CallResult | undefined> {
  const result = await options.exits?.call(point, dataOf(options.exits.layouts[readPoint(point).area], row), call);
  for (const warning of result?.warnings ?? []) call.warn(`${point}: ${warning}`);
  return result;
}

function refusalOrFailure({ point, outcome, failure, shortMsg, longMsg }: CallResult): string | undefined {
  if (failure) return printable(`${point} failed with ${failure.code}: ${failure.message}`);
  if (outcome !== "refused") return undefined;
  const reasons = [shortMsg, longMsg].filter(Boolean);
  return printable(`${point} refused${reasons.length > 0 ? `: ${reasons.join(" - ")}` : "."}`);
}

/** Calls an exit before anything is stored, and ends the function unless the exit lets it go on. */
export async function exitBefore(context: HandlerContext, point: string, row: Row): Promise<CallResult | undefined> {
  const result = await runExit(context, point, row);
  if (!result) return undefined;
  if (context.call.signal.aborted) throw refusal("callerEnded", "The call that asked for this service has ended.");
  const cause = refusalOrFailure(result);
  if (cause) throw refusal(result.failure ? "exitFailed" : "exitRefused", cause);
  return result;
}

/** Calls the exit after a function, which cannot undo its work. Says why, if the exit refused or failed. */
export async function exitAfter(context: HandlerContext, point: string, row: Row): Promise<string | undefined> {
  const result = await runExit(context, point, row);
  if (result?.dataChanged) context.call.warn(`${point} runs after the service, so its changes are not stored.`);
  return result && refusalOrFailure(result);
}
