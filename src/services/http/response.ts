import { ServiceError } from "../service.ts";
import { grouped } from "../../common/text.ts";
import type { HttpReply } from "../../exit/http.ts";
import type { Redactor } from "./redact.ts";

/** Reads a whole answer, and takes the secrets out of it. */
export async function readResponse(
  response: Response,
  url: URL,
  maxBytes: number,
  secrets: Redactor,
): Promise<HttpReply> {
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
  const headers = [...response.headers.keys()].map((name) => [name, response.headers.get(name) ?? ""] as const);
  return {
    status: response.status,
    url: secrets.redact(url.href),
    headers: Object.fromEntries(headers.map(([name, value]) => [secrets.redact(name), secrets.redact(value)])),
    text: secrets.redact(decode(Buffer.concat(chunks), response.headers.get("content-type") ?? "", secrets)),
  };
}

function decode(bytes: Buffer, contentType: string, secrets: Redactor): string {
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
