import { createCipheriv, generateKeyPairSync } from "node:crypto";
import { expect, test } from "vitest";
import { tracedBodies } from "../../support/traced-bodies.ts";

const define = tracedBodies();

const helpers = `const { subtle } = crypto, text = (value) => new TextEncoder().encode(value);
  const hex = (buffer) => [...new Uint8Array(buffer)].map((byte) => byte.toString(16).padStart(2, "0")).join("");
  const bytes = (base64) => Uint8Array.from(atob(base64), (char) => char.charCodeAt(0));
  const tell = async (work) => { try { log(await work()); } catch (error) { log(error.name); } };
  const hmac = { name: "HMAC", hash: "SHA-256" };`;

const random = define(`${helpers} log(hex(crypto.getRandomValues(new Uint32Array(25)).buffer));
  log(hex(crypto.getRandomValues(new Uint8Array(8).subarray(2, 6)).buffer)); log(crypto.randomUUID());`);
test("random bytes are ChaCha20 under a key of their own, and replay", async () => {
  const { output, record } = await random.onHost();
  expect(record.seed).toMatch(/^[\da-f]{96}$/);
  const stream = (draw, length) => {
    const counterAndNonce = Buffer.alloc(16).fill(draw, 4, 5);
    const cipher = createCipheriv("chacha20", Buffer.from(record.seed.slice(32), "hex"), counterAndNonce);
    return cipher.update(Buffer.alloc(length)).toString("hex");
  };
  expect(output.map((line) => JSON.parse(line))).toEqual([
    stream(0, 100),
    `0000${stream(1, 4)}0000`,
    expect.stringMatching(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/),
  ]);
  expect(await random.replay(record)).toMatchObject({ same: true });
  expect((await random.onHost()).output[0]).not.toBe(output[0]);
});

test("a test's seed fixes the random bytes", async () => {
  const [first, again, other] = await Promise.all([7, 7, 8].map(async (seed) => (await random.inKit({ seed })).output));
  expect(again).toEqual(first);
  expect(other[0]).not.toBe(first[0]);
});

const pairs = [
  [{ name: "RSASSA-PKCS1-v1_5", hash: "SHA-256" }, "rsa", { modulusLength: 2048 }],
  [{ name: "RSA-PSS", hash: { name: "SHA-384" }, saltLength: 32 }, "rsa", { modulusLength: 1024 }],
  [{ name: "ECDSA", hash: "SHA-256", namedCurve: "P-256" }, "ec", { namedCurve: "P-256" }],
  [{ name: "Ed25519" }, "ed25519"],
].map(([algorithm, type, options]) => {
  const { publicKey, privateKey } = generateKeyPairSync(type, options);
  const der = (key, type) => key.export({ type, format: "der" }).toString("base64");
  return {
    algorithm,
    spki: der(publicKey, "spki"),
    pkcs8: der(privateKey, "pkcs8"),
    jwk: privateKey.export({ format: "jwk" }),
  };
});

const signs = define(`${helpers}
  let state = 12;
  const next = () => (state = (state * 48271) % 2147483647) % 256;
  const facts = ({ type, extractable, algorithm, usages }) => log([type, extractable, algorithm, usages]);
  for (const hash of ["SHA-1", "sha-256", "SHA-384", { name: "SHA-512" }]) {
    for (const length of [0, next(), 40 * next()]) {
      const data = Uint8Array.from({ length }, next).subarray(1);
      const key = await subtle.importKey("raw", text("a shared key"), { name: "HMAC", hash }, false, ["sign"]);
      log([hex(await subtle.digest(hash, data)), hex(await subtle.sign("HMAC", key, data))]);
    }
  }
  for (const each of ["\\ufeffa", "\\ufffd", "😀\\r\\n"]) log(hex(await subtle.digest("SHA-1", text(each))));
  for (const { algorithm, spki, pkcs8, jwk } of ${JSON.stringify(pairs)}) {
    const open = await subtle.importKey("spki", bytes(spki), algorithm, true, ["verify"]);
    facts(open);
    log([String(open), await subtle.exportKey("jwk", open), hex(await subtle.exportKey("spki", open))]);
    for (const [format, data] of [["pkcs8", bytes(pkcs8)], ["jwk", jwk]]) {
      const key = await subtle.importKey(format, data, algorithm, false, ["sign"]);
      facts(key);
      const signature = await subtle.sign(algorithm, key, text("é"));
      if (!/PSS|ECDSA/.test(algorithm.name)) log(hex(signature));
      for (const signed of ["é", "e"]) log(await subtle.verify(algorithm, open, signature, text(signed)));
    }
  }
  const key = await subtle.importKey("raw", text("k"), hmac, false, ["verify"]);
  await tell(() => subtle.sign("HMAC", key, text("")));
  await tell(() => subtle.sign("HMAC", {}, text("")));
  await tell(() => subtle.exportKey("raw", key));
  await tell(() => subtle.digest("MD5", text("")));
  await tell(() => subtle.digest("SHA-256", "text"));
  await tell(() => subtle.importKey("pem", text("k"), hmac, false, ["sign"]));
  await tell(() => subtle.importKey("raw", text("k"), hmac, false, []));
  await tell(() => subtle.importKey("spki", text("k"), { name: "ECDSA", namedCurve: "P-256" }, false, ["verify"]));
  await tell(() => crypto.getRandomValues(new Float32Array(1)));
  await tell(() => crypto.getRandomValues(new Uint8Array(65537)));`);
test("subtle gives what Node gives, replays, and leaves no key in the trace", async () => {
  const output = await signs.inNode();
  const { record, ...result } = await signs.onHost();
  expect(result).toMatchObject({ outcome: "proceed", output });
  expect(await signs.replay(record)).toMatchObject({ same: true });
  expect((await signs.inKit()).output).toEqual(output);
  const secrets = [btoa("a shared key"), ...pairs.flatMap(({ pkcs8, jwk }) => [pkcs8, jwk.d])];
  expect(secrets.filter((secret) => JSON.stringify(record).includes(secret))).toEqual([]);
});

test("a replay computes what the record lacks", async () => {
  expect((await signs.replay((await random.onHost()).record)).result.output).toEqual(await signs.inNode());
});

const refused = define(`${helpers}
  const key = await subtle.importKey("raw", new Uint8Array(2500), hmac, true, ["sign"]);
  await tell(() => subtle.importKey("raw", new Uint8Array(2501), hmac, true, ["sign"]));
  await tell(() => subtle.importKey("jwk", { kty: "oct", k: "A".repeat(4000) }, hmac, true, ["sign"]));
  await tell(() => subtle.exportKey("raw", key));
  await tell(() => subtle.importKey("raw", text("k"), "PBKDF2", false, ["deriveBits"]));
  await tell(() => subtle.generateKey(hmac, true, ["sign"]));`);
test("a large key is refused, and so is work that has no bound or whose result is secret", async () => {
  const names = (await refused.onHost()).output.map((line) => JSON.parse(line));
  expect(names).toEqual(["DataError", "DataError", ...Array(3).fill("NotSupportedError")]);
});
