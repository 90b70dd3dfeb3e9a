// One request and the redirects that follow from it. Each hop is checked, and gets only its own origin's secrets.
import { ServiceError, type CallContext } from "../service.ts";
import { excerpt } from "../../common/text.ts";
import type { HttpReply } from "../../exit/http.ts";
import { denial } from "../allow.ts";
import type { ClientResponse, HttpClient } from "./client.ts";
import type { TokenCache } from "./oauth.ts";
import type { Redactor } from "./redact.ts";
import { urlProblem, type HttpRequest } from "./request.ts";
import { readResponse } from "./response.ts";
import { secretHeadersOf, type HttpConfig } from "./secrets.ts";
import { httpLimits } from "./settings.ts";

interface Exchange extends HttpConfig {
  caller: CallContext;
  client: HttpClient;
  secrets: Redactor;
  tokens: TokenCache;
  /** Aborting it closes whatever is still open. */
  signal: AbortSignal;
}

const redirectStatuses = [301, 302, 303, 307, 308];

export function requireGrant(caller: CallContext, origin: string, action: string): void {
  if (!caller.allow?.http.includes(origin)) throw denial(caller, action, `http: ["${excerpt(origin, 300)}"]`);
}

export async function exchange(first: HttpRequest, context: Exchange): Promise<HttpReply> {
  let request = first;
  for (let redirects = 0; redirects <= httpLimits.redirects; redirects++) {
    const response = await sendAuthorized(request, context);
    const isRedirect = request.redirect !== "manual" && redirectStatuses.includes(response.status);
    if (isRedirect && request.redirect === "error") {
      throw new ServiceError(`${request.url.origin} redirected the request, and its redirect option is "error".`);
    }
    const location = isRedirect ? response.headers.get("location") : null;
    if (location === null) {
      const maxBytes = context.settings.get(request.url.origin)?.maxResponseBytes ?? httpLimits.defaultResponseBytes;
      const reply = await readResponse(response, request.url, maxBytes, context.secrets);
      return redirects > 0 ? { ...reply, redirected: true } : reply;
    }
    response.body.destroy();
    request = redirected(request, response.status, readLocation(location, request.url, context));
  }
  throw new ServiceError(`The request to ${first.url.origin} was redirected more than ${httpLimits.redirects} times.`);
}

/** A server may revoke a token before it expires, so a 401 is tried once more with a new one. */
async function sendAuthorized(request: HttpRequest, context: Exchange): Promise<ClientResponse> {
  const { origin } = request.url;
  const oauth = context.settings.get(origin)?.oauth;
  if (!oauth) return send(request, context);
  const token = await context.tokens.get(origin, oauth, context.signal);
  const response = await send(request, context, token);
  if (response.status !== 401) return response;
  response.body.destroy();
  context.tokens.reject(origin, token);
  return send(request, context, await context.tokens.get(origin, oauth, context.signal));
}

async function send(request: HttpRequest, context: Exchange, token?: string): Promise<ClientResponse> {
  const { method, url, headers: own, body } = request;
  const { signal, secrets, tokens } = context;
  const headers = new Headers(own);
  const secretHeaders = secretHeadersOf(context, url.origin);
  if (token) {
    secretHeaders.push(["authorization", `Bearer ${token}`]);
    secrets.add([token]);
  }
  if (secretHeaders.length > 0 && headers.has("range")) {
    throw new ServiceError(
      `Range cannot be sent to ${url.origin}, which has secret headers: a reply could then reveal a secret in pieces.`,
      12,
    );
  }
  for (const [name, value] of secretHeaders) headers.set(name, value);
  const response = await context.client.send(url, { method, headers, body, signal });
  // Only now, since other calls may have got tokens while this one waited.
  secrets.add(tokens.recent());
  return response;
}

function readLocation(location: string, from: URL, { caller, secrets }: Exchange): URL {
  // A header arrives as Latin-1, but servers write a location in UTF-8.
  const url = URL.parse(Buffer.from(location, "latin1").toString(), from.href);
  const problem = url ? urlProblem(url) : "is malformed";
  if (!url || problem)
    throw new ServiceError(`${from.origin} redirected the request, but the new URL ${problem ?? ""}.`);
  if (url.origin === from.origin) return url;
  if (secrets.finds(location) || secrets.finds(url.href)) {
    throw new ServiceError(
      `${from.origin} redirected the request to another origin with a secret in the URL, so it was not followed.`,
    );
  }
  requireGrant(caller, url.origin, `follow a redirect from ${from.origin} to ${excerpt(url.origin, 300)}`);
  return url;
}

/** The next request, by the rules of the Fetch standard. */
function redirected(request: HttpRequest, status: number, url: URL): HttpRequest {
  const headers = new Headers(request.headers);
  if (url.origin !== request.url.origin) for (const name of ["authorization", "cookie"]) headers.delete(name);
  const becomesGet = status === 303 ? request.method !== "HEAD" : status < 303 && request.method === "POST";
  if (!becomesGet) return { ...request, url, headers };
  for (const name of ["type", "encoding", "language", "location"]) headers.delete(`content-${name}`);
  return { ...request, method: "GET", url, headers, body: undefined };
}
