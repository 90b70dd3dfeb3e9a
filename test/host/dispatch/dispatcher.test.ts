import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { sharedHost } from "../../exit/runtime/support.ts";
import { exit } from "../../support/project.ts";

const project = sharedHost({
  "hllx.yaml": `subsys: "4"
db2Subsys: DSN1
addressSpace: { workers: 1 }
exits:
  PCRE00XM: count.ts
  SYSL00XM: count.ts
  STDL00XM: count.ts
  PCRE0001: { module: missing.ts, active: false }
  PCRE0101: { module: facts.ts, debug: { module: next.ts, users: [WSER58, QA*] } }
  PCRE0002: { module: facts.ts, debug: { module: next.ts, users: [WSER58], active: false } }
  PCRE0102: fails.ts
  PCRE0003: other-area.ts
  PCRE0103: empty.ts
`,
  "count.ts": `let calls = 0;
export default () => {
  globalThis.seen = (globalThis.seen ?? 0) + 1;
  Array.prototype.seen = ([].seen ?? 0) + 1;
  console.log(++calls, globalThis.seen, [].seen);
};`,
  "facts.ts": exit(`console.log(call.point, userid, call.origin, call.subsys, call.db2Subsys, call.debug);`),
  "next.ts": exit(`console.log("next", call.debug);`),
  "fails.ts": exit(`console.log("before"); throw new Error("one\\ntwo \\u001b[2J\\u009b\\u202e");`),
  "other-area.ts": exit("", "SYSL"),
  "empty.ts": "export const unused = 1;",
});
const call = (point, options) => project.host.call(point, {}, { userid: "WSER59", ...options });
const thrice = async (point) =>
  [await call(point), await call(point), await call(point)].flatMap(({ output }) => output);

test("no module variable, global or changed prototype survives a main exit's call", async () => {
  expect(await thrice("PCRE00XM")).toEqual(["1 1 1", "1 1 1", "1 1 1"]);
});

test.each(["SYSL00XM", "STDL00XM"])("%s runs in an established enclave of its own", async (point) => {
  expect(await thrice(point)).toEqual(["1 1 1", "2 2 2", "3 3 3"]);
});

test("an exit is told who calls it, and from where", async () => {
  expect((await call("PCRE0101", { origin: "ECL" })).output).toEqual(["PCRE0101 WSER59 ECL 4 DSN1 false"]);
});

test("a point with no exit, or an inactive one, is skipped", async () => {
  expect(await call("PCRE0004")).toMatchObject({ outcome: "skipped", skipReason: "No exit is defined for PCRE0004." });
  expect(await call("PCRE0001")).toMatchObject({
    outcome: "skipped",
    skipReason: expect.stringContaining("not active"),
  });
});

test("the debug module runs for its listed users, while it is active", async () => {
  for (const userid of ["WSER58", "wser58", "QA1"])
    expect((await call("PCRE0101", { userid })).output).toEqual(["next true"]);
  expect((await call("PCRE0002", { userid: "WSER58" })).output[0]).toMatch(/^PCRE0002 .* false$/);
});

test("origin XML skips client exits and runs service exits", async () => {
  expect((await call("PCRE0101", { origin: "XML" })).outcome).toBe("skipped");
  expect((await call("PCRE00XM", { origin: "XML" })).outcome).toBe("proceed");
});

test("a module with no exit, or one for another area, fails with BAD_MODULE", async () => {
  expect((await call("PCRE0103")).failure).toMatchObject({
    code: "BAD_MODULE",
    message: expect.stringContaining("export default"),
  });
  expect((await call("PCRE0003")).failure).toMatchObject({
    code: "BAD_MODULE",
    message: expect.stringContaining("defined for SYSL"),
  });
});

test("a failure is one line of JSON in HLLXMSG, with no terminal controls", async () => {
  const { failure } = await call("PCRE0102");
  const text = readFileSync(join(project.dir, "trace/HLLXMSG"), "utf8");
  for (const control of ["\u001b", "\u009b", "\u202e"]) expect(text).not.toContain(control);
  const entry = JSON.parse(text.trimEnd().split("\n").at(-1));
  expect(entry).toMatchObject({
    level: "error",
    msg: "HLXE001E An exit failed",
    point: "PCRE0102",
    userid: "WSER59",
    output: ["before"],
    failure,
  });
});
