import { expect, onTestFinished, test, vi } from "vitest";
import { Channel } from "../../../src/address-space/protocol.ts";
import { exit, writeFiles } from "../../support/project.ts";
import { minimal, site } from "../../services/zmf/packages/functions.ts";
import { operated, slowService } from "./support.ts";

const says = (word) => exit(`return { shortMsg: "${word}" }`);
const create = (host) => host.sendService("PACKAGE SERVICE CREATE", minimal);

test("RELOAD lets a function under way end on the old code, and then unloads that code", async () => {
  const slow = await slowService();
  const sent = vi.spyOn(Channel.prototype, "send");
  onTestFinished(() => sent.mockRestore());
  const count = (kind) => sent.mock.calls.filter((call) => call[0] === kind).length;
  const { host, dir } = await operated({
    "hllx.yaml": `zmf: { site: site.yaml }\nexits: { PCRE00XM: { module: a.ts, ${slow.allow} }, PCRE01XM: b.ts }`,
    "site.yaml": site,
    "a.ts": exit(slow.wait),
    "b.ts": exit(`return { proceed: false, shortMsg: "old" }`),
  });
  const begun = create(host);
  await slow.reached(1);
  writeFiles(dir, { "b.ts": exit(`return { proceed: false, shortMsg: "new" }`) });
  expect(await host.command("F SERVER,CMN,RELOAD,HLLX")).toEqual([
    "CMNX023I Active exits table refreshed: 2 modules, 1 new or changed",
  ]);
  expect((await host.call("PCRE01XM")).shortMsg).toBe("new");
  expect(count("unload")).toBe(0);
  slow.open();
  expect((await begun).message).toMatch(/ACTP000001.*PCRE01XM refused: old/);
  expect((await create(host)).message).toMatch(/ACTP000002.*PCRE01XM refused: new/);

  await Promise.all([host.command("RELOAD"), host.command("RELOAD")]);
  // One load was the trial of b.ts, whose process has ended.
  await expect.poll(() => count("load") - count("unload")).toBe(1);
});

test("a RELOAD that finds anything broken says why and changes nothing, and a good one names what needs a restart", async () => {
  const good = { "hllx.yaml": "exits: { PCRE0101: a.ts }", "a.ts": says("old") };
  const { host, dir, log } = await operated(good);
  for (const [files, code, cause] of [
    [{ "hllx.yaml": "exits: { PCRE0O01: a.ts }" }, "BAD_CONFIG", "hllx.yaml:1"],
    [{ "hllx.yaml": "zmf: { site: gone.yaml }" }, "BAD_CONFIG", "gone.yaml"],
    [{ "hllx.yaml": "exits: { PCRE0101: gone.ts }" }, "BAD_EXIT", "there is no file gone.ts"],
    [{ "a.ts": exit("return {{") }, "BAD_EXIT", "a.ts:3"],
    [{ "a.ts": `throw new Error("at the top");` }, "BAD_EXIT", "at the top"],
    [{ "a.ts": exit("", "SYSL") }, "BAD_EXIT", "defined for SYSL"],
  ]) {
    writeFiles(dir, { ...good, ...files });
    const error = await host.command("RELOAD").catch((thrown) => thrown);
    expect(error).toMatchObject({ code, message: expect.stringContaining(cause) });
    expect(error.message).toMatch(/^HLXC004E .*old table stays/);
    expect(log()).toContain(cause);
    expect((await host.call("PCRE0101")).shortMsg).toBe("old");
  }

  writeFiles(dir, {
    "hllx.yaml":
      "subsys: 7\nreuseContext: false\neventServer: { address: events.example.com, port: 9992, context: zmfevent }\ntimeZone: Asia/Tokyo\naddressSpace: { maxRunning: 1 }\nexits: { PCRE0101: a.ts }",
    "a.ts": exit(`throw new Error(call.subsys)`),
  });
  expect(await host.command("reload")).toEqual([
    expect.stringMatching(/^CMNX023I/),
    "HLXC005W timeZone has changed, but keeps its old value until a restart",
    "HLXC005W addressSpace has changed, but keeps its old value until a restart",
  ]);
  expect(host.config.timeZone).toBe("UTC");
  expect((await host.call("PCRE0101")).failure.message).toMatch(/\b7$/);
  expect(await host.command("/F ZMF,CMN,DISPLAY,HLLX")).toEqual([
    expect.stringMatching(/^HLXC001I HLLX is attached, with 1 active exit in the table of \d{4}-/),
    expect.stringMatching(/^ +EXIT +CALLS +REFUSED +FAILED +RUNNING +AVG MS +MAX MS +MODULE$/),
    expect.stringMatching(/^ +PCRE0101 +7 +0 +1 +0 +[\d.]+ +[\d.]+ +a\.ts$/),
    "HLXC002I PCRE0101 failures: 1 EXIT_THREW",
  ]);
});

test("DETACH lets work under way end, and until ATTACH a function with any active exit fails before its work", async () => {
  const slow = await slowService();
  const { host } = await operated({
    "hllx.yaml": `subsys: 4\nzmf: { site: site.yaml }\nexits: { PCRE0101: { module: a.ts, ${slow.allow} }, PCRE01XM: b.ts }`,
    "site.yaml": site,
    "a.ts": exit(slow.wait),
    "b.ts": says("ran"),
  });
  const begun = host.createPackage({ ...minimal, siteInfo: [minimal.siteInfo].flat() });
  await slow.reached(1);
  const detaching = host.command("F SERVER,CMN,DETACH,HLLX");
  await expect.poll(host.readiness).toEqual({ ready: false, reason: "HLLX is detached." });
  expect((await host.call("PCRE0101")).failure.code).toBe("DETACHED");
  slow.open();
  expect((await begun).steps.at(-1).result).toMatchObject({ point: "PCRE01XM", shortMsg: "ran" });
  expect(await detaching).toEqual(["CMN4403I HLLX has been asked to end", "CMN4404I HLLX has ended"]);

  expect(await host.command("DETACH")).toEqual(["HLXC006I HLLX is already detached"]);
  expect((await host.call("PCRE0102")).outcome).toBe("skipped");
  await host.command("RELOAD");
  expect(await create(host)).toMatchObject({ returnCode: "08", message: expect.stringContaining("DETACHED") });

  expect(await host.command("ATTACH,HLLX")).toEqual(["CMN4401I Waiting for HLLX", "CMN4402I HLLX is connected"]);
  expect(host.readiness()).toEqual({ ready: true });
  expect((await create(host)).results[0].package).toBe("ACTP000002");
});

test("DETACH ends by force what outlasts its patience, and ATTACH says when it cannot or need not start HLLX", async () => {
  const slow = await slowService();
  const { host, dir } = await operated(
    {
      "hllx.yaml": `addressSpace: { maxRunning: 1 }\nexits: { PCRE0101: { module: a.ts, ${slow.allow} } }`,
      "a.ts": exit(slow.wait),
    },
    { detachGraceMs: 20 },
  );
  const calls = Promise.all([host.call("PCRE0101"), host.call("PCRE0101")]);
  await slow.reached(1);
  expect((await host.command("DETACH")).map((line) => line.slice(0, 8))).toEqual(["CMNA403I", "CMNA405I", "CMNA404I"]);
  expect((await calls).map(({ failure }) => failure.code)).toEqual(["ADDRESS_SPACE_LOST", "DETACHED"]);

  const { execPath } = process;
  onTestFinished(() => void (process.execPath = execPath));
  for (const [program, id] of [
    [`${dir}/no-node`, "CMNA410I"],
    ["false", "CMNA411I"],
  ]) {
    process.execPath = program;
    await expect(host.command("ATTACH")).rejects.toThrow(id);
    expect(host.readiness().ready).toBe(false);
  }
  writeFiles(dir, { "hllx.yaml": "addressSpace: { maxRunning: 1 }" });
  await host.command("RELOAD");
  expect(await host.command("ATTACH")).toEqual([expect.stringMatching(/^CMNA418I No exit is active/)]);
  await expect(host.command("DETACH,HPS")).rejects.toThrow("DETACH takes HLLX or no operand, not HPS.");
});

test("RELOAD warns of a security class that protects nothing", async () => {
  const { host, dir } = await operated({ "hllx.yaml": "subsys: A" });
  writeFiles(dir, { "hllx.yaml": "security: { CHGMAN: { ACTP: { read: [USER1] } } }" });
  expect((await host.command("RELOAD"))[1]).toMatch(/^HLXE004W hllx.yaml:1: class CHGMAN protects nothing/);
});
