// The one way out for `http`, `fetch`, OAuth and the remote ZMF. It sends a request once and follows no redirect.
// Node's fetch would repeat a request after 421, stop at 300 s, refuse some ports and accept a truncated body.
import type { Readable } from "node:stream";
import type { Dispatcher } from "undici";
import { messageOf } from "../../common/errors.ts";
import { proxyFor } from "./proxy.ts";
import { fillIn } from "./secrets.ts";
import { httpLimits, type TlsSettings } from "./settings.ts";

export interface ClientOptions {
  /** The project's folder, where the paths of `tls` start. */
  dir: string;
  /** That of hllx.yaml. */
  version?: number;
  variable: (name: string) => string;
  tlsOf: (origin: string) => TlsSettings | undefined;
}

export interface ClientRequest {
  method: string;
  headers: Headers;
  body?: string | Buffer;
  /** The only time limit once there is a connection. Aborting it also closes the response's body. */
  signal: AbortSignal;
}

export interface ClientResponse {
  status: number;
  statusText: string;
  ok: boolean;
  headers: Headers;
  /** Still compressed. Read it with `readBytes`, or destroy it. */
  body: Readable;
}

const noTimeouts = { headersTimeout: 0, bodyTimeout: 0 };

/** The TLS files or the proxy variables are wrong, so nothing was sent. */
export class SetupError extends Error {}

/** Needs no closing: an idle connection ends by itself, and does not keep the process alive. */
export class HttpClient {
  readonly #options: ClientOptions;
  readonly #agents = new Map<string, Promise<Dispatcher>>();

  constructor(options: ClientOptions) {
    this.#options = options;
  }

  send(url: URL, request: ClientRequest): Promise<ClientResponse> {
    // undici does not notice an abort until it has connected.
    return unlessAborted(this.#send(url, request), request.signal);
  }

  async #send(url: URL, { method, headers: given, body, signal }: ClientRequest): Promise<ClientResponse> {
    const agent = await this.#agentFor(url);
    signal.throwIfAborted();
    const headers = {
      accept: "*/*",
      // A part of a compressed body could not be read.
      "accept-encoding": given.has("range") ? "identity" : "gzip, deflate, br",
      "user-agent": "hllx",
      ...(typeof body === "string" && { "content-type": "text/plain;charset=UTF-8" }),
      ...Object.fromEntries(given),
    };
    const path = url.pathname + url.search;
    const answer = await agent.request({ origin: url.origin, path, method, headers, body, signal, ...noTimeouts });
    // Whoever reads the body still gets its error. Without a listener, that of an unread body would end the process.
    answer.body.on("error", () => undefined);
    const status = answer.statusCode;
    // undici loses it when plain HTTP goes through a proxy.
    const statusText = (answer.statusText as string | undefined) ?? "";
    const pairs = Object.entries(answer.headers).flatMap(([name, values = []]) =>
      [values].flat().map((value): [string, string] => [name, value]),
    );
    return { status, statusText, ok: status >= 200 && status < 300, headers: new Headers(pairs), body: answer.body };
  }

  /** A failure is not kept, so the next request finds a file that has been fixed. */
  #agentFor(url: URL): Promise<Dispatcher> {
    let agent = this.#agents.get(url.origin);
    if (!agent) {
      agent = openAgent(url, this.#options).catch((error: unknown) => {
        this.#agents.delete(url.origin);
        throw new SetupError(messageOf(error));
      });
      this.#agents.set(url.origin, agent);
    }
    return agent;
  }
}

async function openAgent(url: URL, options: ClientOptions): Promise<Dispatcher> {
  // Loaded here, because most commands send no request.
  const [{ Agent, ProxyAgent }, { secureContextOf }] = await Promise.all([import("undici"), import("./tls.ts")]);
  const tls = options.tlsOf(url.origin);
  const passphrase = tls?.passphrase && fillIn(tls.passphrase, `tls.passphrase for ${url.origin}`, options);
  const connect = {
    timeout: httpLimits.connectMs,
    ...(tls && { secureContext: secureContextOf(tls, options.dir, passphrase) }),
  };
  const proxy = proxyFor(url, options);
  if (!proxy) return new Agent({ connect });
  // Most proxies allow a tunnel only to port 443, so plain HTTP is not tunnelled.
  return new ProxyAgent({ uri: proxy.href, requestTls: connect, proxyTunnel: false });
}

/** Ends only the wait, not the work. */
export function unlessAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason as Error);
    signal.addEventListener("abort", abort, { once: true });
    void work.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
  });
}
