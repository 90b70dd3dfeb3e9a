// The enclave's side of `crypto.subtle`. Node's implementation in the host does the work.
import type { StartRequest } from "../ask.ts";
import { fromBase64, toBase64 } from "../bytes.ts";
import type { CryptoReply, Data, KeyFacts, KeySource } from "./subtle-wire.ts";

const sources = new WeakMap<object, KeySource>();

function sourceOf(key: unknown): KeySource {
  const source = sources.get(key as object);
  if (!source) throw new TypeError("The key should be a CryptoKey, from crypto.subtle.importKey.");
  return source;
}

function requireBytes(name: string, data: unknown): ArrayBuffer | ArrayBufferView {
  if (!ArrayBuffer.isView(data) && !(data instanceof ArrayBuffer)) {
    throw new TypeError(`${name} should be bytes. For text, use new TextEncoder().encode(text).`);
  }
  return data;
}

function encode(name: string, data: unknown): Data {
  const bytes = requireBytes(name, data);
  const text = new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes as ArrayBuffer);
  // U+FFFD stands for bytes that are not UTF-8, and a control character takes six in JSON.
  return /[^\t\n\r -\ufffc]/.test(text) ? { base64: toBase64(bytes) } : text;
}

function decode(base64: unknown): ArrayBufferLike {
  return fromBase64(base64 as string).buffer;
}

/** A copy, with only the members that the supported algorithms read. */
function algorithmOf(given: unknown): object {
  if (typeof given !== "object" || given === null) return { name: String(given) };
  const { name, hash, namedCurve, saltLength, length } = given as Record<string, unknown>;
  return { name, hash: hash === undefined ? hash : algorithmOf(hash), namedCurve, saltLength, length };
}

export class CryptoKey {
  readonly #facts: KeyFacts;

  constructor(facts?: KeyFacts) {
    if (!facts) throw new TypeError("Illegal constructor");
    const { algorithm } = facts;
    if (algorithm.publicExponent) algorithm.publicExponent = Uint8Array.from(algorithm.publicExponent);
    this.#facts = facts;
  }

  get type(): string {
    return this.#facts.type;
  }

  get extractable(): boolean {
    return this.#facts.extractable;
  }

  get algorithm(): object {
    return this.#facts.algorithm;
  }

  get usages(): string[] {
    return this.#facts.usages;
  }
}

export class SubtleCrypto {
  readonly #request: StartRequest;

  constructor(request: StartRequest) {
    this.#request = request;
  }

  async digest(algorithm: unknown, data: unknown): Promise<ArrayBufferLike> {
    return decode(await this.#ask("digest", [algorithmOf(algorithm), encode("The data", data)]));
  }

  async importKey(...[format, data, given, extractable, usages]: unknown[]): Promise<CryptoKey> {
    const source: KeySource = {
      format: String(format),
      keyData: format === "jwk" ? jwkOf(data) : toBase64(requireBytes("The key", data)),
      algorithm: algorithmOf(given),
      extractable: Boolean(extractable),
      usages: [...(usages as Iterable<string>)],
    };
    const facts = await this.#ask(
      "importKey",
      [source.format, source.algorithm, source.extractable, source.usages],
      source,
    );
    const key = new CryptoKey(facts as KeyFacts);
    sources.set(key, source);
    return key;
  }

  async exportKey(format: unknown, key: unknown): Promise<unknown> {
    const exported = await this.#ask("exportKey", [format], sourceOf(key));
    return format === "jwk" ? exported : decode(exported);
  }

  async sign(algorithm: unknown, key: unknown, data: unknown): Promise<ArrayBufferLike> {
    return decode(await this.#ask("sign", [algorithmOf(algorithm), encode("The data", data)], sourceOf(key)));
  }

  async verify(algorithm: unknown, key: unknown, signature: unknown, data: unknown): Promise<unknown> {
    const args = [algorithmOf(algorithm), encode("The signature", signature), encode("The data", data)];
    return this.#ask("verify", args, sourceOf(key));
  }

  async #ask(method: string, args: unknown[], secret?: KeySource): Promise<unknown> {
    // Made now, so that its stack names the line that asked.
    const { stack = "" } = new Error();
    const reply = (await this.#request(`crypto.${method}`, args, { secret }).reply) as CryptoReply;
    if (!reply.refusal) return reply.result;
    const { name, message } = reply.refusal;
    const error = name === "TypeError" ? new TypeError(message) : new DOMException(message, name);
    throw Object.assign(error, { stack: stack.replace(/^.*/, () => `${name}: ${message}`) });
  }
}

function jwkOf(data: unknown): object {
  if (typeof data !== "object" || data === null) throw new TypeError("A key in the format jwk should be an object.");
  return JSON.parse(JSON.stringify(data)) as object;
}

// Their arguments or results are key material or plain text, which a trace would then hold.
for (const name of ["generateKey", "deriveKey", "deriveBits", "encrypt", "decrypt", "wrapKey", "unwrapKey"]) {
  const message = `crypto.subtle.${name} is not available in an exit. There are digest, importKey, exportKey, sign and verify.`;
  const value = (): Promise<never> => Promise.reject(new DOMException(message, "NotSupportedError"));
  Object.defineProperty(SubtleCrypto.prototype, name, { value, configurable: true, writable: true });
}
