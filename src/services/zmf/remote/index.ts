// Answers a checked request from a remote ZMF, through its REST services.
import { Semaphore } from "../../../common/semaphore.ts";
import { hasAccess, requireAccess } from "../local/access.ts";
import type { Context } from "../local/handler.ts";
import { restPaths } from "../rest/paths.ts";
import { shapeResult } from "../results.ts";
import { nothingFound, reply } from "../status.ts";
import type { ServiceName } from "../tables/index.ts";
import type { Reply, Row, ServiceTable } from "../tables/service.ts";
import { hasWildcards } from "../wildcards.ts";
import { readCredentials } from "./credentials.ts";
import { noAnswerCode, RemoteFailure } from "./failure.ts";
import { unlessRefused } from "./login-pause.ts";
import { readReply } from "./read-reply.ts";
import { send, type RestRequest } from "./send.ts";
import { remoteLimits, type RemoteSettings } from "./settings.ts";

interface Asked {
  table: ServiceTable;
  request: Row;
  /** The tags of `includeInResult`. */
  included: ReadonlySet<string> | undefined;
}

/** The lists that the local ZMF, too, gives only to those with READ access. */
const guardedLists: readonly string[] = ["PARMS APL LIST", "PACKAGE GENERAL SEARCH"] satisfies ServiceName[];

// By call, so that one exit cannot use up the host's sockets.
const lanesByCall = new WeakMap<AbortSignal, Semaphore>();

export async function relay(asked: Asked, remote: RemoteSettings, context: Context): Promise<Reply> {
  const { table, included } = asked;
  const { signal, userid, point } = context.caller;
  const { log } = context.options;
  checkAccess(asked, context);
  const lanes = lanesByCall.get(signal) ?? new Semaphore(remoteLimits.parallelRequests);
  lanesByCall.set(signal, lanes);
  try {
    const connection = { ...remote, ...readCredentials() };
    const ask = (): Promise<string> => send(restRequest(asked, remote.url), connection, signal);
    const text = await lanes.run(() => unlessRefused(remote, connection.authorization, ask));
    const answered = readReply(text, table.result, connection);
    if (table.changes) {
      // The remote ZMF's own records name only the host's user.
      const { returnCode, message } = answered;
      log.info({ service: table.name, userid, point, returnCode, reply: message }, "HLX0400I Sent to the remote ZMF");
    }
    const visible = answered.results.filter(
      ({ applName }) =>
        !guardedLists.includes(table.name) || typeof applName !== "string" || hasAccess(context, applName, "READ"),
    );
    if (visible.length === 0 && answered.results.length > 0) return reply("08", nothingFound);
    return { ...answered, results: visible.map((row) => shapeResult(table.result, row, included)) };
  } catch (error) {
    if (!(error instanceof RemoteFailure)) throw error;
    const inDoubt = table.changes && !error.facts.untouched;
    const message = `${error.message}${inDoubt ? " The request was not repeated, and may have been carried out." : ""}`;
    log.warn({ service: table.name, userid, point, cause: message }, "HLX0409W The remote ZMF gave no reply");
    return reply(noAnswerCode, message);
  }
}

/** The remote ZMF sees one user for all callers, so it cannot keep them from each other's applications. */
function checkAccess({ table, request }: Asked, context: Context): void {
  const { applName, package: name = "" } = request as Record<string, string | undefined>;
  if (table.area) {
    const owner = "package" in table.request ? name.trimStart().slice(0, 4) : (applName ?? "");
    requireAccess(context, owner.trim().toUpperCase(), "UPDATE");
  } else if (table.name === "PARMS APL LIST" && applName && !hasWildcards(applName)) {
    requireAccess(context, applName, "READ");
  }
}

function restRequest({ table, request, included }: Asked, base: string): RestRequest {
  const [method, path] = restPaths[table.name as ServiceName];
  const url = new URL(path, base);
  // Access is judged by each row's application.
  const needed = guardedLists.includes(table.name) ? ["applName"] : [];
  const tags = included ? { ...request, includeInResult: [...new Set([...included, ...needed])] } : request;
  if (method === "POST" || method === "PUT") return { method, url, changes: table.changes, body: JSON.stringify(tags) };
  // Proxies drop the body of a GET or a DELETE.
  for (const [name, value = []] of Object.entries(tags)) {
    for (const item of [value].flat())
      url.searchParams.append(name, typeof item === "string" ? item : JSON.stringify(item));
  }
  return { method, url, changes: table.changes };
}
