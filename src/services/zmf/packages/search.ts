import { hasAccess } from "../local/access.ts";
import type { Handler } from "../local/handler.ts";
import { searchFlags, type searchPackages } from "../tables/packages.ts";
import type { Row, Values } from "../tables/service.ts";
import { matcher } from "../../../common/wildcards.ts";
import type { Package } from "./package.ts";
import { packageStore } from "./store.ts";

type Request = Values<typeof searchPackages.request>;
type Test = (item: Package) => boolean;

/** Flags of one kind are joined by OR, and the kinds by AND. */
function flagTests(request: Row): Test[] {
  return Object.entries(searchFlags).flatMap(([tag, flags]): Test[] => {
    const wanted = Object.entries(flags).flatMap(([flag, code]) => (request[flag] === "Y" ? [code as string] : []));
    return wanted.length === 0 ? [] : [(item) => wanted.includes(item[tag as keyof typeof searchFlags] ?? "1")];
  });
}

/** The filters for which the store has no index. */
function testsOf(request: Request): Test[] {
  const { searchFromDateCreated: from, searchToDateCreated: to } = request;
  const title = request.packageTitle?.toUpperCase();
  const [isDept, isSite] = [request.requestorDept, request.siteName].map((pattern) => pattern && matcher(pattern));
  const tests = flagTests(request);
  if (title) tests.push(({ packageTitle = "" }) => packageTitle.toUpperCase().includes(title));
  if (isDept) tests.push(({ requestorDept = "" }) => isDept(requestorDept));
  if (isSite) tests.push(({ siteInfo = [] }) => siteInfo.some(({ siteName = "" }) => isSite(siteName)));
  if (from) tests.push(({ dateCreated }) => dateCreated !== undefined && dateCreated >= from);
  if (to) tests.push(({ dateCreated }) => dateCreated !== undefined && dateCreated <= to);
  return tests;
}

export const search: Handler<typeof searchPackages> = (request, context) => {
  const { creator, workChangeRequest, release } = request;
  const patterns = new Set(request.package?.split(";").flatMap((pattern) => pattern.trim() || []) ?? ["*"]);
  const tests = testsOf(request);
  const found = new Map<string, Package>();
  for (const pattern of patterns) {
    for (const item of context.use(packageStore).select({ package: pattern, creator, workChangeRequest, release })) {
      if (tests.every((test) => test(item)) && hasAccess(context, item.applName, "READ")) found.set(item.package, item);
    }
  }
  return [...found.values()].sort((a, b) => (a.package < b.package ? -1 : 1)).map(({ components, ...row }) => row);
};
