import { expect, test } from "vitest";
import { zmfOn } from "./support.ts";

const list = (scope, request = {}, { zmf, caller } = zmfOn()) => zmf.call(`DB2ADMIN ${scope} LIST`, request, caller);

const flags = { logicalSubSysBindFailFlag: "Y", recycleStoredProcs: "Y", keepTriggerSequence: "Y" };
const patterns = { bindOwnerInsert: "PROD", packageTargetPattern: "???7", bindQualifierTargetPattern: "?????T" };
const logicals = [
  { db2SubSystemId: "C105", db2LogicalName: "PROD", db2SiteName: "SERT8", ...patterns, ...flags },
  { db2SubSystemId: "C105", db2LogicalName: "PROM810", db2SiteName: "SERT8", ...flags },
];
const libraries = ["AUT.DBR", "AUT.DBB", "AQA.DBR", "AQA.DBB"].map((end) => ({
  applName: "CISQ",
  db2LogicalName: "PROM810",
  db2Lib: `CMNTP.SERT8.PROM.CISQ.C001${end}`,
  db2LibType: "B",
}));
const physicals = [
  ["C101", "//USER35A JOB ,ACCOUNT INFORMATION", "//*"],
  ["C105", "//SERT8 JOB (AMW,000),'C105',MSGCLASS=Y,", "// TIME=(,10),USER=USER24,NOTIFY=USER24"],
].map(([db2SubSystemId, first, second]) => ({
  db2SubSystemId,
  db2SiteName: "SERT8",
  db2SystemLoadLib: "SYS2.DB2810.SDSNLOAD",
  db2ProdBindJobCards: [first, second, "//*", "//*"],
  db2ProdBindJobCard01: first,
  db2ProdBindJobCard02: second,
  db2ProdBindJobCard03: "//*",
  db2ProdBindJobCard04: "//*",
}));

test.each([
  ["APL_ACTV", { applName: "CISQ" }, "LIST", libraries],
  ["APL_LOGL", { applName: "CISQ" }, "LIST", logicals.map((row) => ({ applName: "CISQ", ...row }))],
  ["GBL_PHYS", {}, "DB2 Admin", physicals],
  ["GBL_LOGL", {}, "DB2 Admin", logicals],
])("%s gives the manual's example values, in its order", async (scope, request, what, rows) => {
  const { results, message } = await list(scope, request);
  expect(results.map(Object.entries)).toEqual(rows.map(Object.entries));
  expect(message).toBe(`CMN8700I - ${what} service completed`);
});

test.each([
  ["APL_ACTV", { applName: "CISQ", db2LogicalName: "PROM*" }, 4],
  ["APL_ACTV", { applName: "CISQ", db2LogicalName: "PROD" }, 0],
  ["APL_ACTV", { applName: "GENL" }, 0],
  ["APL_LOGL", { applName: "CISQ", db2LogicalName: "PROD", db2SiteName: "*" }, 1],
  ["APL_LOGL", { applName: "CISQ", db2SubSystemId: "C101" }, 0],
  ["GBL_PHYS", { db2SubSystemId: "C101" }, 1],
  ["GBL_PHYS", { db2SubsystemID: "C105" }, 1],
  ["GBL_PHYS", { db2SiteName: "SERT9" }, 0],
  ["GBL_LOGL", { db2SubsystemID: "C1*", db2LogicalName: "PROM810" }, 1],
])("%s with %j finds %i", async (scope, request, count) => {
  const { results, reasonCode } = await list(scope, request);
  expect([results.length, reasonCode]).toEqual([count, count > 0 ? "8700" : "6504"]);
});

test.each(["APL_ACTV", "APL_LOGL"])("%s needs an application", async (scope) => {
  expect(await list(scope)).toMatchObject({ returnCode: "08", message: "HLX0002E - applName is required." });
});

test("a site file may use the tables' spelling, and the reply has that of the examples", async () => {
  const site = zmfOn("DB2ADMIN GBL_PHYS LIST: [{ db2SubsystemID: DB2P }]");
  expect((await list("GBL_PHYS", {}, site)).results).toEqual([{ db2SubSystemId: "DB2P" }]);
});
