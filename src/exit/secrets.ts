import type { Ask } from "./ask.ts";

/** How `secrets.hmac` signs. */
export interface HmacOptions {
  /** Defaults to SHA-256. */
  hash?: "SHA-1" | "SHA-256" | "SHA-384" | "SHA-512" | "sha1" | "sha256" | "sha384" | "sha512";
  /** Of the signature. Defaults to hex. */
  encoding?: "hex" | "base64" | "base64url";
}

/** Uses the host's environment variables that `allow.secrets` grants. Their values never reach the exit or a trace. */
export interface Secrets {
  /**
   * Signs `text`, as UTF-8, with the variable `name` as the key. Rejects with a `ServiceError` whose `rc` is 8 if the
   * variable is not granted or not set.
   *
   * @example
   * const headers = { "x-signature": await secrets.hmac("HOOK_KEY", body) };
   */
  hmac(name: string, text: string, options?: HmacOptions): Promise<string>;
}

export function createSecrets(ask: Ask): Secrets {
  return { hmac: (name, text, options = {}) => ask("secrets.hmac", name, text, options) as Promise<string> };
}
