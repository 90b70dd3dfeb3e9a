import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { commandFile, folder, hllx } from "../../support/project.ts";

const project = (version) =>
  folder({ "hllx.yaml": `version: ${version}\nexits: { PCRE0101: a.js }`, "a.js": 'throw new Error("no rules");' });

test("version 2 does not start with a module that throws as it loads", async () => {
  const { status, stdout, stderr } = await hllx(["serve", "--port", "0"], { cwd: project(2) });
  expect({ status, stdout }).toEqual({ status: 12, stdout: "" });
  expect(stderr).toMatch(/a\.js:1: .*no rules/);
});

test("version 1 starts with it, and warns", async () => {
  const child = spawn(process.execPath, [commandFile, "serve", "--port", "0"], { cwd: project(1) });
  onTestFinished(() => child.kill("SIGKILL"));
  const stderr = text(child.stderr);
  expect(String(await once(child.stdout, "data"))).toContain("listening");
  child.kill();
  expect(await stderr).toMatch(/warning: these exits will fail:\na\.js:1: .*no rules/);
});
