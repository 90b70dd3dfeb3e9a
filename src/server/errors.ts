import { STATUS_CODES } from "node:http";
import type { Duplex } from "node:stream";
import type { FastifyReply } from "fastify";
import { HllxError } from "../common/errors.ts";
import type { Log } from "../common/log.ts";
import { grouped } from "../common/text.ts";
import type { ServerLimits } from "./limits.ts";

/** A request that is not carried out. The caller gets `{ error: { code, message } }`. */
export class HttpError extends Error {
  override readonly name = "HttpError";
  readonly status: number;
  readonly code: string;

  constructor(status: number, code: string, message: string) {
    super(message);
    this.status = status;
    this.code = code;
  }
}

export const retryAfterSeconds = 1;

export const stopping = (): HttpError => new HttpError(503, "STOPPING", "This host is stopping. Try again later.");

export function sendError(reply: FastifyReply, { status, code, message }: HttpError, text?: string): void {
  if (status === 401) reply.header("www-authenticate", 'Basic realm="hllx", charset="UTF-8"');
  if (status === 503) reply.header("retry-after", retryAfterSeconds);
  if (text !== undefined) void reply.code(status).type("text/plain").send(text);
  else void reply.code(status).type("application/json").send({ error: { code, message } });
}

/** Converts any thrown value to an HTTP error. The details of an internal error go only to the log. */
export function toHttpError(error: unknown, limits: ServerLimits, log: Log): HttpError {
  if (error instanceof HttpError) return error;
  if (error instanceof HllxError) {
    if (error.code === "BAD_INPUT") return new HttpError(400, error.code, error.message);
    if (error.code === "NOT_AUTHORIZED") return new HttpError(403, error.code, error.message);
    if (error.code === "HOST_CLOSED") return stopping();
  }
  const { statusCode = 500, message = "", stack } = Object(error) as Partial<Error> & { statusCode?: number };
  if (statusCode === 413) return tooLarge(limits);
  if (statusCode < 500) return new HttpError(statusCode, "BAD_REQUEST", message);
  log.error({ error: stack ?? String(error) }, "HLXS003E A request could not be carried out");
  return error instanceof HllxError && error.code === "BAD_STATE"
    ? new HttpError(503, error.code, "The host cannot reach its stored state. HLLXMSG says why.")
    : new HttpError(500, "INTERNAL", "The host could not carry out the request. HLLXMSG says why.");
}

export function tooLarge({ bodyBytes }: ServerLimits): HttpError {
  return new HttpError(413, "TOO_LARGE", `The body is larger than the limit of ${grouped(bodyBytes)} bytes.`);
}

function clientError(code: string | undefined, { headerBytes, headersMs, requestMs }: ServerLimits): HttpError {
  if (code === "HPE_HEADER_OVERFLOW") {
    return new HttpError(431, "TOO_LARGE", `The headers are larger than the limit of ${grouped(headerBytes)} bytes.`);
  }
  if (code !== "ERR_HTTP_REQUEST_TIMEOUT") return new HttpError(400, "BAD_REQUEST", "This is not an HTTP/1.1 request.");
  const times = `The headers must come within ${grouped(headersMs)} ms, and all within ${grouped(requestMs)} ms.`;
  return new HttpError(408, "TOO_SLOW", `The request came too slowly. ${times}`);
}

/** Answers a malformed or timed-out request, and closes the connection. */
export function refuseClient(error: NodeJS.ErrnoException, socket: Duplex, limits: ServerLimits): void {
  if (socket.writable && error.code !== "ECONNRESET") {
    const { status, code, message } = clientError(error.code, limits);
    const body = JSON.stringify({ error: { code, message } });
    const headers = `Content-Type: application/json\r\nContent-Length: ${body.length}\r\nConnection: close`;
    socket.write(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\n${headers}\r\n\r\n${body}`);
  }
  socket.destroy();
}
