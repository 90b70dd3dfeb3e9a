// Runs any function: its checks, its exits, and its work.
import { builtInLayouts } from "../../../areas/layouts.ts";
import { whenUnlocked } from "../../../common/database.ts";
import { CatalogError } from "../../datasets/catalog/errors.ts";
import { catalogRefusal } from "../local/data-set-access.ts";
import type { HandlerContext, HandlerResult } from "../local/handler.ts";
import { changeAsNeeded } from "../packages/change.ts";
import { afterExitWarning, refusal } from "../packages/messages.ts";
import { statusNames, type Package } from "../packages/package.ts";
import { requirePackage } from "../packages/rules.ts";
import { packageStore } from "../packages/store.ts";
import { messageIds, Refusal } from "../status.ts";
import type { Row } from "../tables/service.ts";
import { packageKeyData, requestData, withChanges, type Part } from "./data.ts";
import { checkNesting, exitAfter, exitBefore } from "./exits.ts";
import { pointsCalledBy, type Applied, type ExitCaller, type Input, type ZmfFunction } from "./function.ts";

type ReadyPart = Part & { readonly prepared: unknown };

interface Done {
  readonly applied: readonly Applied[];
  /** The package as it is left. */
  readonly item: Package | undefined;
}

/** Among the functions of one service, the one that a request asks for. */
export function chooseFunction(candidates: readonly ZmfFunction[], request: Row): ZmfFunction {
  const chosen = candidates.find(({ when = {} }) =>
    Object.entries(when).every(([tag, value]) => (request[tag] ?? value) === value),
  );
  if (chosen) return chosen;
  const choices = candidates.map(
    ({ when = {}, command }) => `${Object.entries(when).flat().join(" ")} (${command[1]})`,
  );
  throw new Refusal(messageIds.badValue, `The request should have ${choices.join(" or ")}.`);
}

function packageNamed({ service }: ZmfFunction, request: Row): string | undefined {
  const tag = service.request.package;
  return tag && tag.kind !== "group" && tag.required && !tag.wildcards ? (request.package as string) : undefined;
}

function checkStatus({ from, participle, command }: ZmfFunction, item: Package): void {
  const status = statusNames[item.packageStatus];
  if (!from || from.some((allowed) => allowed === status)) return;
  const rule = participle ? `it can be ${participle} from` : `${command.join(" ")} needs`;
  throw refusal("status", `${item.package} is in ${status} status; ${rule} ${from.join(", ")}.`);
}

/** Reads the package, if the function acts on one, and checks the user's access to it and its status. */
function inputFor(definition: ZmfFunction, request: Row, context: HandlerContext): Input {
  const store = context.use(packageStore);
  const name = packageNamed(definition, request);
  if (name === undefined) return { request, item: undefined, context, store };
  const item = requirePackage(context, name, definition.access);
  checkStatus(definition, item);
  return { request, item, context, store };
}

/** All that comes before the transaction: the panels' exits, the exit before the service, and `prepare`. */
async function preparePart(definition: ZmfFunction, input: Input, withPanels: boolean): Promise<ReadyPart> {
  const { context, request, item } = input;
  const { panels = [], before } = definition;
  const data = { ...requestData(definition, request, item), ...definition.toData?.(input) };
  let part: Part = { request, data };
  for (const point of [...(withPanels ? panels : []), ...(before ? [before] : [])]) {
    if (point !== before && definition.showsPanel?.(point, { ...input, ...part }) === false) continue;
    const result = await exitBefore(context, point, part.data);
    if (result) part = withChanges(definition, context, part, result);
  }
  const callExit: ExitCaller["callExit"] = (point, row) => exitBefore(context, point, row);
  return { ...part, prepared: await definition.prepare?.({ ...input, ...part, callExit }) };
}

/** The panels of a function that a remote ZMF will run. The package is not here, so the exits get the request alone. */
export async function runPanelsOnly(definition: ZmfFunction, request: Row, context: HandlerContext): Promise<Row> {
  const packageId = packageNamed(definition, request);
  const data: Row = {
    applName: packageId?.slice(0, 4).trim(),
    packageId,
    ...requestData(definition, request, undefined),
  };
  // A repeated tag, such as the components of a build, does not fit the one field of its name.
  const { fields = {} } = definition.service.area ? builtInLayouts[definition.service.area] : {};
  for (const [name, value] of Object.entries(data)) {
    if (name in fields && Array.isArray(value)) data[name] = value.length === 1 ? (value[0] as string) : undefined;
  }
  let part: Part = { request, data };
  for (const point of definition.panels ?? []) {
    const input = packageId === undefined && { ...inputFor(definition, part.request, context), ...part };
    if (input && definition.showsPanel?.(point, input) === false) continue;
    const result = await exitBefore(context, point, part.data);
    if (result) part = withChanges(definition, context, part, result);
  }
  return part.request;
}

/** Applies each part and sets the status. */
function applyParts(definition: ZmfFunction, input: Input, parts: readonly ReadyPart[]): Done {
  const { store, item: first } = input;
  const current = (): Package | undefined => first && store.get(first.package);
  const applied = parts.map((part, index) => definition.apply({ ...input, ...part, item: index ? current() : first }));
  const item = definition.service.changes ? current() : first;
  const packageStatus = Object.keys(statusNames).find((code) => statusNames[code] === definition.to);
  if (!item || !packageStatus || applied.every(({ skipped }) => skipped)) return { applied, item };
  const moved = { ...item, packageStatus };
  store.save(moved);
  return { applied, item: moved };
}

function resultOf({ service }: ZmfFunction, applied: readonly Applied[], problem?: string): HandlerResult<Row> {
  const results = applied.flatMap((each) => each.results ?? []);
  const returnCode = applied
    .flatMap((each) => each.returnCode ?? [])
    .sort()
    .at(-1);
  const message = applied.findLast((each) => each.returnCode === returnCode)?.message;
  if (problem === undefined) return (message ?? returnCode) ? { results, message, returnCode } : results;
  const text = (message ?? service.message).replace(/^\w+ - /, "");
  return { results, returnCode: "04", message: `${afterExitWarning} - ${text} Afterwards, ${problem}` };
}

async function runSteps(definition: ZmfFunction, given: Row, context: HandlerContext): Promise<HandlerResult<Row>> {
  const request = { ...given, ...definition.when };
  const input = inputFor(definition, request, context);
  const requests = definition.split?.(input) ?? [request];
  if (pointsCalledBy(definition).length > 0) checkNesting(context.call);
  const parts: ReadyPart[] = [];
  for (const each of requests) {
    parts.push(await preparePart(definition, { ...input, request: each }, context.withPanels === true));
  }
  // While HLLX is detached every exit fails. That must stop the work even if its only exit comes afterwards.
  if (context.call.detached && definition.after) await exitBefore(context, definition.after, {});

  const work = (within = context): Done => applyParts(definition, inputFor(definition, request, within), parts);
  const { applied, item } = await (definition.service.changes ? changeAsNeeded(context, work) : whenUnlocked(work));

  let problem: string | undefined;
  for (const [index, { skipped, data }] of applied.entries()) {
    if (skipped || !definition.after) continue;
    const cause = await exitAfter(context, definition.after, {
      ...parts[index]?.data,
      ...packageKeyData(item),
      ...data,
    });
    problem ??= cause;
  }
  return resultOf(definition, applied, problem);
}

/** Runs a function for a checked request. Throws a Refusal, and has then stored nothing. */
export async function runFunction(
  definition: ZmfFunction,
  request: Row,
  context: HandlerContext,
): Promise<HandlerResult<Row>> {
  try {
    return await runSteps(definition, request, context);
  } catch (error) {
    throw error instanceof CatalogError ? catalogRefusal(context, error) : error;
  }
}
