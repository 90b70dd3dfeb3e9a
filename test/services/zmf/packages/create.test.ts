import { execFile } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { folder, root } from "../../../support/project.ts";
import { zmfOn } from "../support.ts";
import { day, inDays, minimal, site } from "./functions.ts";

function open() {
  const { zmf, caller } = zmfOn(site);
  onTestFinished(() => zmf.close());
  return {
    create: (tags) => zmf.call("PACKAGE SERVICE CREATE", { ...minimal, ...tags }, caller),
    stored: async () => (await zmf.call("PACKAGE GENERAL SEARCH", {}, caller)).results,
    next: (siteName) => zmf.nextInstallDay(siteName, caller),
  };
}

test("a name is the application padded to 4, then 6 digits counted up for each application", async () => {
  const { create, stored } = open();
  expect(await create({})).toEqual({
    returnCode: "00",
    reasonCode: "2100",
    message: "CMN2100I - ACTP000001 change package has been created.",
    results: [{ package: "ACTP000001", applName: "ACTP", packageId: "000001", packageTitle: "A change" }],
  });
  await create({ applName: "GL" });
  await create({ packageLevel: "2", siteInfo: [] });
  expect(await stored()).toMatchObject([
    {
      package: "ACTP000001",
      packageStatus: "6",
      creator: "WSER58",
      schedulerType: "2",
      siteInfo: [{ siteName: "HOME" }],
    },
    { package: "ACTP000002", packageStatus: "A" },
    { package: "GL  000123" },
  ]);
});

test("each of the application's rules refuses by name, and stores nothing", async () => {
  const { create, stored } = open();
  const strict = { applName: "STRC", workChangeRequest: "WR1", requestorDept: "FIN" };
  const at = (installDate, siteName = "HOME") => ({ siteInfo: [{ siteName, installDate }] });
  for (const [tags, cause] of [
    [{ applName: "ACPT" }, "ACPT is not defined. Did you mean ACTP?"],
    [{ applName: "AC*" }, "AC* is not defined"],
    [{ applName: "LOCK" }, "LOCK is locked"],
    [{ packageTitle: "" }, "packageTitle is required"],
    [{ ...strict, workChangeRequest: "" }, "workChangeRequest is required"],
    [{ ...strict, requestorDept: "" }, "requestorDept is required"],
    [{ ...strict, packageType: "2", tempChangeDuration: "5" }, "does not allow temporary"],
    [{ packageType: "2" }, "tempChangeDuration is required"],
    [{ packageType: "2", tempChangeDuration: "000" }, "from 1 to 999"],
    [{ packageType: "3" }, "reasonCode is required"],
    [{ packageType: "3", reasonCode: "1" }, "reasonCode 1 is not defined. Choose from 001."],
    [{ schedulerType: "3" }, "does not allow schedulerType 3"],
    [{ affectedAppls: [{ applName: "NONE" }] }, "NONE is not defined"],
    [{ packageLevel: "4", complexSuperPackage: "ACTP000009" }, "not an open complex or super package"],
    [{ siteInfo: [] }, "siteInfo is required"],
    [at(day, "MARS"), "MARS is not a site of application ACTP"],
    [{ ...strict, ...at(day, "AWAY") }, "AWAY is not a site of application STRC"],
    [{ siteInfo: [{ installDate: day }, { siteName: "HOME", installDate: day }] }, "names HOME twice"],
    [at(""), "installDate is required for HOME"],
    [at(inDays(-1)), "is past"],
    [at(inDays(370)), "beyond the calendar"],
    [at(inDays(20)), "HOME is closed"],
  ]) {
    expect(await create(tags)).toMatchObject({ returnCode: "08", message: expect.stringContaining(cause) });
  }
  expect(await stored()).toEqual([]);
  expect((await create(strict)).returnCode).toBe("00");
  expect((await create({ packageType: "4", tempChangeDuration: "030", reasonCode: "001" })).returnCode).toBe("00");
});

test("the next install day skips a day that is full", async () => {
  const { create, next } = open();
  const first = next("AWAY");
  for (let i = 0; i < 5; i++) await create({ siteInfo: [{ siteName: "AWAY", installDate: first }] });
  expect(Number(next("AWAY"))).toBeGreaterThan(Number(first));
});

test("creates from several processes never share a number or overbook a day", async () => {
  const script = `
    import { existsSync, writeFileSync } from "node:fs";
    import { openZmf } from ${JSON.stringify(pathToFileURL(join(root, "src/services/zmf/index.ts")).href)};
    const zmf = openZmf({ dir: ".", site: "site.yaml", stateDir: "." });
    writeFileSync("ready" + process.argv[2], "");
    while (![0, 1, 2].every((n) => existsSync("ready" + n))) await new Promise((go) => setTimeout(go, 2));
    const create = (siteName) => zmf.call("PACKAGE SERVICE CREATE",
      { ...${JSON.stringify(minimal)}, siteInfo: [{ siteName, installDate: "${day}" }] }, { userid: "A", depth: 0 });
    console.log(JSON.stringify(await Promise.all(Array.from({ length: 20 }, (_, i) => create(i % 2 ? "HOME" : "AWAY")))));`;
  const cwd = folder({ "site.yaml": site, "create.mjs": script });
  const run = (n) => promisify(execFile)(process.execPath, ["create.mjs", n], { cwd, timeout: 25_000 });
  const replies = (await Promise.all(["0", "1", "2"].map(run))).flatMap(({ stdout }) => JSON.parse(stdout));
  const numbers = replies.flatMap(({ results }) => results.map(({ packageId }) => Number(packageId)));
  expect(numbers.sort((a, b) => a - b)).toEqual(Array.from({ length: 30 + 5 }, (_, i) => i + 1));
  expect(replies.filter(({ message }) => message.includes("AWAY is full"))).toHaveLength(25);
});
