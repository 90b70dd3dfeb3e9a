import { didYouMean } from "../../../common/suggest.ts";
import { statusCodes, statusNames, type Package } from "../packages/package.ts";
import { findingsOf, reasons, type Finding } from "../packages/release-findings.ts";
import { packageStore } from "../packages/store.ts";
import { messageIds, Refusal } from "../status.ts";
import type { releaseTest } from "../tables/releases.ts";
import type { Values } from "../tables/service.ts";
import { requireAccess } from "./access.ts";
import type { HandlerContext, Handler } from "./handler.ts";

type Request = Values<typeof releaseTest.request>;

const cleanupTags = ["cleanupComponentFromDiffPkg", "cleanupEmptyPackage", "cleanupNotCheckedInComponent"] as const;

export const testRelease: Handler<typeof releaseTest> = (request, context) => {
  const { release } = request;
  const cleanup = cleanupTags.find((tag) => request[tag] === "Y");
  // A JOB statement often needs fewer than four cards, and the rest are left blank.
  if (cleanup && request.jobCard01 === undefined) {
    throw new Refusal(messageIds.missing, `jobCard01 is required when ${cleanup} is Y. Give the JOB statement in it.`);
  }

  const { releases } = context.site.sections;
  const area = releases.get(release)?.at(-1);
  if (!area) {
    const hint = didYouMean(release, releases.keys());
    throw new Refusal("HLX0302E", `Release ${release} is not among the site file's releases.${hint}`);
  }
  const store = context.use(packageStore);
  const test = (): Finding[] => {
    const packages = store.select({ release }).filter((item) => item.release === release && isTested(item));
    // Of two copies of a component the later counts, so a check-in replaces the site file's copy.
    const components = [...(area.components ?? []), ...store.areaComponents(release, area.releaseArea)];
    const found = findingsOf(
      packages.map((item) => store.withComponents(item)),
      { ...area, components },
    );
    if (cleanup) cleanUp(context, found, request);
    return found;
  };
  const findings = cleanup ? store.transaction(test) : test();
  const subject = `Release ${release}/${area.releaseArea} and package components`;
  return {
    results: findings.map((finding) => ({ release, releaseArea: area.releaseArea, ...resultOf(finding) })),
    message: findings.length > 0 ? `CMR1506I - ${subject} do not match.` : `HLX0300I - ${subject} match.`,
  };
};

/** Complex and super packages hold other packages, never components. */
function isTested({ packageStatus, packageLevel }: Package): boolean {
  return packageStatus !== statusCodes.deleted && packageLevel !== "2" && packageLevel !== "3";
}

function resultOf({ reasonCode, owner, component, checkedIn }: Finding): Values<typeof releaseTest.result> {
  return {
    package: owner.package,
    packageStatus: statusNames[owner.packageStatus],
    reasonCode,
    reasonForFailure: reasons[reasonCode],
    componentName: component?.componentName,
    componentType: component?.componentType,
    componentUserid: component?.userid,
    originatingPackage: checkedIn?.package,
    originatingUserid: checkedIn?.userid,
    recordType: component?.recordType,
    sourceComponentName: component?.sourceComponentName,
    sourceComponentType: component?.sourceComponentType,
  };
}

function cleanUp(context: HandlerContext, findings: readonly Finding[], request: Request): void {
  const isUnwanted = ({ reasonCode, component, checkedIn }: Finding): boolean =>
    reasonCode === "N"
      ? request.cleanupNotCheckedInComponent === "Y"
      : reasonCode === "M" && request.cleanupComponentFromDiffPkg === "Y" && component?.version !== checkedIn?.version;
  for (const [owner, own] of Map.groupBy(findings, (finding) => finding.owner)) {
    const unwanted = new Set(own.filter(isUnwanted).map(({ component }) => component));
    const kept = owner.components?.filter((component) => !unwanted.has(component)) ?? [];
    const detach = kept.length === 0 && request.cleanupEmptyPackage === "Y";
    if (unwanted.size === 0 && !detach) continue;
    requireAccess(context, owner.applName, "UPDATE");
    context.use(packageStore).saveWhole({
      ...owner,
      components: kept.length > 0 ? kept : undefined,
      ...(detach && { release: undefined, releaseArea: undefined }),
    });
  }
}
