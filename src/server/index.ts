// The HTTP server. Only `hllx serve` loads this folder, and with it fastify.
import type { AddressInfo, Socket } from "node:net";
import { HllxError, messageOf } from "../common/errors.ts";
import { excerpt } from "../common/text.ts";
import type { OpenHost } from "../host/host.ts";
import type { Users } from "./users/index.ts";
import { buildApp } from "./app.ts";
import type { Certificate } from "./certificate.ts";
import { serverLimits, type ServerLimits } from "./limits.ts";
import { PendingRequests } from "./pending-requests.ts";

interface ServerOptions {
  host: OpenHost;
  users: Users;
  /** 0 picks a free one. */
  port: number;
  /** Defaults to 127.0.0.1. */
  address?: string;
  tls?: Certificate;
  /** The host names allowed in the Host header. */
  names?: readonly string[];
  /** The addresses and networks of proxies that may name the client in X-Forwarded-For. */
  trustProxy?: string[];
  limits?: Partial<ServerLimits>;
}

interface RunningServer {
  /** Has no trailing slash. */
  readonly url: string;
  /** Stops accepting requests, and finishes the pending ones. The caller must close `host` and `users`. */
  close(): Promise<void>;
}

export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const { host, users, port, address = "127.0.0.1", tls, trustProxy } = options;
  const limits = { ...serverLimits, ...options.limits };
  const names = new Set(["localhost", address, ...(options.names ?? [])].map((name) => name.toLowerCase()));
  const pending = new PendingRequests(limits);
  let closing: Promise<void> | undefined;
  const draining = (): boolean => closing !== undefined;
  const app = buildApp({
    host,
    users,
    pending,
    limits,
    names,
    trustProxy,
    draining,
    tls: tls && { cert: tls.cert, key: tls.key },
  });

  const { server } = app;
  const sockets = new Set<Socket>();
  const keep = (socket: Socket): void => void sockets.add(socket.once("close", () => sockets.delete(socket)));
  server.on("connection", keep).on("secureConnection", keep);

  await app.ready();
  // fastify's own listen would open a second server for "localhost", with none of our limits.
  await new Promise<void>((resolve, reject) => {
    server.once("error", (error) => reject(cannotListen(error, address, port)));
    server.listen({ host: address, port, backlog: limits.connections }, resolve);
  });
  server.on("error", (error) => host.log.error({ error: error.message }, "HLXS004E A connection was not accepted"));

  async function drain(): Promise<void> {
    const endMs = performance.now() + limits.drainMs;
    // Node would wait for ever for a client that has connected but sends no request.
    const watch = setInterval(() => {
      const done = pending.isEmpty && [...sockets].every((socket) => socket.writableLength === 0);
      if (done || performance.now() > endMs) for (const socket of sockets) socket.destroy();
    }, 100);
    await new Promise((resolve) => server.close(resolve));
    clearInterval(watch);
    await app.close();
  }

  const bound = server.address() as AddressInfo;
  const place = bound.family === "IPv6" ? `[${bound.address}]` : bound.address;
  return { url: `${tls ? "https" : "http"}://${place}:${bound.port}`, close: () => (closing ??= drain()) };
}

function cannotListen(error: NodeJS.ErrnoException, address: string, port: number): HllxError {
  const causes: Record<string, string> = {
    EADDRINUSE: "the port is in use. Choose another with --port, or stop what listens there",
    EACCES: "you may not use this port. Choose one from 1024 up with --port",
    EADDRNOTAVAIL: "this machine has no such address. Check --host",
    ENOTFOUND: "the name is not known. Check --host",
    EAI_AGAIN: "the name could not be looked up. Check --host",
  };
  const cause = causes[error.code ?? ""] ?? messageOf(error);
  return new HllxError("BAD_INPUT", `Cannot listen on ${excerpt(address)} port ${port}: ${cause}.`, { cause: error });
}
