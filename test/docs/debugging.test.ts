import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { attach } from "../host/supervisor/inspector/support.ts";
import { hllxHere } from "../support/in-process.ts";
import { commandFile, folder, root, writeFiles } from "../support/project.ts";
import { pages } from "./pages.ts";

const guide = pages.find(({ name }) => name === "docs/guide/debugging.md");
const module = "exits/no-repeats.ts";
const env = { ...process.env, FORCE_COLOR: "0" };

/** Does what the guide says to do in the debugger, on a free port. */
async function debug(args, cwd) {
  const child = spawn(process.execPath, [commandFile, ...args, "--inspect-port", "0"], { cwd, env });
  onTestFinished(() => void child.kill());
  const closed = once(child, "close");
  let [stdout, stderr] = ["", ""];
  child.stdout.on("data", (text) => (stdout += text));
  child.stderr.on("data", (text) => (stderr += text));
  await expect.poll(() => stderr, { timeout: 30_000 }).toMatch(/ws:\S+\n/);
  const line = Number(/breakpoint on line (\d+)/.exec(guide.prose)[1]);
  const client = await attach(/ws:\S+/.exec(stderr)[0]);
  await client.start();
  await client.paused();
  const file = pathToFileURL(join(cwd, module)).href;
  await client.breakAt(file, line);
  await client.ask("Debugger.resume");
  const stop = await client.paused();
  expect([stop.file, stop.line, await stop.evaluate("last")]).toEqual([file, line, "WR1001"]);
  client.socket.close();
  await closed;
  return { stdout };
}

test("the guide's commands print what it shows, and end in a test that passes", async () => {
  const cwd = folder({
    "vitest.config.js": `export default { test: { testTimeout: 60000, server: { deps: { external: [/src.testing/] } } }, resolve: { alias: { "hllx/testing": ${JSON.stringify(join(root, "src/testing/index.ts"))} } }, cacheDir: "cache" };`,
  });
  symlinkSync(join(root, "node_modules"), join(cwd, "node_modules"), "junction");
  let tested = "";

  for (const { language, code: text } of guide.examples) {
    if (language === "yaml") writeFiles(cwd, { "hllx.yaml": text });
    if (language === "ts") writeFiles(cwd, { [module]: text });
    if (language === "diff") {
      const [old, fixed] = text.split("\n").map((line) => line.slice(1));
      writeFiles(cwd, { [module]: readFileSync(join(cwd, module), "utf8").replace(old, fixed) });
    }
    if (language !== "console") continue;
    for (const [, command, shown] of text.matchAll(/^\$ (.*)\n((?:[^$].*\n)*)/gm)) {
      const [program, ...args] = command.split(" ");
      if (program === "npx") {
        const script = join(root, "node_modules", args[0], "vitest.mjs");
        tested = (
          await promisify(execFile)(process.execPath, [script, ...args.slice(1)], {
            cwd,
            env: { ...env, NO_COLOR: "1" },
          })
        ).stdout;
      } else {
        const { stdout } = await (args.includes("--inspect") ? debug(args, cwd) : hllxHere(args, { cwd }));
        expect(stdout, command).toBe(shown);
      }
    }
  }
  expect(tested).toMatch(/Tests +1 passed/);
}, 120_000);
