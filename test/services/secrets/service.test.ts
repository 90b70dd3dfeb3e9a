import { afterEach, expect, test, vi } from "vitest";
import { tracedBodies } from "../../support/traced-bodies.ts";

const define = tracedBodies({ PCRE00XM: { allow: { secrets: ["HOOK_KEY"] } } });
afterEach(() => vi.unstubAllEnvs());

// Test case 2 of RFC 4231, and of RFC 2202 for SHA-1.
const signs = define(`for (const options of [undefined, { hash: "SHA-1", encoding: "base64" }])
  console.log(await call.secrets.hmac("HOOK_KEY", "what do ya want for nothing?", options));`);
const output = [
  "5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843",
  Buffer.from("effcdf6ae5eb2fa2d27416d5f184df9c259a7c79", "hex").toString("base64"),
];

test("it signs with a granted variable, which neither the trace nor a replay needs", async () => {
  vi.stubEnv("HOOK_KEY", "Jefe\n");
  const { record, ...result } = await signs.onHost();
  expect(result).toMatchObject({ output });
  expect(await signs.inKit()).toMatchObject({ output });
  expect(JSON.stringify(record)).not.toContain("Jefe");
  vi.unstubAllEnvs();
  expect(await signs.replay(record)).toMatchObject({ same: true });
});

const refusals =
  define(`for (const args of [["HOOK_KEY", ""], ["PATH", ""], ["HOOK_KEY", {}], ["HOOK_KEY", "", { hash: "md5" }]])
  await call.secrets.hmac(...args).catch(({ rc, message }) => console.log(rc, message));`);
test("each refusal says its cause", async () => {
  expect((await refusals.inKit()).output).toEqual([
    "8 secrets.hmac needs the host's environment variable HOOK_KEY, which is not set.",
    "8 PCRE00XM may not sign with PATH. To grant it, add to its definition in hllx.yaml: allow: { secrets: [PATH] }",
    "12 secrets.hmac: the second argument should be the text to sign.",
    "12 secrets.hmac: hash should be SHA-1, SHA-256, SHA-384 or SHA-512.",
  ]);
});
