// The functions that take a new package with one component to the baseline.
import { HllxError } from "../common/errors.ts";
import { excerpt } from "../common/text.ts";
import type { CallContext } from "../services/service.ts";
import type { Zmf } from "../services/zmf/index.ts";
import { baselinePlace, ensureLibrary, recordsAt } from "../services/zmf/packages/libraries.ts";
import { applicationProcedures } from "../services/zmf/tables/procs.ts";
import type { FunctionResult, Life, LifeResult, LifeStep } from "./function-types.ts";

interface Parts {
  zmf: Zmf;
  context: CallContext;
  run(name: LifeStep, request: object): Promise<FunctionResult>;
}

const steps: readonly LifeStep[] = [
  "package create",
  "component checkout",
  "component checkin",
  "component build",
  "package audit",
  "package promote",
  "package freeze",
  "package approve",
  "package install",
];

const sourceLib = "HLLX.TEST.SOURCE";
// The audit objects to a component that is the same as its baseline.
const addedLine = "      * Changed by a test.";

function checkLife({ until, component, ...requests }: Life): void {
  const unknown = [until ?? [], ...Object.keys(requests)].flat().find((name) => !steps.includes(name as LifeStep));
  if (unknown === undefined) return;
  throw new HllxError("BAD_INPUT", `${excerpt(unknown)} is not a step of a life. They are: ${steps.join(", ")}.`);
}

/** The request of each step after the first. There is none for a step that the site has no use for. */
function requestsFor({ zmf, context }: Parts, life: Life, name: string): Partial<Record<LifeStep, object>> {
  const { site } = zmf.handlerContext(context);
  const applName = name.slice(0, 4).trimEnd();
  const { name: component = "ACPSRC1A", type: componentType = "SRC", source } = life.component ?? {};
  const catalog = zmf.catalog();
  const baseline = baselinePlace(catalog, applName, { componentName: component, componentType });
  const baselined = recordsAt(catalog, baseline);
  const library = `${sourceLib}.${componentType}`;
  ensureLibrary(catalog, library, baseline.name);
  catalog.write({ name: library, member: component }, source ?? [...(baselined ?? []), addedLine], context.userid);

  const procedures = site.rows(applicationProcedures).select({ applName });
  const language = (life["component build"] || {}).language;
  const procedure = procedures.find((row) => row.language === (language ?? "COBOL2")) ?? procedures[0];
  const [first] = site.sections.promotionLevels.get(applName) ?? [];
  const level = first && { promotionSiteName: first.promotionSiteName, promotionName: first.promotionName };
  const namesLevel = Object.keys(life["package promote"] || {}).some((tag) => tag.startsWith("promotion"));
  return {
    "component checkout": baselined && { component, componentType },
    "component checkin": { targetComponent: component, componentType, sourceLib: library },
    "component build": { component, componentType, language: procedure?.language, buildProc: procedure?.procName },
    "package audit": {},
    "package promote": level && (namesLevel ? {} : level),
    "package freeze": {},
    "package approve": {},
    "package install": {},
  };
}

async function approvalsOf({ zmf, context }: Parts, name: string): Promise<{ given: number; listed: number }> {
  const { results } = await zmf.call("APPROVER PKG LIST", { package: name }, context);
  return { given: results.filter((row) => row.approverAction === "A").length, listed: results.length };
}

export async function runLife(parts: Parts, life: Life): Promise<LifeResult> {
  checkLife(life);
  let last = await parts.run("package create", life["package create"] ?? {});
  const functions = [last];
  const name = last.package;
  const requests = last.outcome === "done" ? requestsFor(parts, life, name) : {};

  for (const step of steps.slice(1, steps.indexOf(life.until ?? "package install") + 1)) {
    const given = life[step];
    if (given === false || !(given ?? requests[step])) continue;
    // Each approver acts in turn. An exit may add one, or turn an approval into something else.
    for (let approved = 0; last.outcome === "done"; approved++) {
      functions.push((last = await parts.run(step, { package: name, ...requests[step], ...given })));
      const approvals = step === "package approve" ? await approvalsOf(parts, name) : undefined;
      if (!approvals || approvals.given === approvals.listed || approvals.given === approved) break;
    }
  }
  return {
    ...last,
    functions,
    exits: functions.flatMap((each) => each.exits),
    requests: functions.flatMap((each) => each.requests),
    warnings: functions.flatMap((each) => each.warnings),
  };
}
