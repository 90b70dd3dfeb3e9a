import { mkdtempSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { testHost } from "hllx/testing";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { writeTest } from "../../../src/cli/commands/trace/write-test.ts";
import { trace } from "../../tools/replay/support.ts";
import { exit, folder, writeFiles } from "../../support/project.ts";

const body = `const order = [];
await Promise.all(["slow", "quick"].map((name) => vpool.get(userid, name).then(() => order.push(name))));
await vpool.put(userid, "Missing", "x").catch((error) => console.log(error.rc));
data.packageTitle = order.join() + " " + Math.random() + " " + Date.now();
data.requestorName = "";
return { proceed: false, shortMsg: "No" };`;
const files = {
  "hllx.yaml": "exits: { PCRE0101: busy.ts, PCRE0102: broken.ts }",
  "busy.ts": exit(body),
  "broken.ts": exit('console.log("first"); throw new Error(data.requestorName);'),
};
const awkward = "\"`${x}\\ */\u2028'";
let dir, source;

async function write(reference, options = {}) {
  const quiet = vi.spyOn(process.stdout, "write").mockReturnValue(true);
  await writeTest(reference, { dir, ...options }).finally(() => quiet.mockRestore());
}

/** Runs the written tests on a project with these changes, and gives whether each passed. */
async function passes(changes = {}) {
  const project = folder({ ...files, ...changes });
  const tests = [];
  const { code } = transformSync(source.replace(/^import .*/gm, ""), { loader: "ts" });
  const hostThere = (options) => testHost({ ...options, dir: project });
  new Function("testHost", "expect", "test", code)(hostThere, expect, (_title, run) => tests.push(run));
  return (await Promise.allSettled(tests.map((run) => run()))).map(({ reason }) => reason?.name ?? true);
}

beforeAll(async () => {
  dir = realpathSync(mkdtempSync(join(tmpdir(), "hllx-test-")));
  writeFiles(dir, files);
  await trace(dir, ["PCRE0101", "PCRE0102"], { requestorName: awkward });
  await write("TRC00001");
  source = readFileSync(join(dir, "TRC00001.test.ts"), "utf8");
});
afterAll(() => rmSync(dir, { recursive: true }));

test("the tests pass as written, with awkward text, the clock, random numbers and replies out of order", async () => {
  expect(source).toContain('packageTitle: "quick,slow 0.');
  expect(await passes()).toEqual([true, true]);
});

test.each([
  ["another field is set", "return {", 'data.requestorDept = "X"; return {'],
  ["a field is no longer emptied", 'data.requestorName = "";', ""],
  ["a message is added", 'shortMsg: "No"', 'shortMsg: "No", longMsg: "Never"'],
  ["a request's value changes", '"x"', '"y"'],
])("a written test fails when %s", async (_, from, to) => {
  const [busy, broken] = await passes({ "busy.ts": exit(body.replace(from, to)) });
  expect(busy).toMatch(/Error$/);
  expect(broken).toBe(true);
});

test("a file that is there is kept", async () => {
  await expect(write("TRC00001:2", { out: join(dir, "busy.ts") })).rejects.toThrow("busy.ts is already there");
  expect(readFileSync(join(dir, "busy.ts"), "utf8")).toBe(files["busy.ts"]);
});

test("code that asks for more than the record has gets no test, unless the recorded result is wanted", async () => {
  writeFiles(dir, { "broken.ts": exit('await vpool.get(userid, "New");') });
  await expect(write("TRC00001:2")).rejects.toThrow("Add --live or --recorded");
  await write("TRC00001:2", { recorded: true });
  expect(readFileSync(join(dir, "broken.TRC00001-2.test.ts"), "utf8")).toContain('toFail("EXIT_THREW"');
});
