// What `crypto.subtle` and the host's crypto service send each other. Keys and results are base64.

/** Bytes that are UTF-8 travel as text, so that a trace can show them and mask what is secret in them. */
export type Data = string | { base64: string };

/** The arguments of `importKey`. The host keeps no keys, so this is the `secret` of each request that uses one. */
export interface KeySource {
  format: string;
  /** Bytes, or a JSON Web Key. */
  keyData: string | object;
  algorithm: object;
  extractable: boolean;
  usages: string[];
}

export interface KeyFacts {
  type: string;
  extractable: boolean;
  algorithm: { publicExponent?: ArrayLike<number> };
  usages: string[];
}

/** `refusal` is the error that Web Crypto specifies, which the exit gets as a DOMException or a TypeError. */
export type CryptoReply = { result: unknown; refusal?: undefined } | { refusal: { name: string; message: string } };
