// How the bytes of an HTTP body cross the enclave's wall, which only JSON does.
import { fromBase64, toBase64 } from "./bytes.ts";
import type { HttpOptions, HttpReply } from "./http.ts";

/** Bytes that are UTF-8 travel as text, so that a trace or a stub can read them. */
export function withEncodedBody(options: HttpOptions | null): unknown {
  const body = options?.body;
  if (!(body instanceof ArrayBuffer) && !ArrayBuffer.isView(body)) return options;
  const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  const hasType = Object.keys(options?.headers ?? {}).some((name) => name.toLowerCase() === "content-type");
  try {
    return { ...options, body: decoder.decode(body), ...(!hasType && { untyped: true }) };
  } catch {
    return { ...options, body: undefined, bodyBase64: toBase64(body) };
  }
}

export function bytesOf({ text, base64 }: HttpReply): Uint8Array<ArrayBuffer> {
  return base64 === undefined ? new TextEncoder().encode(text) : fromBase64(base64);
}
