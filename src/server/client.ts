// Who sent a request, whether they are still there, and the log of the changes that they ask for.
import { setMaxListeners } from "node:events";
import type { Socket } from "node:net";
import type { FastifyRequest } from "fastify";
import type { Log } from "../common/log.ts";
import { excerpt } from "../common/text.ts";
import type { Client } from "../services/service.ts";

/** The client's address. Some proxies add its port, which differs for each connection. */
export function addressOf(request: FastifyRequest): string {
  const address = (request.ip as string | undefined) ?? "";
  return excerpt(address.replace(/^(?:\[(.*)\]|([\d.]+))(?::\d+)?$/, "$1$2"), 60);
}

const goneSignals = new WeakMap<Socket, AbortSignal>();

function goneSignal(socket: Socket): AbortSignal {
  if (socket.destroyed) return AbortSignal.abort();
  let signal = goneSignals.get(socket);
  if (!signal) {
    const closing = new AbortController();
    socket.once("close", () => closing.abort());
    goneSignals.set(socket, (signal = closing.signal));
    // A client may send many requests without waiting for their answers.
    setMaxListeners(0, signal);
  }
  return signal;
}

/** The client of one authenticated request. */
export class HttpClient implements Client {
  readonly gone: AbortSignal;
  /** The user that the request named, if that is another. */
  actingFor: string | undefined;
  /** The change that the request asks for, as far as it is known. It is logged if the request ends in an HTTP error. */
  asksFor: object | undefined;
  readonly address: string;
  readonly #request: FastifyRequest;
  readonly #log: Log;

  constructor(request: FastifyRequest, log: Log) {
    this.gone = goneSignal(request.raw.socket);
    this.asksFor = request.routeOptions.config.change;
    // Read now, because a closed socket has no address.
    this.address = addressOf(request);
    this.#request = request;
    this.#log = log;
  }

  onChange(change: object): void {
    const { userid, method, routeOptions } = this.#request;
    const who = { userid, actingFor: this.actingFor, address: this.address };
    this.#log.info({ ...who, route: `${method} ${routeOptions.url}`, ...change }, "HLXS007I A change was requested");
  }

  onError({ status, code }: { status: number; code: string }): void {
    if (this.asksFor) this.onChange({ ...this.asksFor, status, error: code });
  }
}
