// `fetch` is the operation `http.request`, so it has the grants, secrets, limits, trace and stubs of `http`.
import { withEncodedBody, type HttpOptions, type HttpReply } from "../http.ts";
import type { ServiceError } from "../index.ts";
import { tagged } from "./body-bytes.ts";
import { contents } from "./body.ts";
import { Headers } from "./headers.ts";
import type { CreateGroup } from "./install.ts";
import { givenSignals, Request, type RequestOptions } from "./request.ts";
import { Response, responseOf } from "./response.ts";
import type { WebRuntime } from "./runtime.ts";

/** Packages set these from habit. The host sets its own, so they are left out, as in a browser. */
const hostHeaders = ["accept-encoding", "connection", "content-length", "keep-alive", "transfer-encoding"];

export const create: CreateGroup = (runtime) => ({
  ...tagged({ Headers, Request, Response }),
  fetch: async (input: unknown, init?: RequestOptions) => send(new Request(input, init), runtime),
});

async function send(request: Request, runtime: WebRuntime): Promise<Response> {
  const signal = givenSignals.get(request);
  signal?.throwIfAborted();
  // Made before any await, so that its stack names the line that called.
  const failure = new TypeError("fetch failed");
  const headers = [...request.headers].filter(([name]) => !hostHeaders.includes(name));
  const options: HttpOptions = {
    ...(headers.length > 0 && { headers: Object.fromEntries(headers) }),
    ...(request.redirect !== "follow" && { redirect: request.redirect }),
  };
  const content = contents.get(request);
  if (content) options.body = await unlessAborted(content.read(), signal);
  signal?.throwIfAborted();
  const method = request.method.toUpperCase();
  const args = [method, request.url, withEncodedBody(options)];
  const { reply, cancel } = runtime.request("http.request", args, signal ? { cancellable: true } : undefined);
  const answered = reply.catch((cause: unknown) => {
    // Retry packages know a network error by Node's message. A retry cannot fix a malformed request or a grant.
    const { rc, message, denied } = cause as ServiceError;
    if (rc === 12 || denied)
      Object.assign(failure, { message, stack: failure.stack?.replace("fetch failed", () => message) });
    throw Object.defineProperty(failure, "cause", { value: cause, configurable: true, writable: true });
  });
  return responseOf((await unlessAborted(answered, signal, cancel)) as HttpReply, method);
}

function unlessAborted<T>(work: Promise<T>, signal?: AbortSignal | null, cancel?: () => void): Promise<T> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abort = (): void => {
      cancel?.();
      reject(signal.reason as Error);
    };
    signal.addEventListener("abort", abort, { once: true });
    void work.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}
