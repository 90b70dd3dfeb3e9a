// How the bytes of an HTTP body cross the enclave's wall, which only JSON does.
import type { HttpOptions, HttpReply } from "./http.ts";

/** Bytes that are UTF-8 travel as text, so that a trace or a stub can read them. */
export function withEncodedBody(options: HttpOptions | null): unknown {
  const body = options?.body;
  if (!(body instanceof ArrayBuffer) && !ArrayBuffer.isView(body)) return options;
  const bytes = body instanceof ArrayBuffer ? new Uint8Array(body) : new Uint8Array(body.buffer, body.byteOffset, body.byteLength);
  const text = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  try {
    return { ...options, body: text.decode(bytes) };
  } catch {
    return { ...options, body: undefined, bodyBase64: btoa(binaryStringOf(bytes)) };
  }
}

export function bytesOf({ text, base64 }: HttpReply): Uint8Array<ArrayBuffer> {
  if (base64 === undefined) return new TextEncoder().encode(text);
  const binary = atob(base64);
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

/** One character for each byte. */
export function binaryStringOf(bytes: Uint8Array): string {
  let binary = "";
  for (let at = 0; at < bytes.length; at += 8192) {
    binary += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + 8192)) as string;
  }
  return binary;
}
