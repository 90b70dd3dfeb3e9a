import { ServiceError, type CallContext, type Operation, type Operations } from "../service.ts";
import { excerpt, grouped } from "../../common/text.ts";
import type { HttpReply } from "../../exit/http.ts";
import { HttpClient, type ClientOptions } from "./client.ts";
import { exchange, requireGrant } from "./exchange.ts";
import { Semaphore } from "../../common/semaphore.ts";
import { TokenCache } from "./oauth.ts";
import { Redactor } from "./redact.ts";
import { readRequest, type HttpRequest } from "./request.ts";
import { causeOf } from "./response.ts";
import { allSecrets, type HttpConfig } from "./secrets.ts";
import { httpLimits } from "./settings.ts";

/** The one operation, `http.request(method, url, options)`. */
export function httpOperations(run: Operation["run"]): Operations {
  return { "http.request": { run } };
}

export function readGrantedRequest(args: readonly unknown[], context: CallContext): HttpRequest {
  const request = readRequest(args);
  requireGrant(context, request.url.origin, `send requests to ${excerpt(request.url.origin, 300)}`);
  return request;
}

/** Secrets are added after the request is traced, and removed before the reply is traced. */
export function openHttp(config: HttpConfig & Omit<ClientOptions, "tlsOf">): { operations: Operations } {
  // One for each call, so that one exit cannot use up the host's sockets.
  const semaphores = new WeakMap<AbortSignal, Semaphore>();
  const client = new HttpClient({ ...config, tlsOf: (origin) => config.settings.get(origin)?.tls });
  const tokens = new TokenCache(config, client);

  function run(args: readonly unknown[], context: CallContext): Promise<HttpReply> {
    const request = readGrantedRequest(args, context);
    const call = context.callSignal ?? context.signal;
    const semaphore = semaphores.get(call) ?? new Semaphore(httpLimits.parallelRequests);
    semaphores.set(call, semaphore);
    return semaphore.run(() => sendInTime(request, { ...config, client, tokens }, context));
  }

  return { operations: httpOperations(run) };
}

async function sendInTime(
  request: HttpRequest,
  config: HttpConfig & { client: HttpClient; tokens: TokenCache },
  caller: CallContext,
): Promise<HttpReply> {
  if (caller.signal.aborted) throw new ServiceError("The call has ended.");
  const { origin } = request.url;
  const timeoutMs = request.timeoutMs ?? config.settings.get(origin)?.timeoutMs ?? httpLimits.defaultTimeoutMs;
  const secrets = new Redactor(allSecrets(config));
  const ending = new AbortController();
  const end = (): void => ending.abort();
  const timer = setTimeout(end, timeoutMs);
  try {
    const signal = AbortSignal.any([ending.signal, caller.signal]);
    return await exchange(request, { ...config, caller, secrets, signal });
  } catch (error) {
    if (error instanceof ServiceError) throw error;
    if (ending.signal.aborted) {
      throw new ServiceError(
        `${origin} gave no complete answer within ${grouped(timeoutMs)} ms. timeoutMs sets that time.`,
      );
    }
    // No other error may pass: the service broker would log it, and it may quote the server.
    throw new ServiceError(`The request to ${origin} failed: ${excerpt(secrets.redact(causeOf(error)), 300)}`);
  } finally {
    clearTimeout(timer);
    end();
  }
}
