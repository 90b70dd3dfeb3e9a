// The methods of `crypto.subtle`, by Node's implementation. Only algorithms whose work has a bound are let through.
import { subtle, type webcrypto } from "node:crypto";
import { isMapping } from "../../common/schema.ts";
import { excerpt, grouped } from "../../common/text.ts";
import type { KeyFacts } from "../../exit/web/subtle-wire.ts";

/** The work grows with the cube of a key's size. A private RSA key of 4,096 bits fits. */
const maxKeyBytes = 2500;

const digests = ["SHA-1", "SHA-256", "SHA-384", "SHA-512"];
const signatures = ["HMAC", "RSASSA-PKCS1-v1_5", "RSA-PSS", "ECDSA", "Ed25519"];
const formats = ["raw", "jwk", "spki", "pkcs8"] as const;
const jwkNumbers = ["k", "n", "e", "d", "p", "q", "dp", "dq", "qi", "x", "y"];

function readAlgorithm(algorithm: unknown, known: string[]): webcrypto.Algorithm {
  const name = isMapping(algorithm) ? algorithm.name : undefined;
  if (typeof name !== "string") throw new TypeError("The algorithm should have a name.");
  if (known.some((each) => each.toUpperCase() === name.toUpperCase())) return algorithm as webcrypto.Algorithm;
  throw new DOMException(
    `${excerpt(name)} is not supported here. Use one of ${known.join(", ")}.`,
    "NotSupportedError",
  );
}

function readFormat(given: unknown): (typeof formats)[number] {
  const format = formats.find((each) => each === given);
  if (!format) throw new TypeError(`The key's format should be one of ${formats.join(", ")}.`);
  return format;
}

function readBytes(base64: unknown): Buffer<ArrayBuffer> {
  if (typeof base64 !== "string") throw new TypeError("The data should be bytes.");
  return Buffer.from(base64, "base64");
}

function readData(data: unknown): Buffer<ArrayBuffer> {
  return typeof data === "string" ? Buffer.from(data) : readBytes(isMapping(data) ? data.base64 : data);
}

function base64Of(bytes: ArrayBuffer): string {
  return Buffer.from(bytes).toString("base64");
}

/** `source` should be a KeySource. Node checks what this does not. */
function importKey(source: unknown): Promise<webcrypto.CryptoKey> {
  if (!isMapping(source)) throw new TypeError("The key is missing.");
  const { keyData, extractable, usages } = source;
  const format = readFormat(source.format);
  const algorithm = readAlgorithm(source.algorithm, signatures);
  const jwk = format === "jwk" && isMapping(keyData) ? keyData : undefined;
  const parts = jwk ? jwkNumbers.map((name) => jwk[name] ?? "") : [keyData];
  if (parts.reduce((sum: number, part) => sum + readBytes(part).length, 0) > maxKeyBytes) {
    throw new DOMException(`The key is over ${grouped(maxKeyBytes)} bytes, which is the limit.`, "DataError");
  }
  if ([usages, jwk?.key_ops].some((list) => Array.isArray(list) && list.length > 100)) {
    throw new DOMException("The key has too many usages.", "DataError");
  }
  const rest = [algorithm, extractable === true, usages as webcrypto.KeyUsage[]] as const;
  return format === "jwk"
    ? subtle.importKey(format, jwk ?? {}, ...rest)
    : subtle.importKey(format, readBytes(keyData), ...rest);
}

/** Each takes a request's arguments and its secret. No result holds a secret or private key, since results are traced. */
export const methods = {
  digest: async ([algorithm, data]) => base64Of(await subtle.digest(readAlgorithm(algorithm, digests), readData(data))),

  async importKey(_args, source): Promise<KeyFacts> {
    const { type, extractable, algorithm, usages } = await importKey(source);
    const { publicExponent } = algorithm as Partial<webcrypto.RsaKeyAlgorithm>;
    const exponent = publicExponent && { publicExponent: [...publicExponent] };
    return { type, extractable, algorithm: { ...algorithm, ...exponent }, usages };
  },

  async exportKey([given], source) {
    const [format, key] = [readFormat(given), await importKey(source)];
    if (key.extractable && key.type !== "public") {
      throw new DOMException("An exit can export only a public key.", "NotSupportedError");
    }
    return format === "jwk" ? subtle.exportKey(format, key) : base64Of(await subtle.exportKey(format, key));
  },

  sign: async ([algorithm, data], source) =>
    base64Of(await subtle.sign(readAlgorithm(algorithm, signatures), await importKey(source), readData(data))),

  verify: async ([algorithm, signature, data], source) =>
    subtle.verify(readAlgorithm(algorithm, signatures), await importKey(source), readData(signature), readData(data)),
} satisfies Record<string, (args: readonly unknown[], source: unknown) => Promise<unknown>>;
