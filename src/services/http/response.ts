import { isUtf8 } from "node:buffer";
import { messageOf } from "../../common/errors.ts";
import { ServiceError } from "../service.ts";
import { grouped } from "../../common/text.ts";
import type { HttpReply } from "../../exit/http.ts";
import { decoderOf } from "./charset.ts";
import type { ClientResponse } from "./client.ts";
import { codingsOf, decompress } from "./decompress.ts";
import type { Redactor } from "./redact.ts";

const textTypes = /^text\/|json|xml|urlencoded|charset/i;

/** Reads a whole answer, and takes the secrets out of it. */
export async function readResponse(
  response: ClientResponse,
  url: URL,
  maxBytes: number,
  secrets: Redactor,
): Promise<HttpReply> {
  const bytes = await readBytes(response, url, maxBytes);
  const headers = [...response.headers.keys()].map((name) => [name, response.headers.get(name) ?? ""] as const);
  const cookies = response.headers.getSetCookie();
  return {
    status: response.status,
    statusText: secrets.redact(response.statusText),
    url: secrets.redact(url.href),
    headers: Object.fromEntries(headers.map(([name, value]) => [secrets.redact(name), secrets.redact(value)])),
    ...(cookies.length > 1 && { setCookie: cookies.map((cookie) => secrets.redact(cookie)) }),
    ...bodyOf(bytes, response.headers.get("content-type") ?? "", secrets),
  };
}

/** The whole body, decompressed. Throws a ServiceError only if it is over `maxBytes`. */
export async function readBytes({ headers, body }: ClientResponse, url: URL, maxBytes: number): Promise<Buffer> {
  const refuse = (): never => {
    throw new ServiceError(
      `The answer of ${url.origin} is over ${grouped(maxBytes)} bytes. Ask for less, or raise the origin's maxResponseBytes in hllx.yaml.`,
    );
  };
  const codings = codingsOf(headers);
  // Compression makes some bodies a little larger.
  const maxCodedBytes = codings.length > 0 ? maxBytes * 2 + 1000 : maxBytes;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of body as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > maxCodedBytes) refuse();
    chunks.push(chunk);
  }
  let bytes: Buffer = Buffer.concat(chunks);
  // An answer with no body, as to HEAD, may still name a coding.
  if (size > 0) for (const coding of codings) bytes = (await decompress(bytes, coding, maxCodedBytes)) ?? refuse();
  return bytes.length > maxBytes ? refuse() : bytes;
}

export function bodyOf(bytes: Buffer, contentType: string, secrets: Redactor): Pick<HttpReply, "text" | "base64"> {
  if (!isUtf8(bytes) && !textTypes.test(contentType)) {
    return { base64: Buffer.from(secrets.redact(bytes.toString("latin1")), "latin1").toString("base64") };
  }
  const decoded = decode(bytes, contentType, secrets);
  const text = secrets.redact(decoded);
  // The bytes of a text that held a secret are withheld, since its charset may hide the secret from a search.
  if (text !== decoded || bytes.equals(Buffer.from(text)) || secrets.finds(bytes.toString("latin1"))) return { text };
  return { text, base64: bytes.toString("base64") };
}

export function decode(bytes: Buffer, contentType: string, secrets: Redactor): string {
  const decoder = decoderOf(bytes, contentType);
  // Under a wrong label, such as UTF-16, a secret would become other characters from which it could be recovered.
  const mayDisguise =
    !/^(?:utf-8|windows-|iso-8859-)/.test(decoder.encoding) && secrets.finds(bytes.toString("latin1"));
  return (mayDisguise ? new TextDecoder() : decoder).decode(bytes);
}

/** The innermost error, which has the reason. */
export function rootOf(error: unknown): unknown {
  if (error instanceof AggregateError) return rootOf(error.errors[0]);
  return error instanceof Error && error.cause ? rootOf(error.cause) : error;
}

export function causeOf(error: unknown): string {
  return messageOf(rootOf(error)).trim();
}
