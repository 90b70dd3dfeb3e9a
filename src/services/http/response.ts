import { isUtf8 } from "node:buffer";
import { messageOf } from "../../common/errors.ts";
import { ServiceError } from "../service.ts";
import { grouped } from "../../common/text.ts";
import type { HttpReply } from "../../exit/http.ts";
import type { Redactor } from "./redact.ts";

const textTypes = /^text\/|json|xml|urlencoded|charset/i;

/** Reads a whole answer, and takes the secrets out of it. */
export async function readResponse(
  response: Response,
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

export async function readBytes(response: Response, url: URL, maxBytes: number): Promise<Buffer> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  // The chunks are already decompressed, and only as fast as they are taken.
  for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
    size += chunk.length;
    if (size > maxBytes) {
      throw new ServiceError(
        `The answer of ${url.origin} is over ${grouped(maxBytes)} bytes. Ask for less, or raise the origin's maxResponseBytes in hllx.yaml.`,
      );
    }
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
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
  const charset = /;\s*charset\s*=\s*"?([\w:.-]+)/i.exec(contentType)?.[1] ?? "utf-8";
  const decoder = decoderFor(charset);
  // Under a wrong label, such as UTF-16, a secret would become other characters from which it could be recovered.
  const mayDisguise =
    !/^(?:utf-8|windows-|iso-8859-)/.test(decoder.encoding) && secrets.finds(bytes.toString("latin1"));
  return (mayDisguise ? new TextDecoder() : decoder).decode(bytes);
}

function decoderFor(charset: string): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(charset);
  } catch {
    return new TextDecoder();
  }
}

/** fetch says only "fetch failed"; the reason is further in. */
export function causeOf(error: unknown): string {
  if (error instanceof AggregateError) return causeOf(error.errors[0]);
  return error instanceof Error && error.cause ? causeOf(error.cause) : messageOf(error).trim();
}
