import { messageOf } from "../../common/errors.ts";
import { ServiceError, type CallContext, type Operations } from "../service.ts";
import { excerpt, grouped } from "../../common/text.ts";
import type { HttpReply } from "../../exit/http.ts";
import { exchange, requireGrant } from "./exchange.ts";
import { Semaphore } from "../../common/semaphore.ts";
import { Redactor } from "./redact.ts";
import { readRequest, type HttpRequest } from "./request.ts";
import { allSecrets } from "./secrets.ts";
import { httpLimits, type HttpSettings } from "./settings.ts";

/** The operation `http.request(method, url, options)`. Secrets are added and removed behind the gate, where it traces. */
export function openHttp({ http: settings }: { http: HttpSettings }): { operations: Operations } {
  // By call, so that one exit cannot use up the host's sockets.
  const lanesByCall = new WeakMap<AbortSignal, Semaphore>();

  function run(args: readonly unknown[], caller: CallContext): Promise<HttpReply> {
    const request = readRequest(args);
    requireGrant(caller, request.url.origin, `send requests to ${excerpt(request.url.origin, 300)}`);
    const lanes = lanesByCall.get(caller.signal) ?? new Semaphore(httpLimits.parallelRequests);
    lanesByCall.set(caller.signal, lanes);
    return lanes.run(() => sendInTime(request, settings, caller));
  }

  const changes = ([method]: readonly unknown[]): boolean => method !== "GET" && method !== "HEAD";
  return { operations: { "http.request": { changes, run } } };
}

async function sendInTime(request: HttpRequest, settings: HttpSettings, caller: CallContext): Promise<HttpReply> {
  if (caller.signal.aborted) throw new ServiceError("The call has ended.");
  const { origin } = request.url;
  const timeoutMs = request.timeoutMs ?? settings.get(origin)?.timeoutMs ?? httpLimits.defaultTimeoutMs;
  const secrets = new Redactor(allSecrets(settings));
  const ending = new AbortController();
  const end = (): void => ending.abort();
  const timer = setTimeout(end, timeoutMs);
  try {
    const signal = AbortSignal.any([ending.signal, caller.signal]);
    return await exchange(request, { settings, caller, secrets, signal });
  } catch (error) {
    if (error instanceof ServiceError) throw error;
    if (ending.signal.aborted) {
      throw new ServiceError(
        `${origin} gave no whole answer within ${grouped(timeoutMs)} ms. timeoutMs sets that time.`,
      );
    }
    // No other error may pass: the gate would log it, and it may quote the server.
    throw new ServiceError(`The request to ${origin} failed: ${excerpt(secrets.redact(causeOf(error)), 300)}`);
  } finally {
    clearTimeout(timer);
    end();
  }
}

/** fetch says only "fetch failed"; the reason is further in. */
export function causeOf(error: unknown): string {
  if (error instanceof AggregateError) return causeOf(error.errors[0]);
  return error instanceof Error && error.cause ? causeOf(error.cause) : messageOf(error).trim();
}
