// Answers a service that has no table here: from the site file's rows, or from the remote ZMF.
import { excerpt } from "../../common/text.ts";
import { matcher } from "../../common/wildcards.ts";
import { tagNameInAnyCase } from "./lenient.ts";
import type { HandlerContext } from "./local/handler.ts";
import { reportChange } from "./report-change.ts";
import { checkOwnerAccess, mayRead } from "./remote/access.ts";
import { routeOf } from "./rest/paths.ts";
import { readRoute, type Route } from "./rest/route.ts";
import { shapeResult } from "./results.ts";
import { errorReply, messageIds, nothingFound, Refusal, reply } from "./status.ts";
import { tables } from "./tables/index.ts";
import type { Reply, Row, ServiceTable } from "./tables/service.ts";
import { text } from "./tables/tags.ts";
import { didYouMeanService, isServiceName, storedTable, untypedTable } from "./untyped.ts";
import { readTags } from "./values.ts";

const badRouteId = "HLX0335E";
const unusedFilterId = "HLX0336W";

/** `path` comes from an exit, unchecked. */
export async function handleOtherService(
  name: string,
  input: unknown,
  context: HandlerContext,
  path?: unknown,
): Promise<Reply> {
  const { remote } = context.options;
  const given = exitRoute(path);
  if (typeof given === "string") return errorReply(badRouteId, given);
  const route = remote?.paths?.[name] ?? given;
  const canAnswer = remote ? route && isServiceName(name) : context.site.untypedLists.includes(name);
  if (!canAnswer) return errorReply(messageIds.unknownService, lacking(name, remote !== undefined));

  const named = untypedTable(name);
  const table = remote && route?.[0] !== "GET" ? { ...named, changes: true } : named;
  let answered: Reply;
  try {
    const { request, included } = readRequest(input);
    if (remote) {
      const { relay } = await import("./remote/index.ts");
      answered = await relay({ table, request, included, route }, remote, context);
    } else answered = listRows(table, request, included, context);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    answered = error.reply;
  }
  reportChange(table, input, answered, context.call);
  return answered;
}

/** The route that an exit gave to `zmf.service`, if any. Gives the problem as text. */
function exitRoute(path: unknown): Route | string | undefined {
  if (path === undefined || path === null) return undefined;
  const route = readRoute(typeof path === "string" ? path : "");
  if (typeof route === "string") return `The path ${route}`;
  // Under another name, a request would miss the checks that go by its tags.
  const wanted = route.join().toLowerCase();
  const owner = [...tables.values()].find((table) => routeOf(table).join().toLowerCase() === wanted);
  if (owner) return `The path is that of ${owner.name}. Call it by that name.`;
  return /^dss/i.test(route[1]) ? "Only zmf.paths in hllx.yaml can give the path of a data set service." : route;
}

function lacking(name: string, isRemote: boolean): string {
  const hint = didYouMeanService(name);
  if (hint || !isServiceName(name)) return `${excerpt(name)} is not a service that is known here.${hint}`;
  const lack = `hllx does not have the service ${name}.`;
  if (isRemote)
    return `${lack} To send it to the remote ZMF, give its path to zmf.service, or in zmf.paths of hllx.yaml.`;
  return storedTable(name)
    ? `${lack} Put its rows in the site file, or add a saved reply with \`hllx zmf import\`.`
    : `${lack} Only a remote ZMF can run it.`;
}

function readRequest(input: unknown): { request: Row; included: Set<string> | undefined } {
  const { includeInResult, ...request } = readTags({ includeInResult: text(255, { repeats: true }) }, input ?? {}, {
    problem(_path, message, id) {
      throw new Refusal(id, message);
    },
    unknown: () => true,
  });
  return { request, included: includeInResult === undefined ? undefined : new Set(includeInResult as string[]) };
}

const textsOf = (value: Row[string]): string[] => [value ?? []].flat().filter((item) => typeof item === "string");

/** The rows in which each tag of the request matches. A tag that repeats matches by any of its values. */
function listRows(
  table: ServiceTable,
  request: Row,
  included: Set<string> | undefined,
  context: HandlerContext,
): Reply {
  checkOwnerAccess(table, request, context);
  let rows = context.site.rows(table).all as readonly Row[];
  const names = new Set<string>();
  for (const row of rows) for (const name in row) names.add(name);
  const tags = Object.fromEntries([...names].map((name) => [name, text(255)]));
  const unused: string[] = [];
  for (const [spelling, value] of Object.entries(request)) {
    if (value === undefined) continue;
    // REXX gives every tag in capitals.
    const name = names.has(spelling) ? spelling : tagNameInAnyCase(tags, spelling);
    const tests = textsOf(value).map(matcher);
    const matches = (item: string): boolean => tests.some((test) => test(item));
    if (name === undefined) unused.push(spelling);
    else rows = rows.filter((row) => (row[name] === undefined ? matches("") : textsOf(row[name]).some(matches)));
  }
  const results = rows.filter((row) => mayRead(row, context)).map((row) => shapeResult({}, row, included));
  if (results.length === 0) return nothingFound();
  if (unused.length === 0) return reply("00", table.message, results);
  const warning = `No row of ${table.name} has ${excerpt(unused.join(" or "), 200)}, so the list is not filtered by that.`;
  context.call.warn(warning);
  return reply("04", `${unusedFilterId} - ${warning}`, results);
}
