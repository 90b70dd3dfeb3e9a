// The functions of a package's life. Handlers, REST paths, commands and reference pages are made from this list.
import type { HandlerContext, HandlerResult } from "../local/handler.ts";
import type { Row } from "../tables/service.ts";
import { audit } from "./audit.ts";
import { build, listBuilds, relink } from "./build.ts";
import { checkin } from "./checkin.ts";
import { checkout } from "./checkout.ts";
import { browse, list, loadList, packageList } from "./component-lists.ts";
import { removeComponent } from "./delete-component.ts";
import { rename, scratch } from "./scratch-rename.ts";
import { approve, checkOff, reject, review } from "./approve.ts";
import { approverAdd, approverList } from "./approvers.ts";
import { create } from "./create.ts";
import { memoDelete, undelete } from "./delete-package.ts";
import { chooseFunction, runFunction, runPanelsOnly } from "./engine.ts";
import { freeze } from "./freeze.ts";
import type { ZmfFunction } from "./function.ts";
import { areaCheckIn, areaCopies } from "./release-checkin.ts";
import { backout, install } from "./install.ts";
import { demote, promote } from "./promote.ts";
import { revert } from "./revert.ts";
import { userRecords } from "./user-records.ts";
import { refreeze, unfreeze } from "./unfreeze.ts";
import { update } from "./update.ts";

// To add a function, list it here and its service in ../tables/index.ts.
// prettier-ignore
const all = [
  create,
  checkout,
  checkin,
  removeComponent,
  scratch,
  rename,
  list,
  loadList,
  packageList,
  browse,
  build,
  relink,
  listBuilds,
  audit,
  update,
  freeze,
  unfreeze,
  refreeze,
  approverList,
  approverAdd,
  approve,
  reject,
  review,
  checkOff,
  memoDelete,
  undelete,
  areaCheckIn,
  areaCopies,
  promote,
  demote,
  install,
  backout,
  revert,
  userRecords,
] as const;

export const functions: readonly ZmfFunction[] = all;

/** Each function with its own service and command, for types that follow them. */
export type AnyFunction = (typeof all)[number];

type FunctionService = AnyFunction["service"]["name"];

/** A value for each service, made from the functions that share it. */
function byService<T>(make: (shared: [ZmfFunction, ...ZmfFunction[]]) => T): Record<FunctionService, T> {
  const groups = [...Map.groupBy(functions, ({ service }) => service.name)];
  const entries = groups.map(([name, shared]) => [name, make(shared as [ZmfFunction])]);
  return Object.fromEntries(entries) as Record<FunctionService, T>;
}

/** A request for a remote ZMF, as the exits of its function's panels leave it. */
export async function afterPanels(name: string, request: Row, context: HandlerContext): Promise<Row> {
  const shared = context.withPanels ? functions.filter(({ service }) => service.name === name) : [];
  return shared.length > 0 ? runPanelsOnly(chooseFunction(shared, request), request, context) : request;
}

export const functionPaths = byService(([first]) => first.rest);

/** `never` fits the result of every table; `defineFunction` has checked each function's rows against its own. */
export const functionHandlers = byService(
  (shared) => (request: object, context: HandlerContext) =>
    runFunction(chooseFunction(shared, request as Row), request as Row, context) as Promise<HandlerResult<never>>,
);
