import { spawnSync } from "node:child_process";
import { appendFileSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { exit, folder, hostOn, root } from "../support/project.ts";
import { tracedFolder, wholeRecord } from "./support.ts";
import { expectMode, unixTest } from "../support/platform.ts";

/** A call that takes a little over this many bytes, half in each of the two files. */
const taking = (bytes) => ({ events: [{ kind: "output", atMs: 0, line: "x".repeat(bytes / 2) }] });
const streamFiles = (dir) => readdirSync(dir).filter((file) => /^TRC\d+(\.jsonl)?$/.test(file));
const bytesIn = (dir) => streamFiles(dir).reduce((sum, file) => sum + statSync(join(dir, file)).size, 0);

test("a stream rolls before it would pass its size, and the next one reads alone", async () => {
  const { write, references, traceDir } = tracedFolder({ sizes: { streamMb: 1, totalMb: 100 } });
  expect([1, 2, 3].map(() => write(taking(400_000)))).toEqual(["TRC00001:1", "TRC00001:2", "TRC00002:1"]);
  expect(await references("TRC00002")).toEqual(["TRC00002:1"]);
  for (const file of streamFiles(traceDir)) expectMode(join(traceDir, file), 0o600);
});

test("all streams together never pass the cap, whoever writes, and the oldest go first", async () => {
  const sizes = { streamMb: 20, totalMb: 1 };
  const first = tracedFolder({ sizes });
  const second = tracedFolder({ dir: first.dir, sizes });
  first.write({ userid: "EARLY" });
  writeFileSync(join(first.traceDir, "TRC00001.html"), "a user's own file");
  const written = [];
  for (let i = 0; i < 80; i++) {
    written.push((i % 2 ? first : second).write({ userid: `U${i % 7}`, ...taking(40_000) }));
    expect(bytesIn(first.traceDir)).toBeLessThanOrEqual(1_000_000);
  }
  const kept = await first.references();
  expect(bytesIn(first.traceDir)).toBeGreaterThan(600_000);
  expect(new Set(written).size).toBe(80);
  expect(kept).toContain(written.at(-1));
  expect(kept).not.toContain("TRC00001:1");
  expect(readdirSync(first.traceDir)).toContain("TRC00001.html");
  expect(JSON.stringify([first.log.entries, second.log.entries])).toContain("HLXT005I");
});

test("a call that is larger than the cap is not traced, and deletes nothing", async () => {
  const { tracer, write, references } = tracedFolder({ sizes: { streamMb: 1, totalMb: 1 } });
  write();
  const record = wholeRecord(taking(1_000_000));
  expect(tracer.write(record)).toBeUndefined();
  expect(record.result.warnings).toEqual([expect.stringMatching(/HLXT004W.*trace\.totalMb/)]);
  write();
  expect(await references()).toEqual(["TRC00001:1", "TRC00001:2"]);
});

test("nothing is added to a record that was cut off", () => {
  const { write, record } = tracedFolder();
  write();
  appendFileSync(record, '{"type":"call","num');
  expect(write()).toBe("TRC00002:1");
});

unixTest("a write that runs out of room loses only that call's trace, and leaves no part of it", async () => {
  const dir = folder({
    "hllx.yaml": "exits: { PCRE0101: exit.ts }",
    // The record holds output twice, so the text fits under the limit of 1,024,000 bytes and the record does not.
    "exit.ts": exit(`console.log("x".repeat(Number(data.packageTitle)))`),
    "run.mjs": `const { createHost } = await import(${JSON.stringify(join(root, "src/index.ts"))});
      const host = await createHost({ dir: "." });
      await host.command("HT,Y");
      const results = [];
      for (const packageTitle of ["1", "700000", "1"]) results.push(await host.call("PCRE0101", { packageTitle }));
      console.log(JSON.stringify(results.map(({ outcome, trace, warnings }) => ({ outcome, trace, warnings }))));
      await host.close();`,
  });
  const run = spawnSync("sh", ["-c", 'ulimit -f 2000; exec "$0" run.mjs', process.execPath], { cwd: dir });
  expect(JSON.parse(run.stdout)).toEqual([
    { outcome: "proceed", trace: "TRC00001:1", warnings: [] },
    { outcome: "proceed", warnings: [expect.stringMatching(/^HLXT004W.*EFBIG/)] },
    { outcome: "proceed", trace: "TRC00001:2", warnings: [] },
  ]);
  expect(bytesIn(join(dir, "trace"))).toBeLessThan(50_000);
  expect(await tracedFolder({ dir }).references()).toEqual(["TRC00001:1", "TRC00001:2"]);
});

test("a call that throws, is stopped, or ends its address space is recorded up to that point", async () => {
  const { host, dir } = await hostOn({
    "hllx.yaml": "exits: { PCRE0101: { module: exit.ts, limits: { cpuMs: 300 } } }\ntrace: { streamMb: 5 }",
    "exit.ts": exit(`console.log(Date.now());
      await vpool.define("P", "v", 1);
      console.log("last words");
      if (data.packageTitle === "throw") throw new Error("no");
      if (data.packageTitle === "spin") for (;;);
      Array.prototype.indexOf.call({ length: 2 ** 53 - 1 }, 1);`),
  });
  await host.command("HT,Y");
  for (const packageTitle of ["throw", "spin", "stuck"]) await host.call("PCRE0101", { packageTitle });
  const calls = await tracedFolder({ dir }).read("TRC00001");
  expect(calls.map(({ result }) => result.failure.code)).toEqual(["EXIT_THREW", "CPU_LIMIT", "CPU_LIMIT"]);
  for (const { events, clock, seed, moduleHash } of calls) {
    expect(events).toMatchObject([
      { line: String(clock[0][0]) },
      { kind: "request", operation: "vpool.define", args: ["P", "v", 1] },
      { kind: "reply", id: 1 },
      { line: "last words" },
    ]);
    expect(seed + moduleHash).toMatch(/^[0-9a-f]{160}$/);
  }
  expect(readFileSync(join(dir, "trace/TRC00001"), "utf8").match(/console {2}last words/g)).toHaveLength(3);
});
