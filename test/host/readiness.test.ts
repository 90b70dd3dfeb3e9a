import { spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, existsSync, readFileSync, renameSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { createTags } from "../server/support.ts";
import { unixTest } from "../support/platform.ts";
import { commandFile, exit, folder, root } from "../support/project.ts";
import { basic, serverOn } from "../support/server.ts";

const sample = (name) => [name, readFileSync(join(root, "samples", name))];
const files = {
  ...Object.fromEntries(["site.yaml", "datasets/acpsrc1a.cbl", "datasets/acpsrc1a-1.cbl"].map(sample)),
  "hllx.yaml": "exits: { PCRE0101: put.ts }\nzmf: { site: site.yaml }",
  "put.ts": exit('await vpool.define("G", "N", 1); await vpool.put("G", "N", "x");'),
};
const installDate = new Date(Date.now() + 7 * 86_400_000).toISOString().slice(0, 10).replaceAll("-", "");
const site = { installDate, fromInstallTime: "0100", toInstallTime: "0500", contactName: "Ops", contactPhone: "1" };
const newPackage = {
  ...createTags,
  workChangeRequest: "1",
  requestorDept: "IT",
  packageDesc: ["Text"],
  packageImplInst: ["Text"],
  siteInfo: [{ siteName: "SERT8", ...site }],
};

async function start() {
  const server = await serverOn(files);
  onTestFinished(() => server.close());
  // Moves the clock past the time for which a check is kept.
  const now = performance.now.bind(performance);
  let skippedMs = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => now() + skippedMs);
  onTestFinished(() => clock.mockRestore());
  const skip = (ms) => void (skippedMs += ms);
  return {
    ...server,
    skip,
    state: (name = "") => join(server.dir, ".hllx", name),
    create: () => server.request("/zmfrest/package", { json: newPackage }),
    put: () => server.host.call("PCRE0101", {}),
    async ready() {
      skip(1000);
      const response = await server.request("/ready", { as: null });
      return `${response.status} ${(await response.json()).reason ?? "ready"}`;
    },
  };
}

const becomes = (ready, expected) => expect.poll(ready, { timeout: 10_000 }).toMatch(expected);

unixTest("a lost database takes no write and makes the host unready, until the same file is back", async () => {
  const { state, create, put, ready, host, dir } = await start();
  expect(await (await create()).text()).toContain("ACTP000096");
  await becomes(ready, "200");

  renameSync(state("packages.db"), state("away"));
  expect((await create()).status).toBe(503);
  copyFileSync(state("users.db"), state("packages.db"));
  await host.command("RELOAD");
  expect((await (await create()).json()).error.code).toBe("BAD_STATE");
  expect(await ready()).toBe("503 packages.db is lost or cannot be written.");
  renameSync(state("away"), state("packages.db"));
  expect(await ready()).toBe("200 ready");
  expect(await (await create()).text()).toContain("ACTP000097");

  // After RELOAD, no store has packages.db open.
  await host.command("RELOAD");
  rmSync(state(), { recursive: true });
  await expect(host.sendService("PACKAGE SERVICE CREATE", newPackage)).rejects.toThrow("deleted while in use");
  const { failure } = await put();
  expect(failure.message).toMatch(/HLXV007E.*deleted while in use/);
  expect(failure.message).not.toContain(dir);
  expect(await ready()).toMatch("503 vpool.db");
  expect(readFileSync(join(dir, "trace/HLLXMSG"), "utf8")).toMatch(/HLXH001E[^]*HLXH002I[^]*HLXH001E/);
});

unixTest(
  "the host is unready while a database has a damaged header, and once a request has met a damaged page",
  async () => {
    const { state, ready, request, create, host } = await start();
    await becomes(ready, "200");
    for (const name of ["packages.db", "catalog.db"]) {
      writeFileSync(state(name), "no database ".repeat(999));
      expect(await ready()).toBe(`503 ${name} is damaged.`);
      rmSync(state(name));
      expect(await ready()).toBe("200 ready");
    }

    // The host has vpool.db open. Pages that are still in the -wal file would hide the damage, and do no harm.
    using pool = new DatabaseSync(state("vpool.db"));
    pool.exec("PRAGMA wal_checkpoint(TRUNCATE)");
    const whole = readFileSync(state("vpool.db"));
    writeFileSync(state("vpool.db"), "no database ".repeat(999));
    expect(await ready()).toBe("503 vpool.db is damaged.");
    writeFileSync(state("vpool.db"), whole);
    expect(await ready()).toBe("200 ready");

    await create();
    await host.command("RELOAD");
    await expect.poll(() => existsSync(state("packages.db-wal"))).toBe(false);
    const database = new DatabaseSync(state("packages.db"));
    const { rootpage } = database.prepare("SELECT rootpage FROM sqlite_schema WHERE name = 'packages'").get();
    database.close();
    const bytes = readFileSync(state("packages.db"));
    writeFileSync(state("packages.db"), bytes.fill(0xff, (rootpage - 1) * 4096, rootpage * 4096));
    expect((await request("/zmfrest/package/search?package=ACTP*")).status).toBe(503);
    expect(await ready()).toBe("503 packages.db is damaged.");
  },
);

test("the host is unready while users.db is damaged, and then recovers", async () => {
  const { state, ready, request } = await start();
  await becomes(ready, "200");
  copyFileSync(state("users.db"), state("backup"));
  for (const damage of [(path) => writeFileSync(path, "no database ".repeat(999)), truncateSync, rmSync]) {
    damage(state("users.db"));
    expect(await ready()).toMatch("503 users.db");
    copyFileSync(state("backup"), state("users.db"));
    expect(await ready()).toBe("200 ready");
    expect((await request("/metrics")).status).toBe(200);
  }
});

test("the host is unready while its address space cannot start, and then recovers", async () => {
  const { execPath } = process;
  onTestFinished(() => void (process.execPath = execPath));
  process.execPath = "false";
  const { ready } = await start();
  expect(await ready()).toMatch("503 The address space");
  await becomes(ready, "503 The address space cannot start.");
  process.execPath = execPath;
  await becomes(ready, "200");
});

test("writes wait for another process's lock while the server answers, and give up after 5 s", async () => {
  const { state, create, put, request, host, skip } = await start();
  const allocate = (mvsLib) =>
    host.sendService("DSS SERVICE ALLOCATE", {
      mvsLib,
      dataOrg: "PDSE",
      recordFormat: "FB",
      recordLength: "80",
      blockSize: "800",
      primarySpace: "1",
      secondarySpace: "1",
      spaceType: "Cyl",
    });
  await host.command("HLXTRACE,ON");
  await Promise.all([create(), put(), allocate("A.B")]);
  const lock = (name) => {
    const holder = new DatabaseSync(state(name));
    holder.exec("BEGIN IMMEDIATE");
    return holder;
  };

  for (const [name, write, expected] of [
    ["vpool.db", put, { outcome: "proceed" }],
    ["state.db", put, { trace: expect.stringContaining("TRC") }],
    ["packages.db", create, { status: 200 }],
    ["catalog.db", () => allocate("A.C"), { returnCode: "00" }],
  ]) {
    // This thread holds the lock, so a write that blocked the thread could only fail.
    const holder = lock(name);
    const writing = write();
    expect(await Promise.race([writing, sleep(100, "waiting")]), name).toBe("waiting");
    expect((await request("/health")).status).toBe(200);
    holder.close();
    expect(await writing, name).toMatchObject(expected);
  }

  const holder = lock("packages.db");
  const timer = setInterval(() => skip(1000), 10);
  const outcome = await host.sendService("PACKAGE SERVICE CREATE", newPackage).catch((error) => error);
  clearInterval(timer);
  holder.close();
  expect(outcome).toMatchObject({ code: "BAD_STATE", message: expect.stringContaining("database is locked") });
});

unixTest(
  "with no room to write, a change gets 503 BAD_STATE, the host is unready and HLLXMSG has whole lines",
  async () => {
    const limitBytes = 40_960;
    const first = await serverOn(files);
    onTestFinished(() => first.close());
    await first.request("/zmfrest/package", { json: newPackage });
    const dir = folder({ ...files, ".hllx/keep": "", "trace/HLLXMSG": `{"pad":"${"x".repeat(limitBytes - 400)}"}\n` });
    for (const name of ["users.db", "packages.db"]) {
      using database = new DatabaseSync(join(first.dir, ".hllx", name));
      database.prepare("VACUUM INTO ?").run(join(dir, ".hllx", name));
      using copy = new DatabaseSync(join(dir, ".hllx", name));
      copy.exec("PRAGMA journal_mode = WAL");
    }
    const command = [process.execPath, commandFile, "serve", "--port", "0", "--json"];
    const child = spawn("sh", ["-c", `ulimit -f ${limitBytes / 512}; exec "$@"`, "sh", ...command], { cwd: dir });
    onTestFinished(async () => void (child.kill() && (await once(child, "exit"))));
    const { url } = JSON.parse(String(await once(child.stdout, "data")));

    const headers = { authorization: basic("WSER58", first.secrets.WSER58), "content-type": "application/json" };
    const create = () => fetch(`${url}/zmfrest/package`, { method: "POST", headers, body: JSON.stringify(newPackage) });
    for (let count = 0; count < 4; count++) await create();
    const refused = await create();
    expect([refused.status, (await refused.json()).error.code]).toEqual([503, "BAD_STATE"]);
    expect((await (await fetch(`${url}/ready`)).json()).reason).toContain("full or read-only");
    const lines = readFileSync(join(dir, "trace/HLLXMSG"), "utf8").split("\n");
    expect(lines.pop()).toBe("");
    expect(lines.map((line) => JSON.parse(line)).length).toBeGreaterThan(1);
  },
);
