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
    if (request.raw.destroyed) throw new HttpError(400, "BAD_REQUEST", "The client has gone.");
    const { bodyBytes, heldBytes, requestsPerRoute } = this.#limits;
    const { headers } = request;
    const bytes = headers["transfer-encoding"] ? bodyBytes : Number(headers["content-length"] ?? 0);
    if (bytes > bodyBytes) throw tooLarge(this.#limits);
    const { url = "", config } = request.routeOptions;
    const route = (request.params as { point?: string }).point?.trim().toUpperCase() ?? url;
    const count = this.#requests.get(route) ?? 0;
    if (count >= requestsPerRoute) throw overloaded(`${grouped(count)} requests like this one are pending`);
    if (this.#heldBytes + bytes > heldBytes && !(config.urgent && bytes < smallBytes)) {
      throw overloaded("Too many large requests are pending");
    }
    this.#requests.set(route, count + 1);
    this.#heldBytes += bytes;
    this.#pending.set(request, { route, bytes });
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

function overloaded(cause: string): HttpError {
  return new HttpError(503, "OVERLOADED", `${cause}. Try again later.`);
}
