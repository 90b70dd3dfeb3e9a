import { matcher } from "../../../common/wildcards.ts";
import { hasAccess } from "../local/access.ts";
import type { Handler } from "../local/handler.ts";
import { datedEvents, searchFlags, searchPackages, stateFlags } from "../tables/search.ts";
import type { Row, Values } from "../tables/service.ts";
import { historyTags, statusCodes, storedTags, type Package } from "./package.ts";
import { packageStore, type PackageFilters, type PackageStore } from "./store.ts";

type Request = Values<typeof searchPackages.request>;
type Result = Values<typeof searchPackages.result>;
type Test = (row: Result) => boolean;

const listTags = ["package", "workChangeRequest", "creator"] as const;
const patternTags = [
  "requestorName",
  "requestorPhone",
  "requestorDept",
  "formNumber",
  "lastPromotionName",
  "lastPromotionSite",
  "lastPromoter",
] as const;

const allFlagsOff = Object.fromEntries(stateFlags.map((name) => [name, "N"]));
const notInResult = new Set(
  Object.keys({ ...storedTags, ...historyTags }).filter((tag) => !(tag in searchPackages.result)),
);
const yesIf = (condition: boolean): string => (condition ? "Y" : "N");

/** The row of a reply. It keeps the fields that a site has added, which no table has. */
function resultOf(item: Package): Result {
  const row: Row = { ...allFlagsOff, lastPromotionLevel: "0" };
  for (const [tag, value] of Object.entries(item)) if (!notInResult.has(tag)) row[tag] = value;
  const [planned] = (item.siteInfo ?? [])
    .filter(({ installDate }) => installDate)
    .sort((a, b) => Number(a.installDate) - Number(b.installDate));
  row.dateInstalled ??= planned?.installDate;
  row.timeInstalled = (item.dateInstalled ? item.timeInstalled : planned?.fromInstallTime)?.slice(0, 4);
  row.isApprovalPending = yesIf(item.packageStatus === statusCodes.frozen);
  row.isCmnSchedulerUsed = yesIf(item.schedulerType === "1");
  row.isManualSchedulerUsed = yesIf(item.schedulerType === "2");
  row.isOtherSchedulerUsed = yesIf(item.schedulerType === "3");
  return row as Result;
}

function patternsIn(list = ""): string[] {
  return [...new Set(list.split(";").flatMap((pattern) => pattern.trim() || []))];
}

/** Flags of one kind are joined by OR, and the kinds by AND. */
function flagTests(request: Row): Test[] {
  return Object.entries(searchFlags).flatMap(([tag, flags]): Test[] => {
    const wanted = Object.entries(flags).flatMap(([flag, code]) => (request[flag] === "Y" ? [code as string] : []));
    return wanted.length === 0 ? [] : [(row) => wanted.includes(row[tag as keyof typeof searchFlags] ?? "1")];
  });
}

function dateTests(request: Request): Test[] {
  return datedEvents.flatMap((event): Test[] => {
    const [from, to, tag] = [
      request[`searchFromDate${event}`],
      request[`searchToDate${event}`],
      `date${event}` as const,
    ];
    if (!from && !to) return [];
    return [({ [tag]: day }) => day !== undefined && day >= (from ?? day) && day <= (to ?? day)];
  });
}

function patternTests(request: Request): Test[] {
  return [
    ...listTags.map((tag) => [tag, patternsIn(request[tag])] as const),
    ...patternTags.map((tag) => [tag, [request[tag] ?? []].flat()] as const),
  ].flatMap(([tag, patterns]): Test[] => {
    const matchers = patterns.map(matcher);
    return matchers.length === 0 ? [] : [(row) => matchers.some((matches) => matches(row[tag] ?? ""))];
  });
}

function testsOf(request: Request): Test[] {
  const title = request.packageTitle?.toUpperCase();
  const isSite = request.siteName && matcher(request.siteName);
  const level = request.lastPromotionLevel;
  const tests = [...flagTests(request), ...dateTests(request), ...patternTests(request)];
  if (title) tests.push(({ packageTitle = "" }) => packageTitle.toUpperCase().includes(title));
  if (isSite) tests.push(({ siteInfo = [] }) => siteInfo.some(({ siteName = "" }) => isSite(siteName)));
  if (level) tests.push((row) => Number(row.lastPromotionLevel) === Number(level));
  return tests;
}

/** Queries that together find every match, by the store's indexes. Only one list is expanded; the tests apply the rest. */
function queriesFor(request: Request, store: PackageStore): PackageFilters[] {
  const lists = listTags.map((tag) => ({ tag, patterns: patternsIn(request[tag]) }));
  const singles = lists.flatMap(({ tag, patterns }) => (patterns.length === 1 ? [[tag, patterns[0]] as const] : []));
  const common = { applName: request.applName, release: request.release, ...Object.fromEntries(singles) };
  const components = patternsIn(request.component);
  if (components.length > 0 || request.componentType) {
    const holders = (components.length > 0 ? components : ["*"]).flatMap((name) =>
      store.packagesHolding(name, request.componentType),
    );
    return [...new Set(holders)].map((name) => ({ ...common, package: name }));
  }
  const list = lists.find(({ patterns }) => patterns.length > 1);
  return list ? list.patterns.map((pattern) => ({ ...common, [list.tag]: pattern })) : [common];
}

export const search: Handler<typeof searchPackages> = (request, context) => {
  const store = context.use(packageStore);
  const tests = testsOf(request);
  const found = new Map<string, Result>();
  for (const query of queriesFor(request, store)) {
    for (const item of store.select(query)) {
      const row = resultOf(item);
      if (tests.every((test) => test(row)) && hasAccess(context, item.applName, "READ")) found.set(item.package, row);
    }
  }
  return [...found.values()].sort((a, b) => (a.package < b.package ? -1 : 1));
};
