import { expect, test } from "vitest";
import { exitBodies } from "./support.ts";

const define = exitBodies();

const caused = define(`const inner = new TypeError("two\\nlines", { cause: { status: 503 } });
throw new Error("outer\\n[cause] not one", { cause: inner });`);
test("a failure has the causes of its error, each with its place", async () => {
  const { message, stack } = (await caused()).failure;
  expect(message).toBe(`${caused.file}:4: outer\n[cause] not one`);
  expect(stack.split("\n").filter((line) => !line.includes("main.ts"))).toEqual([
    expect.stringContaining(`${caused.file}:4:`),
    "Caused by: TypeError: two",
    "  lines",
    expect.stringContaining(`${caused.file}:3:`),
    "Caused by: { status: 503 }",
  ]);
});

const logs = define(`function fail() { return new Error("inner"); }
console.error("Failed:", new RangeError("outer", { cause: fail() })); console.log("    at noon");`);
test("console.error prints an error's stack and causes, with the lines of the source", async () => {
  expect((await logs()).output.filter((line) => !line.includes("main.ts"))).toEqual([
    "Failed: RangeError: outer",
    expect.stringMatching(`^    at .*${logs.file}:4:26`),
    "Caused by: Error: inner",
    `    at fail (${logs.file}:3:26)`,
    expect.stringMatching(`^    at .*${logs.file}:4:`),
    "    at noon",
  ]);
});

const clones = define(`const copy = structuredClone(data);
  copy.packageDesc.push({ text: "b" });
  console.log(Array.isArray(copy.packageDesc), copy.packageDesc, copy.applName, data.packageDesc.length);`);
test("structuredClone(data) gives plain data", async () => {
  const { output } = await clones({ applName: "ACTP", packageDesc: ["a"] });
  expect(output).toEqual(['true [ { text: "a" }, { text: "b" } ] ACTP 1']);
});

const web = define(`console.log(new URL("https://a.example/b"), new URLSearchParams("a=1"), new Headers({ B: "2" }));`);
test("the console shows what web objects hold", async () => {
  expect((await web()).output).toEqual([
    'URL https://a.example/b URLSearchParams { "a" => "1" } Headers { "b" => "2" }',
  ]);
});

const response = define(`console.log(new Response("", { status: 404 }));`);
test("the console shows a response's status", async () => {
  expect((await response()).output).toEqual([expect.stringMatching(/^Response \{.*status: 404/)]);
});

const circle = define(`const a = new Error("a"); a.cause = new AggregateError([a, new Error("c")], "b"); throw a;`);
test("causes that form a circle are each shown once", async () => {
  const { stack } = (await circle()).failure;
  expect(stack.match(/^Caused.*/gm)).toEqual(["Caused by: AggregateError: b", "Caused by: Error: c"]);
});

const counts = define(`console.count(); console.count("a"); console.count(); console.countReset(); console.count();
  console.time("%d"); console.timeLog("%d", "half", 1); console.timeEnd("%d"); console.timeEnd("%d");`);
test("console.count and console.time print, and start again in each call", async () => {
  await counts();
  expect((await counts()).output.map((line) => line.replace(/\d+ms/, "Nms"))).toEqual([
    ...["default: 1", "a: 1", "default: 2", "default: 1"],
    ...["%d: Nms half 1", "%d: Nms", 'console.time("%d") has not been called.'],
  ]);
});

for (const use of ["process.env", 'Buffer.from("a")']) {
  const run = define(use);
  test(`${use} fails with a word on what an enclave has`, async () => {
    expect((await run()).failure.message).toMatch(/:3: ReferenceError: .* An exit has web APIs and its services/);
  });
}
