// A pool of a million variables: the time of GET against a thousand, and the memory of the commands against a tenth.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { ownModule } from "../../src/common/own-files.ts";
import { grouped } from "../../src/common/text.ts";
import { loadConfig } from "../../src/config/load.ts";
import { openPool } from "../../src/services/vpool/index.ts";
import { changePool } from "../../src/services/vpool/direct-access.ts";
import { figure, mediansUs, ratio, scratch } from "../measure.ts";

const ignore = (): void => {};
const log = { info: ignore, warn: ignore, error: ignore };
const caller = { userid: "BENCH", origin: "XML", depth: 0, signal: new AbortController().signal, warn: ignore };
const files = { "hllx.yaml": "exits: {}\n", "list.sysin": "ACTION=LIST\nPOOL=*\nVARNAME=*\n" };

const variable = (i: number) => ({
  pool: `U${Math.floor(i / 100)}`,
  name: `Variable${i % 100}`,
  length: 40,
  value: `The last value of number ${i}`,
});

async function project(size: number) {
  const dir = scratch(files);
  const config = loadConfig(dir);
  await changePool(config, caller, async (pool) => {
    for (let i = 0; i < size; i++) await pool.set(variable(i));
  });
  return { dir, size, stateDir: config.stateDir };
}

const [thousand, tenth, million] = [await project(1000), await project(100_000), await project(1_000_000)];

function getter({ size, stateDir }: typeof million) {
  const pool = openPool({ stateDir, log });
  let turn = 0;
  // A prime stride spreads the keys over the whole pool, so that SQLite's cache does not flatter the large one.
  async function get(): Promise<void> {
    const { pool: poolName, name, value } = variable((turn++ * 611_953) % size);
    assert.equal(await pool.operations["vpool.get"]?.run([poolName, name], caller), value);
  }
  return { pool, get };
}

const [small, large] = [getter(thousand), getter(million)];
const us = await mediansUs({ small: small.get, large: large.get }, { rounds: 10, each: 2000 });
figure("GET, 1,000 variables", us.small, "µs");
figure("GET, 1,000,000 variables", us.large, "µs");
ratio("GET", us.large / us.small, { atMost: 2 });
for (const { pool } of [small, large]) await pool.close();

const reportPeak = `data:text/javascript,process.on("exit", () => console.error(process.resourceUsage().maxRSS))`;

// Left alone, V8 lets its young generation grow for as long as a program runs, which would hide what is kept.
const smallHeap = ["--max-semi-space-size=4", "--max-old-space-size=48"];

/** Runs the real command into a pipe. The shell also keeps this process's own peak from being inherited. */
function run(dir: string, flags: string[], args: string[]): { peakMb: number; seconds: number; lines: number } {
  const node = [process.execPath, ...flags, "--no-warnings", "--import", reportPeak];
  const command = [...node, ownModule("cli/main"), "vpool", ...args];
  const startMs = performance.now();
  const { stdout, stderr } = spawnSync("sh", ["-c", '("$@" || echo failed >&2) | wc -l', "sh", ...command], {
    cwd: dir,
    encoding: "utf8",
  });
  assert.match(stderr, /^\d+\n$/);
  return { peakMb: Number(stderr) / 1024, seconds: (performance.now() - startMs) / 1000, lines: Number(stdout) };
}

function compare(label: string, args: string[], { printsAll = false, inNewProject = false } = {}): void {
  function peak({ dir, size }: typeof million, heap: string, flags: string[]): number {
    const { peakMb, seconds, lines } = run(dir, flags, inNewProject ? [...args, "--dir", scratch(files)] : args);
    if (printsAll) assert.ok(lines >= size);
    figure(`${label}, ${grouped(size)}, ${heap} heap, in ${seconds.toFixed(1)} s`, peakMb, "MB");
    return peakMb;
  }
  const less = peak(tenth, "small", smallHeap);
  ratio(`${label}, peak memory`, peak(million, "small", smallHeap) / less, { atMost: 1.5 });
  peak(million, "default", []);
}

compare("LIST", ["run", "list.sysin"], { printsAll: true });
compare("JSON Lines export", ["export"], { printsAll: true });
compare("KSDS export", ["export", "pool.ksds", "--replace"]);
compare("KSDS import", ["import", "pool.ksds"], { inNewProject: true });
