import * as fc from "fast-check";
import { expect, test } from "vitest";
import { Redactor } from "../../../src/services/http/redact.ts";
import { allSecrets } from "../../../src/services/http/secrets.ts";
import { trials } from "../../support/trials.ts";

const json = (text) => JSON.stringify(text).slice(1, -1);
const eachChar = (write) => (text) => text.replace(/\W/g, (char) => write(char.charCodeAt(0)));
const echoes = [
  (text) => text,
  (text) => text.toUpperCase(),
  json,
  (text) => json(text).replaceAll("/", "\\/"),
  encodeURIComponent,
  (text) => encodeURIComponent(json(text)),
  eachChar((code) => `\\u${code.toString(16).padStart(4, "0")}`),
  eachChar((code) => `&#${code};`),
  eachChar((code) => `&#x${code.toString(16)};`),
  (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;"),
  (text) => Buffer.from(text).toString("hex"),
];

test("a secret is replaced however it is escaped, and the text around it is kept", async () => {
  const secrets = fc.stringMatching(/^k[!-~]{8,40}z$/);
  await fc.assert(
    fc.asyncProperty(secrets, fc.constantFrom(...echoes), async (secret, echo) => {
      expect(new Redactor([secret]).redact(`İ%20 ${echo(secret)} &amp;😀`)).toBe("İ%20 [secret] &amp;😀");
    }),
    trials(4, 500),
  );
});

test.each(["", "a", "ab"])("a secret is found inside the base64 of %j and itself", (before) => {
  const text = new Redactor(["s3cret-t0ken?>"]).redact(btoa(`${before}s3cret-t0ken?> and more`));
  expect(text).toMatch(/^.{0,3}\[secret\].{12,16}$/);
});

test("secrets that overlap leave nothing of either", () => {
  expect(new Redactor(["abcdef", "defghi"]).redact("<abcdefghi>")).toBe("<[secret]>");
});

test("the password inside Basic credentials is a secret too", () => {
  // The example of RFC 7617.
  const variable = () => "Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==";
  const settings = new Map([["origin", { secretHeaders: { Authorization: "${HLLX_TEST_LOGIN}" } }]]);
  const text = new Redactor(allSecrets({ settings, variable })).redact(
    "QWxhZGRpbjpvcGVuIHNlc2FtZQ== is Aladdin:open sesame",
  );
  expect(text).toBe("[secret] is Aladdin:[secret]");
});
