import { mkdtempSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { loadConfig } from "../../../src/config/load.ts";
import { retryCallAfterSeconds } from "../../../src/host/dispatch/retry-after.ts";
import { openHost } from "../../../src/host/host.ts";
import { Replayer } from "../../../src/tools/replay/index.ts";
import { exit, writeFiles } from "../../support/project.ts";

const files = {
  ".env": "HLLX_T_MARK=A",
  "hllx.yaml": `exits:
  PCRE0001:
    - { module: add.ts, settings: { mark: "\${HLLX_T_MARK}" } }
    - { module: rule.ts, active: false, debug: { module: debug.ts, users: QA* } }
    - rule.ts
    - { module: add.ts, settings: { mark: B } }
  PCRE0002: [{ module: rule.ts, observe: true }, { module: add.ts, settings: { mark: C } }]
  PCRE0003: { module: rule.ts, observe: true }
  PCRE0004: [add.ts, { module: loop.ts, limits: { cpuMs: 20 } }]
  PCRE0005: add.ts
settings: { mark: P, access_token: t0ken-of-the-test }`,
  "add.ts": exit(`data.packageTitle += call.settings.mark; console.log(data.packageTitle);
    return { shortMsg: "added " + call.settings.mark };`),
  "rule.ts": exit(`const title = data.packageTitle; data.packageTitle += "r";
    if (title.startsWith("throw")) throw new Error("broken");
    if (title.startsWith("leak")) return { proceed: false, longMsg: "Sent " + call.settings.access_token };
    if (title.startsWith("no")) return { proceed: false, longMsg: "Not this one" };
    return { dataLocked: true };`),
  "debug.ts": exit('data.packageTitle += "d";'),
  "loop.ts": exit("for (;;);"),
};

let dir, host;
beforeAll(async () => {
  dir = realpathSync(mkdtempSync(join(tmpdir(), "hllx-test-")));
  writeFiles(dir, files);
  host = await openHost({ dir, traceAll: true });
});
afterAll(async () => {
  await host.close();
  rmSync(dir, { recursive: true });
});

const call = (point, packageTitle, options?) => host.call(point, { packageTitle }, { userid: "WSER58", ...options });

test("exits run in order, and each sees the changes before it", async () => {
  const result = await call("PCRE0001", "x");
  expect(result).toMatchObject({
    outcome: "proceed",
    data: { packageTitle: "xArB" },
    dataChanged: true,
    dataLocked: true,
    shortMsg: "added B",
    output: ["xA", "xArB"],
    trace: result.exits[2].trace,
  });
  expect(result.module).toBeUndefined();
  expect(new Set(result.exits.map(({ trace }) => trace)).size).toBe(3);
  expect((await call("PCRE0001", "x", { userid: "QA1" })).data.packageTitle).toBe("xAdrB");
});

test("the first refusal ends the call and names its module", async () => {
  expect(await call("PCRE0001", "no")).toMatchObject({
    outcome: "refused",
    module: "rule.ts",
    shortMsg: "",
    longMsg: "Not this one",
    data: { packageTitle: "noAr" },
    exits: [{ outcome: "proceed" }, { outcome: "refused" }],
  });
});

test("after a failure, under the exit's own limits, the data is the input", async () => {
  expect(await call("PCRE0004", "x")).toMatchObject({
    outcome: "failed",
    module: "loop.ts",
    failure: { code: "CPU_LIMIT", message: expect.stringContaining("its 20 ms") },
    data: { packageTitle: "x" },
    dataChanged: false,
    output: ["xP"],
  });
});

test("a lone exit's result has nothing of a list", async () => {
  const result = await call("PCRE0005", "x", { overrides: { settings: () => ({ mark: "T" }) } });
  expect(result.data.packageTitle).toBe("xT");
  expect(result).not.toHaveProperty("exits");
});

test("an observed exit decides nothing, and what it would have done is shown", async () => {
  expect(await call("PCRE0002", "no")).toMatchObject({
    outcome: "proceed",
    longMsg: "",
    data: { packageTitle: "noC" },
    exits: [{ observed: true, outcome: "refused", longMsg: "Not this one" }, { observed: false }],
  });
  const failed = await call("PCRE0003", "throw");
  expect(failed).toMatchObject({
    outcome: "proceed",
    dataChanged: false,
    exits: [{ failure: { code: "EXIT_THREW" } }],
  });
  expect(failed.failure).toBeUndefined();

  const log = readFileSync(join(dir, "trace/HLLXMSG"), "utf8");
  expect(log).toMatch(/"PCRE0002".*"rule.ts".*Not this one.*HLXE005I/);
  expect(log).toMatch(/"PCRE0003".*broken.*HLXE006W/);
  const display = (await host.command("DISPLAY")).join("\n");
  expect(display).toContain("rule.ts (observed); add.ts");
  expect(display).toContain("PCRE0002 (rule.ts) is observed: it would have refused 1 call, and failed in 0");
});

test("the log masks a credential in an observed exit's message", async () => {
  expect((await call("PCRE0003", "leak")).exits[0].longMsg).toBe("Sent t0ken-of-the-test");
  const log = readFileSync(join(dir, "trace/HLLXMSG"), "utf8");
  expect(log).toContain('"longMsg":"Sent ');
  expect(log).not.toContain("t0ken-of-the-test");
});

test("a call is not safe to repeat once an exit of its list has run", () => {
  const failure = { code: "QUEUE_FULL" };
  expect(retryCallAfterSeconds({ failure, exits: [{ failure }] })).toBe(1);
  expect(retryCallAfterSeconds({ failure, exits: [{ outcome: "proceed" }, { failure }] })).toBeUndefined();
});

test("RELOAD reads .env again, and each record replays with its own module and settings", async () => {
  const records = [];
  const overrides = { record: (record) => records.push(record) };
  await call("PCRE0001", "x", { userid: "QA1", overrides });
  await call("PCRE0003", "no", { overrides });
  expect(records.map(({ position, observed, settings }) => [position, observed, settings.mark])).toEqual([
    [1, undefined, "A"],
    [2, undefined, "P"],
    [3, undefined, "P"],
    [4, undefined, "B"],
    [undefined, true, "P"],
  ]);

  writeFiles(dir, { ".env": "HLLX_T_MARK=Z" });
  expect(await host.command("RELOAD")).toEqual([expect.stringContaining("CMNX023I")]);
  expect((await call("PCRE0001", "x")).data.packageTitle).toBe("xZrB");

  const replayer = new Replayer(loadConfig(dir));
  onTestFinished(() => replayer.close());
  for (const record of records) {
    expect((await replayer.replay(record)).replay).toMatchObject({ same: true, module: record.module });
  }
});
