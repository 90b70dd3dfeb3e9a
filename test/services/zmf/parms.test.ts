import { expect, test } from "vitest";
import { zmfOn } from "./support.ts";

test.each([
  ["ACTP", ["ACTP"]],
  ["ACTP    ", ["ACTP"]],
  ["ACTP*", ["ACTP"]],
  ["C*", ["CISQ", "COMM"]],
  ["?E?L", ["GENL"]],
  ["", ["ACTP", "CISQ", "COMM", "GENL"]],
])("applName %j lists %j", async (applName, names) => {
  const { results, ...status } = await zmfOn().list({ applName });
  expect(results.map((row) => row.applName)).toEqual(names);
  expect(status).toEqual({ returnCode: "00", reasonCode: "8700", message: "CMN8700I - LIST service completed" });
});

test("a name in lower case finds nothing", async () => {
  expect(await zmfOn().list({ applName: "actp" })).toEqual({
    results: [],
    returnCode: "08",
    reasonCode: "6504",
    message: "CMN6504I - No information found for this request.",
  });
});

test("an application inherits the global parameters that it has tags for and does not set", async () => {
  const { list } = zmfOn(`
PARMS GBL LIST: { auditLevel: 3, forceDept: N, siteName: HOME, enableDisplayOrderXmlReport: Y }
PARMS APL LIST: [{ applName: "001", forceDept: Y, nextPackageNumber: 000123 }]`);
  expect(Object.entries((await list({})).results[0])).toEqual([
    ["applName", "001"],
    ["apsRule", "1"],
    ["auditLevel", "3"],
    ["enableDisplayXmlReport", "Y"],
    ["forceDept", "Y"],
    ["nextPackageNumber", "000123"],
  ]);
});

test("a security entity is reported only under rule 2", async () => {
  const { list } = zmfOn(
    "PARMS APL LIST: [{ applName: A, chkOutRule: 2, chkOutEntity: CK, stageLimitLevel: 1, stageEntity: ST }]",
  );
  expect((await list({ includeInResult: ["chkOutEntity", "stageEntity"] })).results).toEqual([{ chkOutEntity: "CK" }]);
});

test("the short form gives only the name and the description", async () => {
  expect((await zmfOn().list({ applName: "ACTP", parms: "S" })).results).toEqual([
    { applName: "ACTP", applDesc: "ACTP Accounts Payable (Base ZMF)" },
  ]);
});

test("a site with no global parameters reports the defaults", async () => {
  const { zmf, caller } = zmfOn("");
  expect((await zmf.call("PARMS GBL LIST", {}, caller)).results).toEqual([{ apsRule: "1", db2SubSystemId: "dsn" }]);
});

test.each([
  [{ applName: "ACTPX" }, "HLX0003E - applName has 5 characters; the limit is 4."],
  [{ parms: "s" }, 'HLX0004E - parms should be S, not "s".'],
  [{ applName: ["A", "B"] }, "HLX0005E - applName is given more than once, but does not repeat."],
  [{ applName: { a: "b" } }, "HLX0005E - applName should be text."],
  ["ACTP", "HLX0005E - The request should hold tags and their values."],
])("the request %j is refused with its cause", async (request, message) => {
  expect(await zmfOn().list(request)).toMatchObject({ returnCode: "08", message, results: [] });
});

test("unknown tags are skipped with a suggestion", async () => {
  const { list, warnings } = zmfOn();
  expect((await list({ aplName: "ACTP", includeInResult: ["applName", "aplDesc"] })).results).toHaveLength(4);
  expect(warnings).toEqual([expect.stringContaining("mean applName?"), expect.stringContaining("mean applDesc?")]);
});
