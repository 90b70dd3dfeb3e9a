import { Transform, type Readable } from "node:stream";
import type { FastifyRequest } from "fastify";
import { grouped } from "../common/text.ts";
import { HttpError, tooLarge } from "./errors.ts";
import type { ServerLimits } from "./limits.ts";

const smallBytes = 4096;

/** Counts pending requests, so that a request over a limit is refused before its body is read. */
export class PendingRequests {
  readonly #limits: ServerLimits;
  readonly #requests = new Map<string, number>();
  readonly #pending = new Map<FastifyRequest, { route: string; bytes: number }>();
  #heldBytes = 0;

  constructor(limits: ServerLimits) {
    this.#limits = limits;
  }

  get isEmpty(): boolean {
    return this.#pending.size === 0;
  }

  enter(request: FastifyRequest): void {
    // If the client has already disconnected, no response is sent, so `leave` would never be called.
    if (request.raw.socket.destroyed) throw new HttpError(400, "BAD_REQUEST", "The client has gone.");
    const { bodyBytes, requestsPerRoute } = this.#limits;
    const bytes = Number(request.headers["content-length"] ?? 0);
    if (bytes > bodyBytes) throw tooLarge(this.#limits);
    const { url = "" } = request.routeOptions;
    const route = (request.params as { point?: string }).point?.trim().toUpperCase() ?? url;
    const count = this.#requests.get(route) ?? 0;
    if (count >= requestsPerRoute) throw overloaded(`${grouped(count)} requests like this one are pending`);
    const entry = { route, bytes: 0 };
    if (!this.#hold(request, entry, bytes)) throw tooManyBytes();
    this.#requests.set(route, count + 1);
    this.#pending.set(request, entry);
  }

  /** A body that does not state its length is counted as it arrives. */
  counted(request: FastifyRequest, body: Readable): Readable {
    if (!request.headers["transfer-encoding"]) return body;
    const counter = new Transform({
      transform: (chunk: Buffer, _encoding, done) => {
        const entry = this.#pending.get(request);
        // An open route has no entry, and a request that has been answered no longer has one.
        if (entry && !this.#hold(request, entry, chunk.length)) done(tooManyBytes());
        else done(null, chunk);
      },
    });
    // `pipeline` would close the connection on an error, before the client has its answer.
    body.on("error", (error) => counter.destroy(error));
    // Fastify listens for errors only while it reads the body.
    return body.pipe(counter.on("error", () => undefined));
  }

  /** Adds to a request's bytes, if there is room. */
  #hold(request: FastifyRequest, entry: { bytes: number }, bytes: number): boolean {
    const isExempt = request.routeOptions.config.urgent && entry.bytes + bytes < smallBytes;
    if (this.#heldBytes + bytes > this.#limits.heldBytes && !isExempt) return false;
    entry.bytes += bytes;
    this.#heldBytes += bytes;
    return true;
  }

  /** Does nothing for a request that never entered. */
  leave(request: FastifyRequest): void {
    const entry = this.#pending.get(request);
    if (!entry) return;
    this.#pending.delete(request);
    this.#heldBytes -= entry.bytes;
    const left = (this.#requests.get(entry.route) ?? 1) - 1;
    if (left > 0) this.#requests.set(entry.route, left);
    else this.#requests.delete(entry.route);
  }
}

const tooManyBytes = (): HttpError => overloaded("Too many large requests are pending");

function overloaded(cause: string): HttpError {
  return new HttpError(503, "OVERLOADED", `${cause}. Try again later.`);
}
