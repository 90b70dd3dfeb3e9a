import { expect, test } from "vitest";
import { sharedHost } from "./support.ts";

const reads = (count) => `await Promise.all(Array.from({ length: ${count} }, () => vpool.get("P", "v")))`;

const { call } = sharedHost(
  {
    manyLines: "for (let line = 1; line <= 20_001; line++) console.log(line)",
    longLine: `console.log("x".repeat(2_000_001))`,
    bigResult: `return { longMsg: "x".repeat(16_000_000) }`,
    bigRequest: `await vpool.put("P", "v", "x".repeat(16_000_000))`,
    walk: `for (let block = data.packageDesc.head; block; block = block.next) block.text += "!"`,
    fullChain: `for (let line = 0; line < 50_000; line++) data.packageDesc.append("x")`,
    endlessChain: `for (;;) data.packageDesc.append("x")`,
    mostCalls: reads(10_000),
    tooManyCalls: `try { ${reads(10_001)} } catch {}`,
    warnings: `for (let n = 0; n < 110; n++) { Promise.reject(new Error("n" + n)); await vpool.get("P", "v"); }`,
    largeCalls: `
      const codes = Array.from({ length: 8 }, () => vpool.put("P", "v", "x".repeat(200_000)).catch(({ rc }) => rc));
      console.log((await Promise.all(codes)).join(""))`,
    fine: "",
  },
  { PCRE0101: { cpuMs: 30_000, wallMs: 50_000, memoryMb: 256 }, PCRE0102: {} },
  "addressSpace: { maxRunning: 4, maxWaiting: 2 }",
);

test("output past 20,000 lines is dropped with a warning, and the call goes on", async () => {
  const { outcome, output, warnings } = await call("manyLines");
  expect([outcome, output.length, output.at(-1)]).toEqual(["proceed", 20_000, "20000"]);
  expect(warnings).toEqual([expect.stringContaining("20,000 lines")]);
});

test("output past 2,000,000 characters is cut with a warning", async () => {
  const { output, warnings } = await call("longLine");
  expect(output.map((line) => line.length)).toEqual([2_000_000]);
  expect(warnings).toEqual([expect.stringContaining("2,000,000 characters")]);
});

test.each([
  ["a result over 16,000,000 characters", "bigResult", "RESULT_LIMIT", "16,000,000"],
  ["a request over 16,000,000 characters", "bigRequest", "SERVICE_LIMIT", "16,000,000"],
  ["a chain of over 50,000 blocks", "endlessChain", "BAD_DATA", "packageDesc has too many blocks"],
  ["the 10,001st service call, even inside try,", "tooManyCalls", "SERVICE_LIMIT", "10,000 service calls"],
])("%s fails the call", async (_, name, code, words) => {
  expect((await call(name)).failure).toMatchObject({ code, message: expect.stringContaining(words) });
});

test("10,000 blocks go in, are edited and come back under the default limits", async () => {
  const lines = Array.from({ length: 10_000 }, (_, index) => String(index).padStart(71, "x"));
  const { failure, data } = await call("walk", { point: "PCRE0102", packageDesc: lines });
  expect(failure).toBeUndefined();
  expect(data.packageDesc).toEqual(lines.map((line) => ({ text: `${line}!` })));
});

test("a chain may have 50,000 blocks", async () => {
  expect((await call("fullChain")).data.packageDesc).toHaveLength(50_000);
});

test("an exit may make 10,000 service calls", async () => {
  expect((await call("mostCalls")).outcome).toBe("proceed");
});

test("large requests that are made together are all answered", async () => {
  expect((await call("largeCalls")).output).toEqual(["88888888"]);
});

test("warnings past the hundredth are dropped, and a last one says so", async () => {
  const { warnings } = await call("warnings");
  expect(warnings).toHaveLength(101);
  expect(warnings.at(-1)).toContain("more than 100 warnings");
});

test("a call that finds the queue full fails with QUEUE_FULL, and those that wait are served", async () => {
  const results = await Promise.all(Array.from({ length: 4 }, () => call("fine")));
  expect(results.map(({ outcome, failure }) => failure?.code ?? outcome)).toEqual([
    ...Array(3).fill("proceed"),
    "QUEUE_FULL",
  ]);
});
