import { expect } from "vitest";
import { addressSpaces } from "../../address-space/support.ts";
import { minimal, send, site } from "../../services/zmf/packages/functions.ts";
import { exit, hostOn } from "../../support/project.ts";
import { operated, slowService } from "../operator/support.ts";
import { linuxTest } from "../../support/platform.ts";

const limits = "limits: { cpuMs: 20000, wallMs: 30000 }";
/** The request must outlast two starts of the address space on a busy machine. */
const patiently = ({ wait }) => wait.replace(");", ", { timeoutMs: 30000 });");
const count = (text, part) => text.split(part).length - 1;

linuxTest(
  "after two crashes, each call goes on from where it was, unless it diverges or its record is too large",
  async () => {
    const slow = await slowService();
    const names = { PCRE0101: "sound.ts", PCRE0102: "large.ts", SYSL00XM: "counter.ts", PCRE0103: "rexx.rexx" };
    const exits = Object.entries(names).map(([point, name]) => `${point}: { module: ${name}, ${slow.allow} }`);
    const { host } = await operated({
      "hllx.yaml": `${limits}\nexits: { ${exits}, PCRE0104: go.ts }`,
      "sound.ts": exit(`
      await vpool.define("P", "count", 9);
      const drawn = [Date.now(), Math.random(), crypto.randomUUID()].join();
      console.log(drawn);
      const order = [];
      await Promise.all([60, 1].map((ms) => new Promise((done) => setTimeout(done, ms)).then(() => order.push(ms))));
      AbortSignal.timeout(25000);
      await vpool.update("P", "count", (count) => count + "x");
      ${patiently(slow)}
      console.log(drawn);
      console.log(order.join(), await vpool.get("P", "count"), Date.now() > parseInt(drawn));`),
      "large.ts": exit(`
      for (let turn = 0; turn < 17; turn++) await vpool.get("P", "x".repeat(1e6)).catch(() => {});
      ${patiently(slow)}`),
      "counter.ts": `let calls = 0;\nexport default async (call) => { console.log(++calls); if (calls > 1) ${patiently(slow)} };`,
      "rexx.rexx": `/* REXX */\nsay time("L") random()\nsay "waiting"\ndo 4000000; end\nsay "done"\n`,
      "go.ts": exit(""),
    });
    await host.call("SYSL00XM");
    const large = host.call("PCRE0102");
    await slow.reached(1);
    const [sound, counter] = ["PCRE0101", "SYSL00XM"].map((point) => host.call(point));
    await slow.reached(3);
    const crash = () => addressSpaces().forEach((pid) => process.kill(pid, "SIGKILL"));
    crash();
    const lost = (why) => ({ code: "ADDRESS_SPACE_LOST", message: expect.stringContaining(why) });
    expect((await large).failure).toMatchObject(lost("over 16,000,000 characters"));
    expect(await counter).toMatchObject({ failure: lost("did not repeat"), output: ["2"] });

    const rexx = host.call("PCRE0103");
    await host.call("PCRE0104");
    crash();
    slow.open();
    const { failure, output, warnings } = await sound;
    expect({ failure, output, warnings }).toEqual({
      failure: undefined,
      output: [output[0], output[0], "1,60 x true"],
      warnings: [],
    });
    expect(await rexx).toMatchObject({ outcome: "proceed", output: [expect.any(String), "waiting", "done"] });
  },
);

linuxTest("a call and the list of exits that it caused are all resumed, and its package is created once", async () => {
  const slow = await slowService();
  const { host } = await hostOn({
    "hllx.yaml": `${limits}\nzmf: { site: site.yaml }
exits: { PCRE0101: outer.ts, PCRE00XM: [first.ts, { module: second.ts, ${slow.allow} }] }`,
    "site.yaml": site,
    "outer.ts": exit(`await zmf.call("PACKAGE SERVICE CREATE", ${JSON.stringify(minimal)});`),
    "first.ts": exit(`data.packageTitle = "1";`),
    "second.ts": exit(`${patiently(slow)} data.packageTitle += "2";`),
  });
  const outer = host.call("PCRE0101");
  await slow.reached(1);
  for (const pid of addressSpaces()) process.kill(pid, "SIGKILL");
  slow.open();
  expect((await outer).outcome).toBe("proceed");
  expect((await send(host, "SEARCH", {})).all("packageTitle")).toEqual(["12"]);
});

linuxTest("a call is not charged for the time in which its address space stood still", async () => {
  const { host } = await operated({
    "hllx.yaml": "addressSpace: { workers: 1 }\nexits: { PCRE0101: { module: a.ts, limits: { wallMs: 700 } } }",
    "a.ts": exit(""),
  });
  await host.call("PCRE0101");
  for (const pid of addressSpaces()) process.kill(pid, "SIGSTOP");
  const results = await Promise.all([host.call("PCRE0101"), host.call("PCRE0101")]);
  expect(results.map(({ outcome }) => outcome)).toEqual(["proceed", "proceed"]);
});

linuxTest(
  "an exit that has crashed runs apart, and costs the others no process, until it has earned its way back",
  async () => {
    const { host, log } = await operated({
      "hllx.yaml": "exits: { PCRE0101: { module: bad.ts, limits: { cpuMs: 200 } }, SYSL00XM: counter.ts }",
      "bad.ts": exit(`if (data.applName) Array.prototype.indexOf.call({ length: 2 ** 53 - 1 }, 1);`),
      "counter.ts": "let calls = 0;\nexport default () => console.log(++calls);",
    });
    const crash = async () => (await host.call("PCRE0101", { applName: "BOOM" })).failure.code;
    const note = async () => (await host.command("DISPLAY")).find((line) => line.startsWith("HLXC020I"));
    expect(await crash()).toBe("CPU_LIMIT");
    await host.call("SYSL00XM");
    expect(await crash()).toBe("CPU_LIMIT");
    expect((await host.call("SYSL00XM")).output).toEqual(["2"]);
    expect(await note()).toContain("PCRE0101 (bad.ts) runs apart until 200 more calls");

    for (let calls = 0; calls < 200; calls++) await host.call("PCRE0101");
    expect(await note()).toBeUndefined();
    expect([count(log(), "HLXA006W"), count(log(), "HLXA007I")]).toEqual([1, 1]);
    await expect.poll(() => addressSpaces().length).toBe(1);
  },
);
