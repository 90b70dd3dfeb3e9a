import { cpSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { loadConfig } from "../../../../src/config/load.ts";
import { openHost } from "../../../../src/host/host.ts";
import { Inspector } from "../../../../src/host/supervisor/inspector/index.ts";
import { mergeCoverage } from "../../../../src/testing/coverage/merge.ts";
import { startCollecting, takeCollected } from "../../../../src/testing/coverage/collect.ts";
import { attach } from "../../../host/supervisor/inspector/support.ts";
import { folder, hostOn, root } from "../../../support/project.ts";
import { replayTwin } from "../../../support/replay-twin.ts";

test("calls recorded from REXX replay the same in its twin, and show each difference of a wrong one", async () => {
  const cwd = folder();
  cpSync(join(root, "samples/rexx"), cwd, { recursive: true, filter: (path) => !/[\\/](\.hllx|trace)$/.test(path) });
  const host = await openHost({ config: loadConfig(cwd), lazy: true });
  await host.command("HT,Y");
  for (const workChangeRequest of ["wr1001", "1001"])
    await host.call("PCRE0101", { applName: "ACTP", workChangeRequest });
  await host.close();
  const report = await replayTwin(cwd, "exits/check-package.ts", 2, ["Application:", "App:"]);
  expect(report).toMatch(/"Application: Accounts Payable" -> "App: Accounts Payable"/);
});

const files = {
  "hllx.yaml": "exits: { PCRE0101: MEMBER }\nrexx: { library: lib }",
  MEMBER: `/* REXX */
do i = 1 to 3
  total = half(i)
end
if total = 0 then
  say 'never'
exit 0
unused:
  return 1
`,
  "lib/HALF": "/* REXX */\nreturn arg(1) / 2\n",
};

test("a debugger stops at the exec's start, and at a breakpoint on a line of an external routine", async () => {
  const dir = folder(files);
  const { promise: url, resolve } = Promise.withResolvers();
  const inspector = await Inspector.open(0, resolve);
  const host = await openHost({ dir, inspector, lazy: true });
  onTestFinished(() => host.close().then(() => inspector.close()));
  const result = host.call("PCRE0101");
  const urlOf = (name) => pathToFileURL(join(dir, name)).href;

  const client = await attach(await url);
  await client.start();
  expect(await client.paused()).toMatchObject({ file: urlOf("MEMBER"), line: 2 });
  const { breakpointId } = await client.breakAt(urlOf("lib/HALF"), 2);
  await client.ask("Debugger.resume");
  expect(await client.paused()).toMatchObject({ file: urlOf("lib/HALF"), line: 2 });
  await client.ask("Debugger.removeBreakpoint", { breakpointId });
  await client.ask("Debugger.resume");
  expect((await result).outcome).toBe("proceed");
});

test("coverage counts the lines of an exec and of its routines", async () => {
  startCollecting();
  const { host, dir } = await hostOn(files);
  await host.call("PCRE0101", {});
  const map = await mergeCoverage(takeCollected(), { roots: [dir], wanted: () => true, warn: expect.unreachable });
  const linesOf = (name) => map.fileCoverageFor(join(dir, name)).getLineCoverage();
  expect(linesOf("MEMBER")).toMatchObject({ 2: 1, 3: 3, 5: 1, 6: 0, 7: 1, 9: 0 });
  expect(linesOf("MEMBER")).not.toHaveProperty("1");
  expect(linesOf("lib/HALF")).toEqual({ 2: 3 });
});
