// Answers a checked request from a remote ZMF, through its REST services.
import { whenUnlocked } from "../../../common/database.ts";
import { Semaphore } from "../../../common/semaphore.ts";
import type { HandlerContext } from "../local/handler.ts";
import { givesText, replyFromText } from "../rest/attachment.ts";
import { routeOf } from "../rest/paths.ts";
import type { Route } from "../rest/route.ts";
import { shapeResult } from "../results.ts";
import { errorReply, nothingFound } from "../status.ts";
import type { Reply, Row, ServiceTable } from "../tables/service.ts";
import { isUntyped } from "../untyped.ts";
import { checkLibraryAccess, checkOwnerAccess, isProtected, mayRead, ownerTags } from "./access.ts";
import { readCredentials, unlessRefused } from "./login.ts";
import { noAnswerCode, RemoteFailure } from "./failure.ts";
import { readReply } from "./read-reply.ts";
import { send, type RestRequest } from "./send.ts";
import { remoteLimits, type RemoteSettings } from "./settings.ts";

interface CheckedRequest {
  table: ServiceTable;
  request: Row;
  /** The tags of `includeInResult`. */
  included: ReadonlySet<string> | undefined;
  /** For a service that has no table. */
  route?: Route;
}

// One semaphore for each exit call, so that one exit cannot use up the host's sockets.
const semaphores = new WeakMap<AbortSignal, Semaphore>();

export async function relay(checked: CheckedRequest, remote: RemoteSettings, context: HandlerContext): Promise<Reply> {
  const { table, included } = checked;
  const { signal, userid, point } = context.call;
  const { log } = context.options;
  checkOwnerAccess(table, checked.request, context);
  await whenUnlocked(() => checkLibraryAccess(table, checked.request, context));
  const semaphore = semaphores.get(signal) ?? new Semaphore(remoteLimits.parallelRequests);
  semaphores.set(signal, semaphore);
  try {
    const connection = { ...remote, ...readCredentials(remote) };
    const sendRequest = (): Promise<string> => send(restRequest(checked, remote.url), connection, signal);
    const text = await semaphore.run(() => unlessRefused(remote, connection.authorization, sendRequest));
    const received = readReply(text, table.result, connection);
    if (table.changes) {
      // The remote ZMF's own records name only the host's user.
      const { returnCode, message } = received;
      log.info({ service: table.name, userid, point, returnCode, reply: message }, "HLX0400I Sent to the remote ZMF");
    }
    const visible = filtersResults(table) ? received.results.filter((row) => mayRead(row, context)) : received.results;
    if (visible.length === 0 && received.results.length > 0) return nothingFound();
    return { ...received, results: visible.map((row) => shapeResult(table.result, row, included)) };
  } catch (error) {
    if (!(error instanceof RemoteFailure)) throw error;
    const inDoubt = table.changes && !error.details.notExecuted;
    const text = `${error.message}${inDoubt ? " The request was not repeated, and may have been carried out." : ""}`;
    const failed = errorReply(error.id, text, noAnswerCode);
    log.warn({ service: table.name, userid, point, cause: failed.message }, "HLX0409W The remote ZMF gave no reply");
    return failed;
  }
}

const filtersResults = (table: ServiceTable): boolean => isProtected(table) && !table.changes;

function restRequest({ table, request, included, route }: CheckedRequest, base: string): RestRequest {
  const [method, path] = route ?? routeOf(table);
  const url = new URL(path, base);
  // The access check needs each row's application.
  const needed = filtersResults(table) ? ownerTags.filter((tag) => isUntyped(table) || tag in table.result) : [];
  const tags = included ? { ...request, includeInResult: [...new Set([...included, ...needed])] } : request;
  if (method === "POST" || method === "PUT") return { method, url, changes: table.changes, body: JSON.stringify(tags) };
  // Proxies drop the body of a GET or a DELETE.
  for (const [name, value = []] of Object.entries(tags)) {
    for (const item of [value].flat())
      url.searchParams.append(name, typeof item === "string" ? item : JSON.stringify(item));
  }
  const fromText = givesText(table) ? (text: string) => replyFromText(text, table, request) : undefined;
  return { method, url, changes: table.changes, fromText };
}
