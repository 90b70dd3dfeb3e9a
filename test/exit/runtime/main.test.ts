import { expect, test } from "vitest";
import { hostOn } from "../../support/project.ts";
import { exitBodies } from "./support.ts";

const define = exitBodies();

const prints = define(`console.log("%s has %d", "it", 2, { a: [1, "x"] }); console.error("two\\nlines");
  console.log(data.packageDesc, new Map([[1, null]])); throw new RangeError("no good");`);
test("console output comes back even after a failure", async () => {
  expect(await prints({ packageDesc: ["a"] })).toMatchObject({
    output: ['it has 2 { a: [ 1, "x" ] }', "two", "lines", '[ { text: "a" } ] Map { 1 => null }'],
    failure: { code: "EXIT_THREW", message: `${prints.file}:4: RangeError: no good` },
  });
});

const nested = define(`interface Unused { erased: true }
class Rule { constructor() {
  throw new Error("deep"); } }
async function check() { await null; return new Rule(); }
await check();`);
test("a stack names the author's functions and lines, and nothing of the runtime", async () => {
  const { message, stack } = (await nested()).failure;
  const { file } = nested;
  expect(message).toBe(`${file}:5: deep`);
  expect(stack.split("\n")).toEqual([
    `at new Rule (${file}:5:9)`,
    `at check (${file}:6:45)`,
    expect.stringContaining(`${file}:7:`),
  ]);
});

const throwsText = define(`throw "plain";`);
test("a thrown value that is no Error is shown", async () => {
  expect((await throwsText()).failure.message).toBe('main.ts: the exit threw "plain"');
});

const serviceFails = define(`\nawait vpool.put("POOL", "Undefined", "x");`);
test("a service's error names the line that asked", async () => {
  expect((await serviceFails()).failure.message).toContain(`${serviceFails.file}:4: `);
});

const forgets = define(`await vpool.define("POOL", "Late", 4);\nvpool.put("POOL", "Late", "kept");`);
const reads = define(`console.log(await vpool.get("POOL", "Late"));`);
test("a service call without await completes, with a warning that names its line", async () => {
  expect(await forgets()).toMatchObject({ outcome: "proceed", warnings: [expect.stringMatching(/:4: .*Add await/)] });
  expect((await reads()).output).toEqual(["kept"]);
});

const forgetsFailure = define(`vpool.put("POOL", "Undefined", "x");`);
test("the failure of a service call without await is reported", async () => {
  expect((await forgetsFailure()).warnings.join("\n")).toMatch(
    /:3: a promise failed and nothing awaited it.*Undefined/,
  );
});

const late = define(`(async () => { for (let turn = 0; turn < 20; turn++) await null;\ndata.applName = "LATE"; })();`);
test("a change made after the exit returned is reported as lost", async () => {
  expect(await late()).toMatchObject({ dataChanged: false, warnings: [expect.stringMatching(/:4: .*change is lost/)] });
});

test("instanceof knows a ServiceError, and settings cannot be changed", async () => {
  const { host } = await hostOn({
    "hllx.yaml": "settings: { teams: [PAY] }\nexits: { PCRE00XM: main.js }",
    "main.js": `import { ServiceError } from "hllx/exit";
      class Own extends ServiceError {}
      export default async ({ vpool, settings }) => {
        const error = await vpool.put("POOL", "Undefined", "x").catch((thrown) => thrown);
        console.log(error instanceof ServiceError, error instanceof Own, new Error() instanceof ServiceError);
        console.log(settings.teams[0], Reflect.set(settings.teams, 0, "OTHER"));
      };`,
  });
  expect((await host.call("PCRE00XM", {}, { userid: "U" })).output).toEqual(["true false false", "PAY false"]);
});
