import { expect, test } from "vitest";
import { maskRecord, maskValue } from "../../src/trace/mask/index.ts";
import { sameButMasked } from "../../src/trace/mask/placeholder.ts";
import { replacerOf } from "../../src/trace/mask/search.ts";
import { callRecord } from "./record.ts";

const pem = (body) => `-----BEGIN PRIVATE KEY-----\n${body}\n-----END PRIVATE KEY-----\n`;

test.each([
  [{ Authorization: "Bearer abc" }, { Authorization: "Bearer MASKED01" }],
  [{ headers: [["X-Api-Key", "k1"]] }, { headers: [["X-Api-Key", "MASKED01"]] }],
  [{ setCookie: ["sid=a1; Path=/; HttpOnly", "b=2"] }, { setCookie: ["sid=MASKED01; Path=/; HttpOnly", "b=MASKED02"] }],
  ["https://me:pw@example.com/?a=1&access_token=t#x", "https://me:MASKED01@example.com/?a=1&access_token=MASKED02#x"],
  ["grant_type=password&client_secret=a%2Fb&x=1", "grant_type=password&client_secret=MASKED01&x=1"],
  ['{"refresh_token": "abc\\"def", "token_type":"Bearer"}', '{"refresh_token": "MASKED01", "token_type":"Bearer"}'],
  [JSON.stringify({ body: '{"password":"pw"}' }), JSON.stringify({ body: '{"password":"MASKED01"}' })],
  ['{"kty":"EC","x":"public","d":"private1"}', '{"kty":"EC","x":"public","d":"MASKED01"}'],
  ["{ apiKey: 'k1' }", "{ apiKey: 'MASKED01' }"],
  ["<ns:password>pw</ns:password>", "<ns:password>MASKED01</ns:password>"],
  ['form-data; name="password"\r\n\r\npw\r\n--', 'form-data; name="password"\r\n\r\nMASKED01\r\n--'],
  [{ key: pem("MIIE\nvQ==") }, { key: pem("MASKED01") }],
  [JSON.stringify({ private_key: pem("MIIE\nvQ==") }), JSON.stringify({ private_key: pem("MASKED01") })],
  ["got eyJhIjoxfQ.eyJiIjoyfQ.c2lnbmF0dXJl", "got eyJhIjoxfQ.eyJiIjoyfQ.MASKED01"],
  [{ text: '{"token":"t"}', base64: "77u/eyJ0b2tlbiI6InQifQ==" }, { text: '{"token":"MASKED01"}' }],
])("masks %j, and only once", (value, masked) => {
  expect(maskValue(value)).toEqual(masked);
  expect(maskValue(masked)).toEqual(masked);
});

test.each([
  { key: "PAY-1", tokenUrl: "https://example.com/token", hashToken: "A1B2C3D4", nextPageToken: "abcdefgh" },
  { password: "", withToken: "Y", output: ["token", "checked"] },
  "The password is wrong: see /issue?key=PAY-1&code=404",
])("leaves %j as it is", (value) => expect(maskValue(value)).toEqual(value));

test("a value is masked wherever it turns up, in each spelling and cut short", () => {
  const password = 'a/long "pass" word+1';
  const base64 = Buffer.from(password).toString("base64");
  const seen = [password, encodeURIComponent(password), JSON.stringify(password), base64, `${password.slice(0, 15)}…`];
  const authorization = `Basic ${Buffer.from(`me:${password}`).toString("base64")}`;
  expect(maskValue({ seen, authorization })).toEqual({
    seen: ["MASKED01", "MASKED01", '"MASKED01"', "MASKED01", "MASKED01…"],
    authorization: "Basic MASKED02",
  });
});

test.each([
  ["hex", 0xfb],
  ["base64url", 0xfb],
  ["base64url", 0x41],
])("a signature that is sent in %s is masked in the reply that made it (bytes %i)", (encoding, byte) => {
  const bytes = Buffer.alloc(32, byte);
  const value = { result: bytes.toString("base64"), authorization: bytes.toString(encoding) };
  expect(maskValue(value)).toEqual({ result: "MASKED01", authorization: "MASKED01" });
});

test("values that overlap leave nothing, and a short one counts only as a word", () => {
  const replace = replacerOf(new Map(["abcdefgh", "efghijkl", "bcdefg"].map((value) => [value, "#"])));
  expect(replace("abcabcdefghijkl, xbcdefg bcdefg")).toBe("abc#, xbcdefg #");
});

test("a site's fields are masked by either name within their length, and the call keeps its values", () => {
  const record = callRecord({ result: { output: ["ACTP one"] } });
  const before = structuredClone(record);
  const masked = maskRecord(record, { names: ["applName", "title", "PCRTPDSC"] });
  expect(masked.input).toEqual({
    applName: "MASK",
    title: "",
    packageDesc: [{ text: "MASKED02" }, { text: "MASKED03" }],
  });
  expect(masked.result.data).toEqual(masked.input);
  expect(masked.maskedFields).toEqual(["applName", "text"]);
  expect(record).toEqual(before);
});

test("a pool variable with a credential's name is masked, but for its expiry", () => {
  const events = [
    { kind: "request", id: 1, operation: "vpool.get", args: ["WSER58", "JiraToken"] },
    { kind: "reply", id: 1, reply: { value: "abcdef99|1700000000" } },
  ];
  const masked = maskRecord(callRecord({ events, result: { output: [] } }));
  expect(masked.events).toEqual([events[0], { ...events[1], reply: { value: "MASKED01|1700000000" } }]);
});

test.each([
  ["Bearer MASKED01", "Bearer literal", true],
  ["Basic MASKED02", "Basic bWU6TUFTS0VEMDE=", true],
  ["Bearer MASKED01", "Bearer MASKED02", false],
  ["Bearer MASKED01", "Bearer ", false],
  ["Bearer MASKED01", "Basic literal", false],
  ["a=MASKED01&b=1&c=MASKED02", "a=x&b=2&c=y", false],
])("%s fits %s: %s", (recorded, replayed, same) => expect(sameButMasked([recorded], [replayed])).toBe(same));
