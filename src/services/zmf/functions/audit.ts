// The audit: compares a package's components with its staging libraries, their builds and the baselines.
import { isDeepStrictEqual } from "node:util";
import { excerpt, plural } from "../../../common/text.ts";
import type { Catalog } from "../../datasets/catalog/catalog.ts";
import { openCatalog } from "../../datasets/catalog/index.ts";
import { buildRecordOf, findCopybook, storeBuild } from "../packages/builds.ts";
import { withPackagesAndCatalog } from "../packages/change.ts";
import { componentKey, componentNames, unfinishedState, type Component } from "../packages/component.ts";
import { baselinePlace, stagingPlace, tokenAt } from "../packages/libraries.ts";
import { refusal } from "../packages/messages.ts";
import { statusCodes, type Package } from "../packages/package.ts";
import { applicationNamed } from "../packages/rules.ts";
import { auditPackage } from "../tables/builds.ts";
import type { Values } from "../tables/service.ts";
import { defineFunction, type Input } from "./function.ts";

type AuditInput = Input<Values<typeof auditPackage.request>, Package>;

/** The manual gives 12 to the staging libraries, 8 to the baselines and 4 to duplicates. The names are ours. */
const returnCodes = {
  NOT_ACTIVE: "12",
  STAGING_CHANGED: "12",
  COPYBOOK_STAGED: "12",
  COPYBOOK_CHANGED: "08",
  BASELINE_CHANGED: "08",
  DUPLICATE: "04",
} as const;

type Kind = keyof typeof returnCodes;
type Finding = Record<"returnCode" | "component" | "componentType" | "text", string> & { finding: Kind };

function* problemsOf({ item, context }: AuditInput, catalog: Catalog, component: Component): Generator<[Kind, string]> {
  const state = unfinishedState(component);
  if (state) yield ["NOT_ACTIVE", `is ${state}. ${state === "incomplete" ? "Build it" : "Check it in or build it"}`];
  const staged = tokenAt(catalog, stagingPlace(context.site, item, component));
  if (!state && component.hashToken && staged !== component.hashToken) {
    yield ["STAGING_CHANGED", "was changed or deleted in its staging library. Check it in again"];
  }
  const record = state ? undefined : buildRecordOf(component);
  for (const used of record?.copybooks ?? []) {
    const found = record && findCopybook(catalog, record, used.member);
    if (found?.hashToken === used.hashToken) continue;
    const library = record?.compileSyslib?.find(
      (each) => each.dataSetName === (found?.dataSetName ?? used.dataSetName),
    );
    const kind = library?.libraryKind === "S" ? "COPYBOOK_STAGED" : "COPYBOOK_CHANGED";
    yield [kind, `copies ${used.member}, which has changed since the build. Build it again`];
  }
  const baseline = tokenAt(catalog, baselinePlace(catalog, item.applName, component));
  if (component.checkedOutHashToken && baseline !== component.checkedOutHashToken) {
    yield ["BASELINE_CHANGED", "has changed in the baseline since its checkout"];
  }
  if (!state && staged && staged === baseline && !component.sourceComponentName) {
    yield ["DUPLICATE", "is the same as its baseline"];
  }
}

/** The findings, worst first. */
function findingsOf(input: AuditInput, catalog: Catalog): Finding[] {
  const components = input.store.components(input.item.package).filter(({ utilType }) => !utilType);
  const findings = components.flatMap((each) =>
    Array.from(problemsOf(input, catalog, each), ([finding, text]) => ({
      finding,
      returnCode: returnCodes[finding],
      ...componentNames(each),
      text: `${excerpt(componentKey(each))} ${text}.`,
    })),
  );
  return findings
    .filter(({ returnCode }) => input.request.stagingOnly !== "Y" || returnCode === "12")
    .sort((a, b) => Number(b.returnCode) - Number(a.returnCode));
}

/** Whether a new build would fix the finding. A frozen package's components stay as they are. */
function isResolvable({ packageStatus }: Package, { finding }: Finding): boolean {
  return finding.startsWith("COPYBOOK") && packageStatus === statusCodes.development;
}

function resultData(findings: Finding[]): { findings: Finding[]; auditReturnCode: string } {
  return { findings, auditReturnCode: findings[0]?.returnCode ?? "00" };
}

export const audit = defineFunction({
  service: auditPackage,
  rest: ["PUT", "package/audit"],
  command: ["package", "audit"],
  about: "Audit a package",
  access: "UPDATE",
  from: ["DEV", "FRZ"],
  participle: "audited",
  before: "AUDT00XM",
  otherPoints: ["AUDT00AR", "AUDT00RC"],
  after: "AUDT01JB",
  writable: ["autoResolve", "stagingOnly", "jobCards"],
  toData: ({ request, item, context }) => ({
    auditLevel: applicationNamed(context.site, item.applName).auditLevel ?? "0",
    autoResolve: request.autoResolve ?? "N",
    stagingOnly: request.stagingOnly ?? "N",
    jobName: /^\/\/([^\s*]{1,8})\s/.exec(request.jobCard01 ?? "")?.[1],
  }),
  async prepare(input) {
    const { request, item, context, data, callExit } = input;
    const found = await withPackagesAndCatalog(context, (catalog) => findingsOf(input, catalog));
    let resolved = request.autoResolve === "Y" ? found.filter((each) => isResolvable(item, each)) : [];
    if (resolved.length > 0) {
      const answer = await callExit("AUDT00AR", { ...data, ...resultData(found) });
      if (answer?.dataChanged && answer.data.autoResolve !== "Y") resolved = [];
    }
    const result = resultData(found.filter((each) => !resolved.includes(each)));
    const answer = await callExit("AUDT00RC", { ...data, ...result });
    const code = answer?.dataChanged ? (answer.data.auditReturnCode as string) : result.auditReturnCode;
    if (!/^\d\d?$/.test(code)) {
      throw refusal("exitData", `AUDT00RC left auditReturnCode "${excerpt(code)}". It should be from 0 to 99.`);
    }
    return { found, resolved, findings: result.findings, auditReturnCode: code.padStart(2, "0") };
  },
  apply(input) {
    const { item, context, store } = input;
    const { found, resolved, findings, auditReturnCode } = input.prepared;
    if (!isDeepStrictEqual(found, findingsOf(input, context.use(openCatalog)))) {
      throw refusal("auditOutdated", `${item.package} changed while the audit's exits ran. Audit it again.`);
    }
    const outdated = new Set(resolved.map((each) => `${each.component}.${each.componentType}`));
    for (const source of outdated.size > 0 ? store.components(item.package) : []) {
      const record = outdated.has(componentKey(source)) && buildRecordOf(source);
      if (record) storeBuild(context, item, source, record);
    }
    const auditFindings = findings.map(({ component, ...rest }) => ({ ...rest, componentName: component }));
    store.save({ ...item, auditReturnCode, auditFindings });
    const rebuilt = outdated.size > 0 ? ` It built ${plural(outdated.size, "component")} again.` : "";
    const outcome = `return code ${auditReturnCode} and ${plural(findings.length, "finding")}`;
    return {
      message: `CMN2600I - The audit of ${item.package} has ended with ${outcome}.${rebuilt}`,
      results: [{ package: item.package, auditReturnCode, findings }],
      data: { findings },
    };
  },
});
