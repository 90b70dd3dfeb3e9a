// Finds the application or package that a request names, and checks a new or updated package against its application.
import { isDeepStrictEqual } from "node:util";
import { localNow } from "../../../common/local-time.ts";
import { didYouMean } from "../../../common/suggest.ts";
import { excerpt, plural } from "../../../common/text.ts";
import { requireAccess } from "../local/access.ts";
import type { HandlerContext } from "../local/handler.ts";
import { applicationsOf, globalsOf } from "../local/parms.ts";
import type { Site } from "../site.ts";
import { applicationParameters } from "../tables/parms.ts";
import { reasons } from "../tables/reasons.ts";
import { applicationSites, globalSites } from "../tables/sites.ts";
import { hasWildcards } from "../../../common/wildcards.ts";
import { addDays, calendarDay, calendarDays } from "./calendar.ts";
import { refusal } from "./messages.ts";
import { statusCodes, type NewPackage, type Package } from "./package.ts";
import { packageStore } from "./store.ts";

type Application = ReturnType<typeof applicationsOf>[number];

const schedulerFlags = { 1: "useCmnScheduler", 2: "useManualScheduler", 3: "useOtherScheduler" } as const;

export function applicationNamed(site: Site, applName: string): Application {
  const [application] = hasWildcards(applName) ? [] : applicationsOf(site, applName);
  if (application) return application;
  const names = site.rows(applicationParameters).all.map((row) => row.applName);
  throw refusal("application", `Application ${excerpt(applName)} is not defined.${didYouMean(applName, names)}`);
}

/** Complex and super packages only group others, and install nothing themselves. */
export function isComplexOrSuper({ packageLevel }: Pick<NewPackage, "packageLevel">): boolean {
  return packageLevel === "2" || packageLevel === "3";
}

/**
 * Throws at the first rule that is broken. Call it in the transaction that stores the package. An update gives the
 * package as it was `before`, and only the rules of the tags that it changes apply.
 */
export function checkPackage(
  context: HandlerContext,
  application: Application,
  item: NewPackage,
  before?: NewPackage,
): void {
  const { applName } = application;
  const changed = (...tags: (keyof NewPackage)[]): boolean =>
    !before || tags.some((tag) => !isDeepStrictEqual(item[tag], before[tag]));
  const need = (tag: keyof NewPackage, why: string, ...causes: (keyof NewPackage)[]): void => {
    if (!item[tag] && changed(tag, ...causes)) throw refusal("required", `${tag} is required${why}.`);
  };
  if (!before && application.isApplLocked === "Y") throw refusal("application", `Application ${applName} is locked.`);
  need("packageTitle", "");
  if (application.forceWorkChangeRequest === "Y") need("workChangeRequest", ` in application ${applName}`);
  if (application.forceDept === "Y") need("requestorDept", ` in application ${applName}`);
  if ((item.packageType === "2" || item.packageType === "4") && changed("packageType", "tempChangeDuration")) {
    if (application.allowTempChange === "N") {
      throw refusal("temporary", `Application ${applName} does not allow temporary packages.`);
    }
    need("tempChangeDuration", " for a temporary package", "packageType");
    if (!/^0*[1-9]\d*$/.test(item.tempChangeDuration ?? "")) {
      throw refusal("temporary", "tempChangeDuration should be a number of days from 1 to 999.");
    }
  }
  if (item.packageType === "3" || item.packageType === "4") {
    need("reasonCode", " for an unplanned package", "packageType");
  }
  if (changed("reasonCode")) checkReason(context.site, item);
  if (changed("schedulerType")) checkScheduler(application, item);
  if (changed("affectedAppls", "complexSuperPackage")) checkReferences(context, item);
  if (!isComplexOrSuper(item)) need("siteInfo", ", with an installDate");
  if (!changed("siteInfo")) return;
  checkSites(context.site, item);
  checkDays(context, item, before);
}

function choices(names: readonly string[]): string {
  return names.length === 0 ? "The site file defines none." : `Choose from ${excerpt(names.join(", "), 200)}.`;
}

function checkReason(site: Site, { reasonCode }: NewPackage): void {
  const known = site.rows(reasons).all.map((row) => row.reasonCode);
  if (reasonCode === undefined || known.includes(reasonCode)) return;
  throw refusal("reason", `reasonCode ${excerpt(reasonCode)} is not defined. ${choices(known)}`);
}

function checkScheduler(application: Application, { schedulerType }: NewPackage): void {
  if (schedulerType === undefined) return;
  const allowed = Object.entries(schedulerFlags).flatMap(([code, flag]) => (application[flag] === "N" ? [] : [code]));
  if (allowed.includes(schedulerType)) return;
  const cause = `Application ${application.applName} does not allow schedulerType ${excerpt(schedulerType)}.`;
  throw refusal("scheduler", `${cause} ${choices(allowed)}`);
}

function checkReferences(context: HandlerContext, { affectedAppls = [], complexSuperPackage: name }: NewPackage): void {
  for (const { applName } of affectedAppls) if (applName) applicationNamed(context.site, applName);
  if (name === undefined) return;
  const parent = context.use(packageStore).get(name);
  if (parent && isComplexOrSuper(parent) && parent.packageStatus === statusCodes.open) return;
  throw refusal("noPackage", `complexSuperPackage ${excerpt(name)} is not an open complex or super package.`);
}

/** The application's own sites, or failing those the global ones and the local one. */
function sitesOf(site: Site, applName: string): string[] {
  const own = site.rows(applicationSites).select({ applName });
  if (own.length > 0) return own.map((row) => row.siteName);
  const names = [globalsOf(site), ...site.rows(globalSites).all].flatMap((row) => row.siteName ?? []);
  return [...new Set(names)];
}

function checkSites(site: Site, { applName, siteInfo = [] }: NewPackage): void {
  const known = sitesOf(site, applName);
  const seen = new Set<string>();
  for (const { siteName = "" } of siteInfo) {
    if (siteName === "" ? known.length > 0 : !known.includes(siteName)) {
      const cause = siteName ? `${excerpt(siteName)} is not a site of application ${applName}` : "siteName is required";
      throw refusal("site", `${cause}. ${choices(known)}`);
    }
    if (seen.has(siteName)) throw refusal("site", `siteInfo names ${siteName || "the local site"} twice.`);
    seen.add(siteName);
  }
}

function checkDays(context: HandlerContext, { siteInfo = [] }: NewPackage, before: NewPackage | undefined): void {
  const local = globalsOf(context.site).siteName ?? "";
  const today = localNow(context.options).date;
  const last = addDays(today, calendarDays - 1);
  for (const { siteName = "", installDate } of siteInfo) {
    const where = siteName || "the local site";
    if (!installDate) throw refusal("required", `installDate is required for ${where}.`);
    // The package already has its place on that day.
    const booking = before?.siteInfo?.find((block) => (block.siteName ?? local) === (siteName || local));
    if (booking?.installDate === installDate) continue;
    if (installDate < today) throw refusal("installDate", `installDate ${installDate} is past; today is ${today}.`);
    if (installDate > last && globalsOf(context.site).disableCalendar !== "Y") {
      throw refusal("installDate", `installDate ${installDate} is beyond the calendar, which ends on ${last}.`);
    }
    const { limit, booked } = calendarDay(context, siteName, installDate);
    if (booked < limit) continue;
    const cause = limit === 0 ? "is closed" : `is full, with its limit of ${plural(limit, "package")},`;
    throw refusal("calendar", `The calendar of ${where} ${cause} on ${installDate}. Choose another installDate.`);
  }
}

/** Refuses unless the package exists and the user has this access to its application. */
export function requirePackage(context: HandlerContext, name: string, access: "READ" | "UPDATE"): Package {
  const item = context.use(packageStore).get(name);
  if (!item) throw refusal("noPackage", `Package ${excerpt(name)} does not exist.`);
  requireAccess(context, item.applName, access);
  return item;
}
