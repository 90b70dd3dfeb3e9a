// A function as the ISPF panels run it: the client exits, then the service with its own.
import { DataError, readData } from "../areas/data.ts";
import type { AreaData } from "../areas/layout.ts";
import type { Layouts } from "../areas/layouts.ts";
import { readPoint } from "../areas/points.ts";
import type { CallResult } from "../areas/result.ts";
import { isMapping } from "../common/schema.ts";
import type { CallContext } from "../services/service.ts";
import type { FunctionFacts } from "../services/zmf/functions/function.ts";
import { handleRequest } from "../services/zmf/handle-request.ts";
import type { Reply, Zmf } from "../services/zmf/index.ts";
import { exitOutcomeOf } from "../services/zmf/packages/messages.ts";

/** The call of one exit point. */
export interface Step {
  input: AreaData;
  result: CallResult;
}

export interface FunctionRun {
  /** An exit before the work may refuse or fail; `rejected` is ZMF's own refusal. A list that finds nothing is too. */
  outcome: "done" | "refused" | "failed" | "rejected";
  /** Each point that was reached, in order, whether or not it has an exit. */
  steps: Step[];
  reply: Reply;
  warnings: string[];
}

/** A context that adds each exit call of a function to `steps`. */
export function recordingSteps(context: CallContext, layouts: Layouts, steps: Step[]): CallContext {
  function onExit(given: unknown, result: CallResult): void {
    try {
      steps.push({ input: readData(layouts[readPoint(result.point).area], given), result });
    } catch (error) {
      // The result already says that the data did not fit.
      if (!(error instanceof DataError)) throw error;
      steps.push({ input: result.data, result });
    }
  }
  return { ...context, onExit };
}

/** A saved file with a fixed date would soon be out of date, so it may say `next`. */
export async function withInstallDays<Data>(zmf: Zmf, data: Data, context: CallContext): Promise<Data> {
  if (!isMapping(data) || !Array.isArray(data.siteInfo)) return data;
  const siteInfo = data.siteInfo.map(async (block: unknown) => {
    if (!isMapping(block) || String(block.installDate).toLowerCase() !== "next") return block;
    const siteName = typeof block.siteName === "string" ? block.siteName : "";
    return { ...block, installDate: await zmf.nextInstallDay(siteName, context) };
  });
  return { ...data, siteInfo: await Promise.all(siteInfo) };
}

export function outcomeOf(reply: Reply): FunctionRun["outcome"] {
  return Number(reply.returnCode) < 8 ? "done" : (exitOutcomeOf(reply) ?? "rejected");
}

/** Runs a function for a request, which is its service's tags. Origin XML has no panels. */
export async function runWithExits(
  zmf: Zmf,
  layouts: Layouts,
  { service, when }: FunctionFacts,
  request: unknown,
  context: CallContext,
): Promise<FunctionRun> {
  const steps: Step[] = [];
  const warnings: string[] = [];
  const warn = (message: string): void => void warnings.push(message);
  const call = recordingSteps({ ...context, warn }, layouts, steps);
  const tags = await withInstallDays(zmf, isMapping(request) ? { ...request, ...when } : request, context);
  const withPanels = context.origin !== "XML";
  const reply = await handleRequest(service.name, tags, { ...zmf.handlerContext(call), withPanels }, warn);
  return { outcome: outcomeOf(reply), steps, reply, warnings };
}
