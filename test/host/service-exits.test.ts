import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { exit, hostOn } from "../support/project.ts";
import { day, minimal, send, site } from "../services/zmf/packages/functions.ts";

function hostWith(bodies, settings = "") {
  const points = Object.keys(bodies);
  return hostOn({
    "hllx.yaml": `exits: { ${points.map((point) => `${point}: ${point}.ts`)} }\nzmf: { site: site.yaml }\n${settings}`,
    "site.yaml": site,
    ...Object.fromEntries(points.map((point) => [`${point}.ts`, exit(bodies[point], point.slice(0, 4))])),
  });
}

const create = `zmf.call("PACKAGE SERVICE CREATE", ${JSON.stringify(minimal)})`;
const names = async (host) => (await send(host, "SEARCH", {})).all("package");

test("create stores what the exit before it left, and nothing if that exit objects", async () => {
  const { host } = await hostWith(
    {
      PCRE0101: `throw new Error("a client exit ran");`,
      PCRE00XM: `
        if (data.packageTitle === "refuse") return { proceed: false, shortMsg: "Not today", longMsg: "Ask again" };
        if (data.packageTitle === "throw") throw new Error("broken");
        if (data.packageTitle === "code") data.packageType = "9";
        if (data.packageTitle === "move") data.applName = "GL";
        if (data.packageTitle === "rule") data.applName = "STRC";
        data.packageDesc.append({ text: call.origin + " " + data.costCentre });
        data.approvers.append({ text: "BOB" });`,
      PCRE01XM: `throw new Error([data.packageId, data.approvers.length, data.siteInfo.head.rack].join());`,
    },
    `security: { $CHGMAN: { GL: { update: [BOSS] } } }
layouts: { PCRE: { fields: { costCentre: 6 }, chains: { approvers: { fields: { text: 8 } }, siteInfo: { fields: { rack: 2 } } } } }`,
  );
  for (const [packageTitle, cause] of [
    ["refuse", "HLX0201E - PCRE00XM refused: Not today - Ask again"],
    ["throw", "HLX0202E - PCRE00XM failed with EXIT_THREW"],
    ["code", "HLX0203E - PCRE00XM left data that cannot be stored: packageType"],
    ["move", "no UPDATE access to application GL"],
    ["rule", "workChangeRequest is required"],
  ]) {
    const reply = await send(host, "CREATE", { ...minimal, packageTitle });
    expect(reply).toMatchObject({ returnCode: "08", message: expect.stringContaining(cause) });
  }
  expect(await names(host)).toEqual([]);

  const added = { costCentre: "007", approvers: "ANN", siteInfo: { installDate: day, rack: "R2" } };
  const reply = await send(host, "CREATE", { ...minimal, ...added, packageDesc: ["first", "", "third"] });
  expect(reply.returnCode).toBe("04");
  expect(reply.message).toMatch(/ACTP000001 change package has been created.*PCRE01XM failed.*ACTP000001,2,R2/);
  const { all } = await send(host, "SEARCH", {});
  expect(all("packageDesc").filter(Boolean)).toEqual(["first", "third", "XML 007"]);
  expect([all("costCentre"), all("approvers"), all("rack")]).toEqual([["007"], ["ANN", "BOB"], ["R2"]]);

  await send(host, "CREATE", { ...minimal, applName: "GL" }, "BOSS");
  expect(await names(host)).toEqual(["ACTP000001"]);
  expect((await send(host, "FREEZE", { package: "GL  000123" })).message).toContain("no UPDATE access");
});

test("freeze and revert act on their exits, and only one of two at once succeeds", async () => {
  const { host } = await hostWith({
    FREZ00XM: `if (userid === "NO") return { proceed: false }; if (userid === "CHECK") data.validateOnly = "Y";`,
    FREZ01XM: `return { proceed: false, shortMsg: data.packageStatus };`,
    RVRT00XM: `if (userid === "NO") throw new Error("no"); data.revertReasons.append({ text: "by " + userid });`,
    RVRT01XM: `if (data.packageStatus !== "DEV" || data.revertReasons.length !== 2) throw new Error("wrong data");`,
  });
  await send(host, "CREATE", minimal);
  const key = { package: "ACTP000001" };
  const stored = async (tag) => (await send(host, "SEARCH", key)).all(tag);
  expect((await send(host, "FREEZE", key, "NO")).returnCode).toBe("08");
  expect((await send(host, "FREEZE", key, "CHECK")).returnCode).toBe("00");
  expect(await stored("packageStatus")).toEqual(["6"]);
  const both = await Promise.all([send(host, "FREEZE", key), send(host, "FREEZE", key)]);
  expect(both.map(({ message }) => message).sort()).toEqual([
    expect.stringMatching(/^HLX0204W.*has been frozen.*FREZ01XM refused: FRZ/),
    expect.stringContaining("is in FRZ status"),
  ]);
  const reason = { ...key, revertReason01: "Too soon" };
  expect((await send(host, "REVERT", reason, "NO")).returnCode).toBe("08");
  expect(await stored("packageStatus")).toEqual(["8"]);
  expect((await send(host, "REVERT", reason)).returnCode).toBe("00");
  expect([await stored("packageStatus"), await stored("revertReasons")]).toEqual([["6"], ["Too soon", "by WSER58"]]);
});

test("an exit that calls its own service stops four deep, even in a pool with one place", async () => {
  const { host } = await hostWith(
    { PCRE00XM: `const { message } = await ${create}; return { proceed: false, longMsg: message };` },
    "addressSpace: { workers: 1, maxRunning: 1 }",
  );
  for (const { message } of await Promise.all([1, 2, 3].map(() => send(host, "CREATE", minimal)))) {
    expect(message).toMatch(/^(HLX0201E - PCRE00XM refused: ){4}HLX0205E - Exits are nested 4 deep/);
  }
  expect(await names(host)).toEqual([]);
});

test("all that one call causes shares one allowance of 100 functions", async () => {
  const { host } = await hostWith({
    PCRE01XM: `await Promise.all(Array.from({ length: 10 }, () => ${create}));`,
  });
  expect((await send(host, "CREATE", minimal)).returnCode).toBe("00");
  expect(await names(host)).toHaveLength(1 + 100);
});

test("a nested exit is stopped when the call that caused it ends, and its service does nothing", async () => {
  const { host, dir } = await hostOn({
    "hllx.yaml": `exits: { PCRE0101: { module: outer.ts, limits: { wallMs: 2000 } }, PCRE00XM: inner.ts }
zmf: { site: site.yaml }
limits: { cpuMs: 30000, wallMs: 30000 }`,
    "site.yaml": site,
    "outer.ts": exit(`await ${create};`),
    "inner.ts": exit("for (;;);"),
  });
  expect((await host.call("PCRE0101")).failure.code).toBe("WALL_LIMIT");
  await vi.waitFor(() => expect(readFileSync(join(dir, "trace/HLLXMSG"), "utf8")).toContain("CALLER_ENDED"), 10_000);
  expect(await names(host)).toEqual([]);
});

test("closing the host lets a create that is under way run its exits", async () => {
  const { host } = await hostWith({ PCRE00XM: "", PCRE01XM: "" });
  const [reply] = await Promise.all([send(host, "CREATE", minimal), host.close()]);
  expect(reply.returnCode).toBe("00");
});
