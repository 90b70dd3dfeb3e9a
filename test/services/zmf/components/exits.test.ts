import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { openHost } from "../../../../src/host/host.ts";
import { functions } from "../../../../src/services/zmf/functions/index.ts";
import { exit, writeFiles } from "../../../support/project.ts";
import { inPackage, site } from "./site.ts";

const options = {
  language: "PLI",
  buildProc: "CMNPLI",
  compileOptions: "LIST",
  linkOptions: "RENT",
  useDb2PreCompileOption: "Y",
  lockComponent: "Y",
  changeDesc: "By the exit",
  userOption0301: "ABC",
};
const refuseTax = `if (userid === "REFUSED" && data.component === "TAX") return { proceed: false };`;
const bodies = {
  CKOT01CL: `
    if (userid === "OLDER") Object.assign(data, { sourceLevel: "-1", lockComponent: "Y" });
    if (userid === "PROMO") {
      Object.assign(data, { checkoutFrom: "P", sourceLevel: "10", promotionSiteName: "HOME" });
      data.personalLibrary = "PROMO.WORK";
    }`,
  CKOT00XM: refuseTax,
  BULD00XC: `if (userid === "CHANGED") Object.assign(data, ${JSON.stringify(options)}, { sourceLibrary: "MY.OTHER", userOption01: "" });`,
  BULD00XD: refuseTax,
  SCRN00XM: `${refuseTax} if (data.requestType === "R") data.newComponent = data.component + "2";`,
  PUPD00XM: `await zmf.call("CMPONENT SERVICE CHECKIN", { package: "ACTP000002", componentType: "SRC", targetComponent: "NEW", sourceLib: "MY.LIB" });`,
};

let dir, host;
beforeAll(async () => {
  dir = mkdtempSync(join(tmpdir(), "hllx-"));
  const points = Object.keys(bodies);
  writeFiles(dir, {
    "hllx.yaml": `version: 2
exits: { ${points.map((point) => `${point}: ${point}.ts`)} }
zmf: { site: site.yaml }
security:
  $CHGMAN: { STAGERS: { update: [LEAD] } }
  DATASET: { MY.FILE: { read: [LEAD] } }`,
    "site.yaml": site.replace("stageLimitLevel: 3", "stageLimitLevel: 2, stageEntity: STAGERS"),
    ...Object.fromEntries(points.map((point) => [`${point}.ts`, exit(bodies[point], point.slice(0, 4))])),
  });
  host = await openHost({ dir });
});
afterAll(async () => {
  await host.close();
  rmSync(dir, { recursive: true });
});

function run(verb, tags, userid = "ANN") {
  const definition = functions.find(({ command }) => command.join(" ") === `component ${verb}`);
  return host.runFunction(definition, { ...inPackage, ...tags }, { userid, origin: "SPF" });
}
const first = async (verb, tags) => (await run(verb, tags)).reply.results[0];
const pointsOf = ({ steps }) => steps.map(({ result, input }) => `${result.point} ${input.component}`);

test("each component of a checkout has its own exits, and one refusal stores none of them", async () => {
  const tags = { package: "RULE000001", component: ["PAY", "TAX"] };
  expect((await run("checkout", tags, "REFUSED")).outcome).toBe("refused");
  expect(await first("list", { package: "RULE000001" })).toBeUndefined();
  const done = await run("checkout", tags);
  expect(pointsOf(done)).toEqual([
    ...["CKOT01CK PAY", "CKOT01CL PAY", "CKOT00XM PAY", "CKOT01CK TAX", "CKOT01CL TAX", "CKOT00XM TAX"],
    ...["CKOT01XM PAY", "CKOT01XM TAX"],
  ]);
  expect(done.steps[0].input).toMatchObject({
    checkoutFrom: "B",
    components: [{ component: "PAY" }, { component: "TAX" }],
  });
  expect((await run("delete", tags, "REFUSED")).outcome).toBe("refused");
  const deleted = await run("delete", { ...tags, component: "PAY" });
  expect(pointsOf(deleted)).toEqual(["CKOT01DL PAY", "BULD00XD PAY", "BULD01XD PAY"]);
});

test("a checkout takes its source, its target and the lock from an exit", async () => {
  await run("checkout", { component: "PAY" }, "OLDER");
  expect((await first("browse", { component: "PAY" })).line).toEqual(["old"]);
  expect(await first("list", { component: "PAY" })).toMatchObject({ lockComponent: "Y", chkOutLevel: "1" });
  const other = { package: "ACTP000002", component: "PAY" };
  await run("checkout", other, "PROMO");
  await run("checkin", other);
  expect((await first("browse", other)).line).toEqual(["promoted"]);
  expect(await first("list", other)).toMatchObject({ sourceLib: "PROMO.WORK" });
});

test("a check-in takes its library and its options from the exit before it", async () => {
  const done = await run("checkin", { component: "NEW", sourceLib: "MY.LIB", userOption01: "Y" }, "CHANGED");
  expect(pointsOf(done)).toEqual(["BULD00XC NEW", "BULD01XC NEW"]);
  expect((await first("browse", { component: "NEW" })).line).toEqual(["other"]);
  const row = await first("list", { component: "NEW" });
  expect(row).toMatchObject(options);
  expect(row).not.toHaveProperty("userOption01");
});

test("scratch and rename call the same exits, which may refuse or choose the new name", async () => {
  expect((await run("scratch", { oldComponent: "TAX" }, "REFUSED")).outcome).toBe("refused");
  expect(await first("list", { component: "TAX" })).toBeUndefined();
  const done = await run("rename", { oldComponent: "TAX", newComponent: "LEVY" });
  expect(pointsOf(done)).toEqual(["SCRN0101 TAX", "SCRN0002 TAX", "SCRN00XM TAX", "SCRN01XM TAX"]);
  expect(await first("list", { component: "TAX" })).toMatchObject({ utilType: "R", newComponent: "TAX2" });
});

test("a check-in needs the entity, the user's access to the data set, and an exit's grant", async () => {
  const message = async (tags, userid) => (await run("checkin", { component: "SEQ", ...tags }, userid)).reply.message;
  const restricted = { package: "NONE000001", component: "NEW", sourceLib: "MY.LIB" };
  expect(await message(restricted, "ANN")).toContain("stageLimitLevel 2");
  expect(await message(restricted, "LEAD")).toContain("has been checked in");
  expect(await message({ sourceLib: "MY.FILE" }, "ANN")).toContain("ANN has no READ access to MY.FILE");
  expect(await message({ sourceLib: "MY.FILE" }, "LEAD")).toContain("has been checked in");
  const { failure } = await host.call("PUPD00XM", {}, { userid: "ANN" });
  expect(failure.message).toContain("read MY.LIB(NEW)");
});
