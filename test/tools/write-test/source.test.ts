import { readFileSync } from "node:fs";
import { join } from "node:path";
import { transformSync } from "esbuild";
import { testHost } from "hllx/testing";
import { expect, onTestFinished, test, vi } from "vitest";
import { writeTest } from "../../../src/cli/commands/trace/write-test.ts";
import { httpServer } from "../../support/http-server.ts";
import { exit, folder, writeFiles } from "../../support/project.ts";
import { trace } from "../replay/support.ts";

const body = `const login = await fetch(call.settings.url + "/login?client_secret=written-in-the-exit", {
  headers: { authorization: "Basic " + btoa("hllx:" + call.settings.password) },
});
const { access_token } = await login.json();
await new Promise((resolve) => setTimeout(resolve, 5));
const startMs = Date.now();
await fetch(call.settings.url + "/a", { headers: { authorization: "Bearer " + access_token }, signal: AbortSignal.timeout(5000) });
console.error(new Error("token " + access_token));
data.packageTitle = call.settings.word + crypto.randomUUID() + Math.random();
return { proceed: false, shortMsg: "No\\u001b[2J\\tway", longMsg: String(startMs) };`;

test("a written test repeats one exit of a list with its settings, seed and timers, and holds no credential", async () => {
  const { origin, close } = await httpServer((response) => response.end('{"access_token":"from-the-server"}'));
  onTestFinished(close);
  const yaml = (word) => `version: 2
settings: { word: ${word}, url: "${origin}", password: in-the-settings }
exits:
  PCRE0101: [first.ts, { module: rule.ts, observe: true, allow: { http: ["${origin}"] } }]`;
  const dir = folder({ "hllx.yaml": yaml("then"), "first.ts": exit(""), "rule.ts": exit(body) });
  await trace(dir, ["PCRE0101"]);
  const quiet = vi.spyOn(process.stdout, "write").mockReturnValue(true);
  await writeTest("TRC00001", { dir }).finally(() => quiet.mockRestore());
  const source = readFileSync(join(dir, "TRC00001.test.ts"), "utf8");
  expect(source).not.toMatch(/from-the-server|written-in-the-exit|in-the-settings/);

  writeFiles(dir, { "hllx.yaml": yaml("now"), "rule.ts": `\n\n${exit(body)}` });
  const tests = new Map();
  const { code } = transformSync(source.replace(/^import .*/gm, ""), { loader: "ts" });
  const hostThere = (options) => testHost({ ...options, dir });
  new Function("testHost", "expect", "test", code)(hostThere, expect, (title, run) => tests.set(title, run));
  expect([...tests.keys()]).toEqual([expect.stringContaining("proceeds"), expect.stringMatching(/: No \[2J way$/)]);
  for (const run of tests.values()) await run();
});
