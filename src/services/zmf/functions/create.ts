import { builtInLayouts } from "../../../areas/layouts.ts";
import { pointsOf, readPoint } from "../../../areas/points.ts";
import { localNow } from "../../../common/local-time.ts";
import { requireAccess } from "../local/access.ts";
import type { HandlerContext } from "../local/handler.ts";
import { globalsOf } from "../local/parms.ts";
import { statusCodes, storedTags, type NewPackage } from "../packages/package.ts";
import { applicationNamed, checkPackage, isComplexOrSuper } from "../packages/rules.ts";
import { createPackage } from "../tables/packages.ts";
import type { Values } from "../tables/service.ts";
import { defineFunction } from "./function.ts";

type Request = Values<typeof createPackage.request>;

function withDefaults({ site }: HandlerContext, request: Request): Request {
  const { siteName } = globalsOf(site);
  const siteInfo = request.siteInfo?.map((block) => (siteName ? { siteName, ...block } : block));
  return { packageLevel: "1", packageType: "1", ...request, siteInfo };
}

/** Drops fields that the site added under a name that ZMF sets itself, such as auditReturnCode. */
function withoutReserved(request: Request): Request {
  const isReserved = (name: string): boolean => name in storedTags && !(name in createPackage.request);
  return Object.fromEntries(Object.entries(request).filter(([name]) => !isReserved(name))) as Request;
}

/** The panels that each method leaves out: short, no description, and no instructions. Any other shows them all. */
const skippedPanels: Readonly<Record<string, readonly string[]>> = {
  S: ["02", "03", "04", "05"],
  D: ["02"],
  I: ["03"],
};

export function showsCreatePanel(point: string, createMethod: unknown, cmnEnvironment: unknown): boolean {
  const { panel = "" } = readPoint(point);
  // An all-in-one ZMF has no sites to list, and so shows the single-site panel in place of the list.
  if (panel === (cmnEnvironment === "1" ? "07" : "06")) return false;
  return typeof createMethod !== "string" || !skippedPanels[createMethod.toUpperCase()]?.includes(panel);
}

const { fields, chains } = builtInLayouts.PCRE;

export const create = defineFunction({
  service: createPackage,
  rest: ["POST", "package"],
  command: ["package", "create"],
  about: "Create a package",
  access: "UPDATE",
  to: ["DEV", "OPN"],
  panels: pointsOf("PCRE").flatMap(({ name, panel }) => (panel ? [name] : [])),
  before: "PCRE00XM",
  after: "PCRE01XM",
  writable: Object.keys({ ...fields, ...chains }).filter((name) => name !== "packageId"),
  split({ request, context }) {
    requireAccess(context, request.applName, "UPDATE");
    return [withDefaults(context, request)];
  },
  showsPanel: (point, { request, context }) =>
    showsCreatePanel(point, request.createMethod, globalsOf(context.site).cmnEnvironment),
  apply({ request: changed, context, store }) {
    // The exit may have emptied a field that has a default, or moved the package to another application.
    const request = withDefaults(context, changed);
    requireAccess(context, request.applName, "UPDATE");
    const application = applicationNamed(context.site, request.applName);
    const { date, time } = localNow(context.options);
    const item: NewPackage = {
      ...withoutReserved(request),
      packageStatus: isComplexOrSuper(request) ? statusCodes.open : statusCodes.development,
      creator: context.call.userid,
      dateCreated: date,
      timeCreated: time,
    };
    checkPackage(context, application, item);
    item.schedulerType ??= application.defaultScheduler;
    const { package: name, packageId } = store.create(item, Number(application.nextPackageNumber) || 1);
    return {
      message: `CMN2100I - ${name} change package has been created.`,
      results: [{ package: name, applName: item.applName, packageId, packageTitle: item.packageTitle }],
      data: { ...request, schedulerType: item.schedulerType, packageId: name },
    };
  },
});
