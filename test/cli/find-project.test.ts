import { chownSync, existsSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { findProject } from "../../src/cli/find-project.ts";
import { exit, folder, hllx } from "../support/project.ts";

function foundFrom(dir) {
  const before = process.cwd();
  process.chdir(dir);
  onTestFinished(() => process.chdir(before));
  return findProject();
}

test("the nearest project is found, unless the folder has traces or a misnamed file of its own", () => {
  const files = ["hllx.yaml", "a/hllx.yaml", "a/b/c/x", "a/sent/trace/TRC00001.jsonl", "a/typo/hllx.yml"];
  const dir = realpathSync(folder(Object.fromEntries(files.map((name) => [name, ""]))));
  expect(["a", "a/b/c", "a/sent", "a/typo"].map((name) => foundFrom(join(dir, name)))).toEqual([
    ".",
    join(dir, "a"),
    ".",
    ".",
  ]);
});

test.runIf(process.getuid?.() === 0)("another user's hllx.yaml in a folder above is not used", () => {
  const dir = folder({ "hllx.yaml": "", "mine/x": "" });
  chownSync(join(dir, "hllx.yaml"), 4321, 4321);
  expect(foundFrom(join(dir, "mine"))).toBe(".");
});

test("from a subfolder, a call with --trace, --now and --env runs a list, and last names its last record", async () => {
  const dir = folder({
    "hllx.yaml": `settings: { limit: 1 }
environments: { prod: { settings: { limit: 2 } } }
exits:
  PCRE0101:
    - title.ts
    - { module: draft.ts, observe: true }
    - ticket.ts
`,
    "title.ts": exit(`data.packageTitle = "New";`),
    "draft.ts": exit(`return { proceed: false, shortMsg: "Too short" };`),
    "ticket.ts": exit(`console.log(data.applName, call.settings.limit, new Date().toISOString() + "\\nsecond");
return { proceed: false, shortMsg: "No ticket" };`),
    "calls/one.yaml": "applName: ACTP",
  });
  const cwd = join(dir, "calls");
  const args = ["--env", "prod", "call", "PCRE0101", "one.yaml", "--trace", "--now", "2027-01-15T09:30+01:00"];
  const { status, stdout } = await hllx(args, { cwd });
  expect(status).toBe(4);
  expect(stdout.split("\n").map((line) => line.trim().replace(/ +/g, " "))).toEqual(
    expect.arrayContaining([
      "PCRE0101 refused by ticket.ts",
      "exits title.ts TRC00001:1 proceed, changed the data",
      "draft.ts TRC00001:2 observed: would refuse: Too short",
      "ticket.ts TRC00001:3 refused",
      "output ACTP 2 2027-01-15T08:30:00.000Z",
      "second",
    ]),
  );
  expect(existsSync(join(cwd, "trace"))).toBe(false);

  const [list, shown, setting] = await Promise.all([
    hllx(["--dir", dir, "trace", "list"]),
    hllx(["trace", "show", "last"], { cwd }),
    hllx(["command", "HT"], { cwd }),
  ]);
  expect(list.stdout).toMatch(/TRC00001:2 .* refused .* \[draft\.ts, observed\] Too short\n/);
  expect(shown.stdout).toMatch(/^\n==== TRC00001:3 [^]*number 3 in its list[^]*"prod"\nSettings\n {2}limit: 2\n/);
  expect(setting.stdout).toContain("OFF");
});
