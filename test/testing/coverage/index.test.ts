import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { root, writeFiles } from "../../support/project.ts";

const suite = (body) => `import { expect, test } from "vitest";
import { createHost } from ${JSON.stringify(join(root, "src/index.ts"))};
test("calls", async () => {
  const host = await createHost({ dir: import.meta.dirname });
  ${body}
  await host.close();
}, 50_000);`;

const files = {
  "vitest.config.js": `export default { test: {
    server: { deps: { external: [/\\/src\\//] } },
    coverage: {
      provider: "custom",
      customProviderModule: ${JSON.stringify(join(root, "src/testing/coverage/index.ts"))},
      reporter: ["text"],
      thresholds: { lines: 99 },
    },
  } };`,
  "hllx.yaml": `exits:
  PCRE0101: exits/rule.ts
  PCRE0102: exits/never called é.ts
  PCRE0103: { module: exits/inactive.ts, active: false }
  PCRE0104: { module: exits/spin.ts, limits: { cpuMs: 100 } }
  PCRE0105: { module: exits/hog.ts, limits: { memoryMb: 16, cpuMs: 20000 } }
  SYSL00XM: exits/subroutine.ts
`,
  "exits/rule.ts": `import { defineExit } from "hllx/exit";
import { shout } from "./shared.ts";
interface Unseen { é: "😀" }
export default defineExit("PCRE", async ({ data, vpool }) => {
  if (data.applName === "") {
    return { proceed: false, shortMsg: "é😀" };
  }
  await vpool.get("POOL", "Name");
  for (const line of data.packageDesc) {
    line.text = shout(line.text);
  }
  if (data.applName === "NONE") {
    console.log("never");
  }
  /* v8 ignore start */
  if (data.applName === "SKIP") console.log("ignored");
  /* v8 ignore stop */
  return { shortMsg: data.applName === "ACTP" ? "ours" : "theirs" };
});
`,
  "exits/shared.ts": `export function shout(text: string) {
  return text.toUpperCase();
}
export function unused() {
  return 1;
}
`,
  "exits/never called é.ts": `import { shout } from "./shared.ts";\nexport default () => {\n  console.log(shout("a"));\n};\n`,
  "exits/inactive.ts": "export default () => {};\n",
  "exits/spin.ts": "export default () => {\n  console.log(1);\n  for (;;);\n};\n",
  "exits/hog.ts": "export default () => {\n  for (const kept = []; ; ) kept.push(new Array(1e5).fill(1));\n};\n",
  "exits/subroutine.ts": "let calls = 0;\nexport default () => {\n  if (++calls === 3)\n    console.log(calls);\n};\n",
  "a.test.js": suite(`await host.call("PCRE0101", {});
  await host.call("PCRE0101", { applName: "ACTP", packageDesc: ["a", "b", "c"] });
  for (let i = 0; i < 4; i++) await host.call("SYSL00XM", {});
  expect((await host.call("PCRE0104", {})).failure.code).toBe("CPU_LIMIT");`),
  "b.test.js": `import { expect, test } from "vitest";
import { testHost } from ${JSON.stringify(join(root, "src/testing/index.ts"))};
test("calls through the kit", async () => {
  const host = testHost();
  await Promise.all([1, 2].map(() => host.call("PCRE0101", { applName: "COMM", packageDesc: ["a"] })));
  expect((await host.call("PCRE0105", {})).failure.code).toBe("MEMORY_LIMIT");
}, 50_000);`,
};

let dir, run, lcov;

beforeAll(() => {
  dir = realpathSync(mkdtempSync(join(tmpdir(), "hllx-test-")));
  writeFiles(dir, files);
  mkdirSync(join(dir, "node_modules"));
  symlinkSync(join(root, "node_modules/vitest"), join(dir, "node_modules/vitest"), "junction");
  const args = [join(root, "node_modules/vitest/vitest.mjs"), "run", "--coverage"];
  const env = { NO_COLOR: "1", NODE_COMPILE_CACHE: process.env.NODE_COMPILE_CACHE };
  run = spawnSync(process.execPath, args, { cwd: dir, encoding: "utf8", env, timeout: 55_000 });
  expect(run.stdout, run.stderr).toMatch(/Tests +2 passed \(2\)/);
  const records = readFileSync(join(dir, "coverage/lcov.info"), "utf8").split("end_of_record").slice(0, -1);
  lcov = Object.fromEntries(records.map((record) => [/^SF:(.*)/m.exec(record)[1], record]));
});
afterAll(() => rmSync(dir, { recursive: true, force: true }));

const lines = (file) =>
  Object.fromEntries([...lcov[file].matchAll(/^DA:(\d+),(\d+)/gm)].map(([, line, count]) => [line, Number(count)]));
const branches = (file) => [...lcov[file].matchAll(/^BRDA:(\d+),\d+,\d+,(\d+)/gm)].map(([, line, n]) => `${line}:${n}`);

// Four calls in two files: one with no application, one for ACTP with three lines, and two for COMM with one each.
test("each line of the source is counted over all calls of all test files", () => {
  expect(lines("exits/rule.ts")).toEqual({ 4: 4, 5: 4, 6: 1, 8: 3, 9: 3, 10: 5, 12: 3, 13: 0, 18: 3 });
});

test("both ways of each branch are counted, even an else that is not written", () => {
  expect(branches("exits/rule.ts")).toEqual(["5:1", "5:3", "12:0", "12:3", "18:1", "18:2"]);
});

test("a shared module is counted once, with the function that no exit uses", () => {
  expect(lines("exits/shared.ts")).toEqual({ 2: 5, 5: 0 });
});

test("an active exit that no test called counts as uncovered, and nothing but exits' own code is listed", () => {
  expect(lines("exits/never called é.ts")).toEqual({ 2: 0, 3: 0 });
  const names = ["hog", "never called é", "rule", "shared", "spin", "subroutine"];
  expect(Object.keys(lcov).sort()).toEqual(names.map((name) => `exits/${name}.ts`));
});

test("a subroutine's top level runs once, and its function at each call", () => {
  expect(lines("exits/subroutine.ts")).toEqual({ 1: 1, 2: 1, 3: 4, 4: 1 });
});

test("a call that the CPU limit stopped still counts", () => {
  expect(lines("exits/spin.ts")).toMatchObject({ 2: 1, 3: 1 });
});

test("the table names the uncovered lines, and a missed threshold fails the run", () => {
  expect(run.stdout).toMatch(/rule\.ts +\|.*\| +83\.33 \| +100 \| +88\.88 \| 13 /);
  expect(run.stderr).toContain("does not meet global threshold (99%)");
  expect(run.status).toBe(1);
});
