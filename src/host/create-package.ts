// Package create as the ISPF panels do it: each panel's exits, then the service with its own.
import { readData } from "../areas/data.ts";
import type { AreaData, BlockData } from "../areas/layout.ts";
import type { Layouts } from "../areas/layouts.ts";
import { pointsOf } from "../areas/points.ts";
import type { CallResult } from "../areas/result.ts";
import type { CallContext } from "../services/service.ts";
import { requestTags, rowOf } from "../services/zmf/area-tags.ts";
import type { Reply, Zmf } from "../services/zmf/index.ts";
import { noAnswerCode } from "../services/zmf/remote/failure.ts";
import { createPackage } from "../services/zmf/tables/packages.ts";

/** The call of one exit point. */
export interface Step {
  input: AreaData;
  result: CallResult;
}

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

function stopsAt({ outcome }: CallResult): "refused" | "failed" | undefined {
  return outcome === "refused" || outcome === "failed" ? outcome : undefined;
}

/** A saved file with a fixed date would soon be out of date, so it may say `next`. */
async function withInstallDays(zmf: Zmf, data: AreaData, context: CallContext): Promise<AreaData> {
  const siteInfo = (data.siteInfo as BlockData[]).map(async (block) =>
    block.installDate?.toLowerCase() === "next"
      ? { ...block, installDate: await zmf.nextInstallDay(block.siteName ?? "", context) }
      : block,
  );
  return { ...data, siteInfo: await Promise.all(siteInfo) };
}

export async function runCreate(parts: Parts, given: unknown, context: CallContext): Promise<Creation> {
  const { zmf, layouts } = parts;
  const steps: Step[] = [];
  const typed = { ...readData(layouts.PCRE, given), packageId: "" };
  const parameters = await zmf.call("PARMS GBL LIST", {}, context);
  // Exits may have effects, so none runs for a remote ZMF that does not answer.
  if (parameters.returnCode === noAnswerCode) return { outcome: "rejected", steps, reply: parameters };
  let data = await withInstallDays(zmf, typed, context);

  // An all-in-one ZMF has no sites to list, and so shows the single-site panel in place of the list.
  const [globals] = parameters.results;
  const unusedPanel = globals?.cmnEnvironment === "1" ? "07" : "06";
  for (const { name, panel } of pointsOf("PCRE")) {
    if (panel === undefined || panel === unusedPanel) continue;
    const result = await parts.callExit(name, data);
    steps.push({ input: data, result });
    const outcome = stopsAt(result);
    if (outcome) return { outcome, steps };
    data = result.data;
  }

  const watched: CallContext = {
    ...context,
    onExit: (input, result) => steps.push({ input: readData(layouts.PCRE, input), result }),
  };
  const reply = await zmf.call(createPackage.name, rowOf(requestTags(createPackage, layouts), data), watched);
  const name = reply.results[0]?.package;
  if (typeof name === "string") return { outcome: "created", package: name, steps, reply };
  const last = steps.at(-1);
  return { outcome: (last && stopsAt(last.result)) ?? "rejected", steps, reply };
}
