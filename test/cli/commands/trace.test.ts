import { spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { commandFile, hllx } from "../../support/project.ts";
import { tracedFolder, wholeRecord } from "../../trace/support.ts";

const forged = "\u001b[2J\u009b0m\r\n==== TRC00001:9\nTRC00001:9\u202e";
const controls = /[^\P{Cc}\n]|\u202e/u;

test("list and show give the calls that match, and users' text cannot forge a line or control a terminal", async () => {
  const { dir, write, traceDir, record } = tracedFolder();
  write({
    input: { ...wholeRecord().input, title: forged.slice(0, 20) },
    events: [{ kind: "output", atMs: 1, line: forged }],
    result: { outcome: "refused", shortMsg: forged, warnings: [forged] },
  });
  write({ result: { outcome: "failed", failure: { code: "EXIT_THREW", message: "no rate", stack: forged } } });
  const run = async (...args) => (await hllx(["trace", ...args], { cwd: dir })).stdout;
  const [list, shown, json] = await Promise.all([
    run("list"),
    run("show", "TRC00001"),
    run("show", "--json", "--outcome", "Refused", "--exit", "pcre*", "--user", "WSER58"),
  ]);
  const text = readFileSync(join(traceDir, "TRC00001"), "utf8");

  expect(list.split("\n")).toEqual([
    expect.stringMatching(/^Call +Started/),
    expect.stringMatching(/^TRC00001:1 +2026-01-02 03:04:05 +PCRE00XM +WSER58 +refused +2\.5 +\\u001b/),
    expect.stringMatching(/^TRC00001:2 .* failed +2\.5 +EXIT_THREW: no rate$/),
    "",
  ]);
  expect(shown).toBe(text.slice(text.indexOf("\n") + 1));
  expect(shown.match(/^==== TRC\S+/gm)).toEqual(["==== TRC00001:1", "==== TRC00001:2"]);
  expect(JSON.parse(json)).toMatchObject([{ reference: "TRC00001:1", result: { shortMsg: forged } }]);
  for (const output of [list, shown, json, readFileSync(record, "utf8")]) expect(output).not.toMatch(controls);
});

test("an outcome that does not exist is refused, with those that do", async () => {
  expect(await hllx(["trace", "list", "--outcome", "ok"])).toMatchObject({
    status: 12,
    stderr: expect.stringContaining("proceed, refused, failed"),
  });
});

test("show --follow --json prints a line for each call as it is traced", async () => {
  const { dir, write } = tracedFolder();
  const child = spawn(process.execPath, [commandFile, "trace", "show", "-f", "--json", "--dir", dir]);
  onTestFinished(() => void child.kill());
  const seen = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) child[name].on("data", (text) => (seen[name] += text));
  await expect.poll(() => seen.stderr, { timeout: 20_000 }).toContain("Waiting");
  write();
  await expect.poll(() => seen.stdout, { timeout: 20_000 }).toMatch(/\n$/);
  expect(JSON.parse(seen.stdout).reference).toBe("TRC00001:1");
});
