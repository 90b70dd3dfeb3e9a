// The whole of `hllx call` in a new process, with hllx built and installed as users have it, against an empty Node.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { install, root } from "../installed.ts";
import { figure, mediansUs, ratio, scratch } from "../measure.ts";

const dir = scratch({
  "hllx.yaml": "exits: { PCRE0101: exit.ts }",
  "exit.ts": readFileSync(join(root, "exits/require-work-request.ts"), "utf8"),
});
const hllx = join(install(dir), "bin/hllx.js");

/** A Node 20 on the PATH, from which the command restarts itself on the one that comes with it. */
const oldNode = (process.env.PATH ?? "")
  .split(delimiter)
  .map((folder) => join(folder, "node"))
  .find((path) => existsSync(path) && run(path, "--version").startsWith("v20."));

function run(node: string, ...args: string[]): string {
  const { stdout, stderr } = spawnSync(node, args, { cwd: dir, encoding: "utf8" });
  assert.equal(stderr, "");
  return stdout;
}

const call = (node = process.execPath): void => assert.match(run(node, hllx, "call", "PCRE0101"), /^PCRE0101 refuse/);
const us = await mediansUs(
  {
    empty: () => run(process.execPath, "-e", "0"),
    call: () => call(),
    oldEmpty: () => oldNode && run(oldNode, "-e", "0"),
    restarted: () => oldNode && call(oldNode),
  },
  { rounds: 11, each: 1 },
);

figure("node -e 0", us.empty / 1000, "ms");
figure("hllx call", us.call / 1000, "ms");
ratio("A call against an empty Node", us.call / us.empty, { atMost: 8 });
if (oldNode) {
  figure("node -e 0 on Node 20", us.oldEmpty / 1000, "ms");
  figure("hllx call from Node 20", us.restarted / 1000, "ms");
  figure("  against an empty Node 20", us.restarted / us.oldEmpty, "×");
  figure("  against an empty Node of this version", us.restarted / us.empty, "×");
} else console.log("  There is no Node 20 on the PATH, so the restart from it is not measured.");
