// Package create from PCRE data. Unlike a request, the data may lack required tags until a panel's exit fills them in.
import { readData } from "../areas/data.ts";
import type { AreaData } from "../areas/layout.ts";
import type { Layouts } from "../areas/layouts.ts";
import type { CallResult } from "../areas/result.ts";
import type { CallContext } from "../services/service.ts";
import { requestTags, rowOf } from "../services/zmf/area-tags.ts";
import { create, showsCreatePanel } from "../services/zmf/functions/create.ts";
import type { Reply, Zmf } from "../services/zmf/index.ts";
import { noAnswerCode } from "../services/zmf/remote/failure.ts";
import { createPackage } from "../services/zmf/tables/packages.ts";
import { outcomeOf, recordingSteps, withInstallDays, type Step } from "./run-function.ts";

export interface Creation {
  /** An exit before the service may refuse or fail; `rejected` is ZMF's own refusal. */
  outcome: "created" | "refused" | "failed" | "rejected";
  package?: string;
  steps: Step[];
  /** Absent if a client exit kept the service from being called. */
  reply?: Reply;
}

interface Parts {
  zmf: Zmf;
  layouts: Layouts;
  callExit(point: string, data: AreaData): Promise<CallResult>;
}

export async function runCreate(parts: Parts, given: unknown, context: CallContext): Promise<Creation> {
  const { zmf, layouts } = parts;
  const steps: Step[] = [];
  const typed = { ...readData(layouts.PCRE, given), packageId: "" };
  const parameters = await zmf.call("PARMS GBL LIST", {}, context);
  // Exits may have effects, so none runs for a remote ZMF that does not answer.
  if (parameters.returnCode === noAnswerCode) return { outcome: "rejected", steps, reply: parameters };
  let data: AreaData = await withInstallDays(zmf, typed, context);

  for (const point of create.panels ?? []) {
    if (!showsCreatePanel(point, data.createMethod, parameters.results[0]?.cmnEnvironment)) continue;
    const result = await parts.callExit(point, data);
    steps.push({ input: data, result });
    if (result.outcome === "refused" || result.outcome === "failed") return { outcome: result.outcome, steps };
    data = result.data;
  }

  const watched = recordingSteps(context, layouts, steps);
  const reply = await zmf.call(createPackage.name, rowOf(requestTags(createPackage, layouts), data), watched);
  const name = reply.results[0]?.package;
  if (typeof name === "string") return { outcome: "created", package: name, steps, reply };
  const outcome = outcomeOf(reply);
  return { outcome: outcome === "done" ? "rejected" : outcome, steps, reply };
}
