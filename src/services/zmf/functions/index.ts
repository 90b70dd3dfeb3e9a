// The functions of a package's life. Handlers, REST paths, commands and reference pages are made from this list.
import type { HandlerContext, HandlerResult } from "../local/handler.ts";
import type { Row } from "../tables/service.ts";
import { create } from "./create.ts";
import { chooseFunction, runFunction } from "./engine.ts";
import { freeze } from "./freeze.ts";
import type { ZmfFunction } from "./function.ts";
import { revert } from "./revert.ts";

// To add a function, list it here and its service in ../tables/index.ts.
// prettier-ignore
const all = [
  create,
  freeze,
  revert,
] as const;

export const functions: readonly ZmfFunction[] = all;

type FunctionService = (typeof all)[number]["service"]["name"];

/** A value for each service, made from the functions that share it. */
function byService<T>(make: (shared: [ZmfFunction, ...ZmfFunction[]]) => T): Record<FunctionService, T> {
  const groups = [...Map.groupBy(functions, ({ service }) => service.name)];
  const entries = groups.map(([name, shared]) => [name, make(shared as [ZmfFunction])]);
  return Object.fromEntries(entries) as Record<FunctionService, T>;
}

export const functionPaths = byService(([first]) => first.rest);

/** `never` fits the result of every table; `defineFunction` has checked each function's rows against its own. */
export const functionHandlers = byService(
  (shared) => (request: object, context: HandlerContext) =>
    runFunction(chooseFunction(shared, request as Row), request as Row, context) as Promise<HandlerResult<never>>,
);
