import { chacha20 } from "@noble/ciphers/chacha.js";
import { bytesToHex, hexToBytes } from "@noble/ciphers/utils.js";
import type { Start } from "../runtime/wire.ts";
import type { WebRuntime } from "./runtime.ts";
import { CryptoKey, SubtleCrypto } from "./subtle.ts";

const maxRandomBytes = 65_536;

class Crypto {
  readonly #start: WebRuntime["start"];
  readonly #subtle: SubtleCrypto;
  #call: Start | undefined;
  #draws = 0;

  constructor({ start, request }: WebRuntime) {
    this.#start = start;
    this.#subtle = new SubtleCrypto(request);
  }

  get subtle(): SubtleCrypto {
    return this.#subtle;
  }

  getRandomValues(array: unknown): ArrayBufferView {
    if (!ArrayBuffer.isView(array) || !/(?:Int|Uint)\d/.test(Object.prototype.toString.call(array))) {
      throw new DOMException("getRandomValues takes an array of integers, such as a Uint8Array.", "TypeMismatchError");
    }
    if (array.byteLength > maxRandomBytes) {
      throw new DOMException("getRandomValues fills at most 65,536 bytes at a time.", "QuotaExceededError");
    }
    new Uint8Array(array.buffer, array.byteOffset, array.byteLength).set(this.#draw(array.byteLength));
    return array;
  }

  randomUUID(): string {
    const bytes = this.#draw(16);
    // The version, 4, and the variant, as RFC 9562 sets them.
    bytes[6] = ((bytes[6] ?? 0) & 0x0f) | 0x40;
    bytes[8] = ((bytes[8] ?? 0) & 0x3f) | 0x80;
    return bytesToHex(bytes).replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
  }

  /** ChaCha20's key stream, with the number of the draw as the nonce. Stored traces replay only while this holds. */
  #draw(length: number): Uint8Array {
    const call = this.#start();
    if (call !== this.#call) [this.#call, this.#draws] = [call, 0];
    const key = hexToBytes(call.seed.padEnd(96, call.seed).slice(32));
    const nonce = new Uint8Array(12);
    new DataView(nonce.buffer).setUint32(0, this.#draws++, true);
    return chacha20(key, nonce, new Uint8Array(length));
  }
}

export function create(runtime: WebRuntime): Record<string, unknown> {
  const classes = { Crypto, CryptoKey, SubtleCrypto };
  for (const [value, { prototype }] of Object.entries(classes)) {
    Object.defineProperty(prototype, Symbol.toStringTag, { value, configurable: true });
  }
  return { ...classes, crypto: new Crypto(runtime) };
}
