// One request to ZMF REST services: its deadline, its retries and its HTTP errors.
import { setTimeout as sleep } from "node:timers/promises";
import { ServiceError } from "../../service.ts";
import { excerpt, grouped } from "../../../common/text.ts";
import { SetupError, type ClientResponse } from "../../http/client.ts";
import { Redactor } from "../../http/redact.ts";
import { causeOf, decode, readBytes, rootOf } from "../../http/response.ts";
import { relayHeader } from "../rest/paths.ts";
import type { Method } from "../rest/route.ts";
import type { Credentials } from "./login.ts";
import { RemoteFailure } from "./failure.ts";
import { credentialVariables, remoteLimits, type RemoteSettings } from "./settings.ts";

export interface RestRequest {
  method: Method;
  url: URL;
  body?: string;
  /** Whether it may change anything. The method does not show this: the release test is a GET that may delete. */
  changes: boolean;
  /** For a service that may answer with a text file: converts that to a JSON reply. */
  fromText?: (text: string) => string;
}

interface Connection extends RemoteSettings, Credentials {}

const retryableStatuses = [429, 502, 503, 504];
/** The codes of errors that come before a request is written, with those of a certificate that is not trusted. */
const neverConnected =
  /^(?:ECONNREFUSED|ENOTFOUND|EAI_AGAIN|UND_ERR_CONNECT_TIMEOUT|UNABLE_TO_VERIFY_LEAF_SIGNATURE)$|CERT/;

/** Secrets are taken out once the JSON has been read, since a short password could be part of its syntax. */
const noSecrets = new Redactor([]);

/** Gives the text of a successful answer, or throws a RemoteFailure. */
export async function send(request: RestRequest, connection: Connection, callEnded: AbortSignal): Promise<string> {
  const { url, timeoutMs = remoteLimits.defaultTimeoutMs } = connection;
  const deadlineMs = performance.now() + timeoutMs;
  const timeout = new AbortController();
  const timer = setTimeout(() => timeout.abort(), timeoutMs);
  const signal = AbortSignal.any([timeout.signal, callEnded]);
  const waitsMs = request.changes ? [] : [...remoteLimits.retryWaitsMs];
  try {
    for (;;) {
      try {
        return await tryOnce(request, connection, signal);
      } catch (error) {
        if (callEnded.aborted) throw new RemoteFailure("deadline", "The call that asked for this service has ended.");
        if (signal.aborted) {
          const cause = `${url} gave no complete answer within ${grouped(timeoutMs)} ms. zmf.timeoutMs sets that time.`;
          throw new RemoteFailure("deadline", cause);
        }
        const failure = error instanceof RemoteFailure ? error : connectionFailure(error, connection);
        const waitMs = Math.max(waitsMs.shift() ?? Infinity, failure.details.waitMs ?? 0);
        if (!failure.details.retryable || performance.now() + waitMs >= deadlineMs) throw failure;
        // If the wait is cut short, the next try ends at once and says why.
        await sleep(waitMs, undefined, { signal }).catch(() => undefined);
      }
    }
  } finally {
    clearTimeout(timer);
    timeout.abort();
  }
}

async function tryOnce(
  { method, url, body, fromText }: RestRequest,
  to: Connection,
  signal: AbortSignal,
): Promise<string> {
  const { authorization, maxResponseBytes = remoteLimits.defaultResponseBytes } = to;
  const accept = fromText ? "application/json, text/plain;q=0.9" : "application/json";
  const headers = new Headers({ authorization, accept, [relayHeader]: "1" });
  if (body !== undefined) headers.set("content-type", "application/json; charset=utf-8");
  const response = await to.client.send(url, { method, headers, body, signal });
  if (!response.ok) {
    response.body.destroy();
    throw statusFailure(response, `${method} ${url.origin}${url.pathname}`);
  }
  try {
    const type = response.headers.get("content-type") ?? "";
    const text = decode(await readBytes(response, url, maxResponseBytes), type, noSecrets);
    // A proxy's own page may be plain text too, but is no attachment.
    const isFile = /^text\/plain/i.test(type) && /^attachment/i.test(response.headers.get("content-disposition") ?? "");
    return fromText && isFile ? fromText(text) : text;
  } catch (error) {
    if (!(error instanceof ServiceError)) throw error;
    const cause = `The answer of ${to.url} is over ${grouped(maxResponseBytes)} bytes.`;
    throw new RemoteFailure("tooLarge", `${cause} Ask for less, or raise zmf.maxResponseBytes.`);
  }
}

function statusFailure({ status, headers }: ClientResponse, asked: string): RemoteFailure {
  const cause = `${asked} was answered with HTTP ${status}`;
  if (status === 401 || status === 403) {
    const { user, password } = credentialVariables;
    const details = { notExecuted: true, loginRefused: status === 401 };
    return new RemoteFailure("credentials", `${cause}. Check ${user} and ${password}.`, details);
  }
  if (status < 400) return new RemoteFailure("status", `${cause}, a redirect, which is never followed. Check zmf.url.`);
  return new RemoteFailure("status", `${cause}.${status === 404 ? " Check zmf.url." : ""}`, {
    retryable: retryableStatuses.includes(status),
    notExecuted: status < 500,
    waitMs: Number(headers.get("retry-after")) * 1000 || 0,
  });
}

function connectionFailure(error: unknown, { url, secrets }: Connection): RemoteFailure {
  const cause = excerpt(secrets.redact(causeOf(error)), 200).replace(/\.$/, "");
  const isSetup = error instanceof SetupError;
  const { code = "" } = rootOf(error) as NodeJS.ErrnoException;
  const details = { retryable: !isSetup, notExecuted: isSetup || neverConnected.test(code) };
  return new RemoteFailure("unreachable", `The connection to ${url} failed: ${cause}.`, details);
}
