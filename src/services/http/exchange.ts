// One request and the redirects that follow from it. Each hop is checked, and gets only its own origin's secrets.
import { ServiceError, type CallContext } from "../service.ts";
import { excerpt } from "../../common/text.ts";
import type { HttpReply } from "../../exit/http.ts";
import { denial } from "../allow.ts";
import type { Redactor } from "./redact.ts";
import { urlProblem, type HttpRequest } from "./request.ts";
import { readResponse } from "./response.ts";
import { secretHeadersOf } from "./secrets.ts";
import { httpLimits, type HttpSettings } from "./settings.ts";

interface Exchange {
  settings: HttpSettings;
  caller: CallContext;
  secrets: Redactor;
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
    const response = await send(request, context);
    const location = redirectStatuses.includes(response.status) ? response.headers.get("location") : null;
    if (location === null) {
      const maxBytes = context.settings.get(request.url.origin)?.maxResponseBytes ?? httpLimits.defaultResponseBytes;
      return readResponse(response, request.url, maxBytes, context.secrets);
    }
    // The body of a redirect is not wanted, so it does not matter if it is broken.
    await response.body?.cancel().catch(() => undefined);
    request = redirected(request, response.status, readLocation(location, request.url, context));
  }
  throw new ServiceError(`The request to ${first.url.origin} was redirected more than ${httpLimits.redirects} times.`);
}

function send({ method, url, headers: own, body }: HttpRequest, { settings, signal }: Exchange): Promise<Response> {
  const headers = new Headers(own);
  if (!headers.has("user-agent")) headers.set("user-agent", "hllx");
  const secretHeaders = secretHeadersOf(settings, url.origin);
  if (secretHeaders.length > 0 && headers.has("range")) {
    throw new ServiceError(
      `Range cannot be sent to ${url.origin}, which has secret headers: a reply could then reveal a secret in pieces.`,
      12,
    );
  }
  for (const [name, value] of secretHeaders) headers.set(name, value);
  return fetch(url, { method, headers, body, signal, redirect: "manual" });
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
  return { method: "GET", url, headers };
}
