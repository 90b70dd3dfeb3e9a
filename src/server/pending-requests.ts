import type { FastifyRequest } from "fastify";
import { grouped } from "../common/text.ts";
import { HttpError, tooLarge } from "./errors.ts";
import type { ServerLimits } from "./limits.ts";

const smallBytes = 4096;

/** Counts the requests that are under way, so that one too many is refused before its body is read. */
export class Load {
  readonly #limits: ServerLimits;
  readonly #requests = new Map<string, number>();
  readonly #stays = new Map<FastifyRequest, { route: string; bytes: number }>();
  #heldBytes = 0;

  constructor(limits: ServerLimits) {
    this.#limits = limits;
  }

  get isEmpty(): boolean {
    return this.#stays.size === 0;
  }

  enter(request: FastifyRequest): void {
    // Nothing is ever sent for a request whose client left before its body was asked for, so it would never leave.
    if (request.raw.destroyed) throw new HttpError(400, "BAD_REQUEST", "The client has gone.");
    const { bodyBytes, heldBytes, requestsPerRoute } = this.#limits;
    const { headers } = request;
    const bytes = headers["transfer-encoding"] ? bodyBytes : Number(headers["content-length"] ?? 0);
    if (bytes > bodyBytes) throw tooLarge(this.#limits);
    const { url = "", config } = request.routeOptions;
    const route = (request.params as { point?: string }).point?.trim().toUpperCase() ?? url;
    const count = this.#requests.get(route) ?? 0;
    if (count >= requestsPerRoute) throw overloaded(`${grouped(count)} requests like this one are under way`);
    if (this.#heldBytes + bytes > heldBytes && !(config.urgent && bytes < smallBytes)) {
      throw overloaded("Too many large requests are under way");
    }
    this.#requests.set(route, count + 1);
    this.#heldBytes += bytes;
    this.#stays.set(request, { route, bytes });
  }

  /** Does nothing for a request that never entered. */
  leave(request: FastifyRequest): void {
    const stay = this.#stays.get(request);
    if (!stay) return;
    this.#stays.delete(request);
    this.#heldBytes -= stay.bytes;
    const left = (this.#requests.get(stay.route) ?? 1) - 1;
    if (left > 0) this.#requests.set(stay.route, left);
    else this.#requests.delete(stay.route);
  }
}

function overloaded(cause: string): HttpError {
  return new HttpError(503, "OVERLOADED", `${cause}. Try again later.`);
}
