import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { beforeEach, expect, onTestFinished } from "vitest";
import { addressSpaces, processInfo, sharedHost } from "../../address-space/support.ts";
import { exit, folder, root } from "../../support/project.ts";
import { linuxTest } from "../../support/platform.ts";

const waitForGo = `while (!(await vpool.get("P", "go"))) for (const end = Date.now() + 5; Date.now() < end; );`;
const [patient, quick, hasty] = ["PCRE0101", "PCRE0102", "PCRE0103"];

const { call, log } = sharedHost(
  {
    reset: `for (const name of ["go", "count"]) { await vpool.define("P", name, 9); await vpool.put("P", name, ""); }`,
    reader: `console.log("began"); ${waitForGo}`,
    writer: `await vpool.update("P", "count", (count) => count + "x"); ${waitForGo}`,
    go: `await vpool.put("P", "go", "Y")`,
    count: `return { longMsg: await vpool.get("P", "count") }`,
    stuck: "Array.prototype.indexOf.call({ length: 2 ** 53 - 1 }, 1)",
    hog: `globalThis.kept = "x".repeat(5e8).split("")`,
  },
  {
    [patient]: { cpuMs: 50_000, wallMs: 50_000, memoryMb: 16 },
    [quick]: { cpuMs: 100 },
    [hasty]: { cpuMs: 10_000, wallMs: 300 },
  },
);

const count = async () => (await call("count")).longMsg;
const soon = { timeout: 20_000 };

beforeEach(async () => void (await call("reset")));

linuxTest.each([
  ["is killed from outside", () => addressSpaces().forEach((pid) => process.kill(pid, "SIGKILL"))],
  ["is ended for an exit that cannot be stopped", () => call("stuck", { point: quick })],
  ["is ended for an exit's memory", () => call("hog")],
])("when the address space %s, its bystanders go on and change nothing twice", async (_, end) => {
  const [reader, writer] = [call("reader"), call("writer")];
  await expect.poll(count, soon).toBe("x");
  const [first] = addressSpaces();
  const ending = end();

  await expect.poll(() => processInfo(first), soon).toBeUndefined();
  await ending;
  await call("go");
  expect(await reader).toMatchObject({ outcome: "proceed", output: ["began"] });
  expect((await writer).outcome).toBe("proceed");
  expect(await count()).toBe("x");
});

/** Makes calls, and ends their address space by a signal that the host takes for a fault from within. */
async function crashUnder(...names) {
  // After an earlier crash there may be several, and any of them may get the calls or may be about to end.
  const pids = addressSpaces();
  const signal = (name) => spawnSync("sh", ["-c", `kill -${name} ${pids.join(" ")}`]);
  signal("STOP");
  const results = Promise.all(names.map((name) => call(name)));
  await nextTurn();
  signal("USR2");
  signal("CONT");
  return results;
}

linuxTest("the only exit that was running at a crash is blamed, and is not run again", async () => {
  const [{ failure }] = await crashUnder("count");
  expect(failure).toMatchObject({ code: "ADDRESS_SPACE_CRASHED", message: expect.stringContaining("SIGUSR2") });
});

linuxTest("when several exits were running at a crash, each is run again and only the runaway fails", async () => {
  const [innocent, hog] = await crashUnder("count", "hog");
  expect(innocent.outcome).toBe("proceed");
  expect(hog.failure.code).toMatch(/^(MEMORY_LIMIT|ADDRESS_SPACE_CRASHED)$/);
  await expect.poll(addressSpaces, soon).toEqual([]);
});

linuxTest("an idle address space that dies is logged and replaced", async () => {
  const deaths = () => log().split("HLXA001E").length;
  const before = deaths();
  for (const pid of addressSpaces()) process.kill(pid, "SIGKILL");
  expect((await call("count")).outcome).toBe("proceed");
  expect(deaths()).toBe(before + 1);
});

linuxTest("an address space that no longer answers is replaced at the call's deadline", async () => {
  // The first point's exit has crashed by now, so the call at this one starts the shared address space.
  const apart = addressSpaces();
  await call("count", { point: hasty });
  const pid = addressSpaces().find((each) => !apart.includes(each)) ?? apart[0];
  process.kill(pid, "SIGSTOP");
  expect((await call("count", { point: hasty })).failure.code).toBe("WALL_LIMIT");
  expect(processInfo(pid)).toBeUndefined();
  expect((await call("count")).outcome).toBe("proceed");
});

linuxTest("no address space outlives a host that is killed while an exit spins", async () => {
  const dir = folder({
    "hllx.yaml": "exits: { PCRE0101: exit.ts }\nlimits: { cpuMs: 50000, wallMs: 50000 }",
    "exit.ts": exit(`if (data.applName) Array.prototype.indexOf.call({ length: 2 ** 53 - 1 }, 1);`),
    "host.mjs": `import { createHost } from "${pathToFileURL(join(root, "src/index.ts"))}";
      const host = await createHost({ dir: "." });
      await host.call("PCRE0101");
      console.log("ready");
      await host.call("PCRE0101", { applName: "SPIN" });`,
  });
  const host = spawn(process.execPath, ["host.mjs"], { cwd: dir, stdio: ["ignore", "pipe", "inherit"] });
  onTestFinished(() => void host.kill("SIGKILL"));
  await once(host.stdout, "data");
  const [pid] = addressSpaces(host.pid);
  const { cpuMs } = processInfo(pid);
  await expect.poll(() => processInfo(pid).cpuMs, soon).toBeGreaterThan(cpuMs + 100);

  host.kill("SIGKILL");
  await expect.poll(() => processInfo(pid), soon).toBeUndefined();
});
