// The service exits before and after a package function.
import type { AreaData } from "../../../areas/layout.ts";
import type { Area } from "../../../areas/layouts.ts";
import type { CallResult } from "../../../areas/result.ts";
import { callLimits } from "../../../areas/limits.ts";
import type { CallContext } from "../../service.ts";
import { printable } from "../../../common/text.ts";
import { dataOf } from "../area-tags.ts";
import type { HandlerResult, HandlerContext } from "../local/handler.ts";
import type { Row } from "../tables/service.ts";
import { afterExitWarning, refusal } from "./messages.ts";

/** Checks the nesting limits once, before the first exit, so that a limit never stops the exit after the service. */
function checkNesting({ depth, allowance }: CallContext): void {
  const { nestedCalls, nestedFunctions } = callLimits;
  if (depth >= nestedCalls) {
    const cause = `Exits are nested ${nestedCalls} deep, which is the limit.`;
    throw refusal("nesting", `${cause} Does an exit call the service that it runs for?`);
  }
  if (allowance && allowance.functionsLeft-- <= 0) {
    throw refusal("nesting", `One exit call has started ${nestedFunctions} package functions, which is the limit.`);
  }
}

async function runExit(
  { options, call }: HandlerContext,
  area: Area,
  at: string,
  row: Row,
): Promise<CallResult | undefined> {
  const result = await options.exits?.call(area + at, dataOf(options.exits.layouts[area], row), call);
  for (const warning of result?.warnings ?? []) call.warn(`${area}${at}: ${warning}`);
  return result;
}

function refusalOrFailure({ point, outcome, failure, shortMsg, longMsg }: CallResult): string | undefined {
  if (failure) return printable(`${point} failed with ${failure.code}: ${failure.message}`);
  if (outcome !== "refused") return undefined;
  const reasons = [shortMsg, longMsg].filter(Boolean);
  return printable(`${point} refused${reasons.length > 0 ? `: ${reasons.join(" - ")}` : "."}`);
}

/** Ends the service unless the exit lets it go on. Gives the exit's data if it changed any. */
export async function exitBefore(context: HandlerContext, area: Area, row: Row): Promise<AreaData | undefined> {
  checkNesting(context.call);
  const result = await runExit(context, area, "00XM", row);
  if (!result) return undefined;
  if (context.call.signal.aborted) throw refusal("callerEnded", "The call that asked for this service has ended.");
  const cause = refusalOrFailure(result);
  if (cause) throw refusal(result.failure ? "exitFailed" : "exitRefused", cause);
  return result.dataChanged ? result.data : undefined;
}

/** Runs the exit after a service and gives the service's result. The exit cannot undo the service's work. */
export async function exitAfter<Result>(
  context: HandlerContext,
  area: Area,
  row: Row,
  done: { id: string; text: string; results: Result[] },
): Promise<HandlerResult<Result>> {
  const { id, text, results } = done;
  const result = await runExit(context, area, "01XM", row);
  if (result?.dataChanged) context.call.warn(`${result.point} runs after the service, so its changes are not stored.`);
  const cause = result && refusalOrFailure(result);
  if (!cause) return { results, message: `${id} - ${text}` };
  return { results, returnCode: "04", message: `${afterExitWarning} - ${text} Afterwards, ${cause}` };
}
