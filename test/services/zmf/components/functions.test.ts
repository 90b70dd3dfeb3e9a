import { expect, onTestFinished, test } from "vitest";
import { zmfOn } from "../support.ts";
import { inPackage, site } from "./site.ts";

function open() {
  const { zmf, caller } = zmfOn(site);
  onTestFinished(() => zmf.close());
  const call = (name, tags, userid = "WSER58") => zmf.call(name, tags, { ...caller, userid });
  const send = (verb, tags, userid?) => call(`CMPONENT SERVICE ${verb}`, { ...inPackage, ...tags }, userid);
  const rows = async (scope, tags?) =>
    (await call(`CMPONENT ${scope} LIST`, { package: "ACTP000001", ...tags })).results;
  return {
    call,
    send,
    rows,
    list: (tags?) => rows("PKG_COMP", tags),
    done: async (verb, tags, userid?) => expect(await send(verb, tags, userid)).toMatchObject({ returnCode: "00" }),
    lines: async (component, tags?) => (await send("BROWSE", { component, ...tags })).results[0]?.line,
  };
}

test("a checkout copies a baseline level or a promoted copy, and remembers the baseline's token", async () => {
  const { call, done, lines, list } = open();
  await done("CHECKOUT", { component: ["PAY", "TAX"], listCount: 2 });
  expect(await lines("PAY")).toEqual(["new", "", "end"]);
  const base = await call("DSS SERVICE LIST", { mvsLib: "ACTP.BASE.SRC", component: "PAY", returnHashToken: "Y" });
  const checkedOutHashToken = base.results[0].hashToken;
  expect(await list()).toMatchObject([
    { component: "PAY", componentStatus: "2", recordType: "A", size: "3", updater: "WSER58", checkedOutHashToken },
    { component: "TAX", chkOutFromBaseLib: "Y", chkOutToStageLib: "Y" },
  ]);
  const again = { component: "PAY", overlayTargetComponents: "Y" };
  await done("CHECKOUT", { ...again, basePromoLibLevel: "-1" });
  expect(await lines("PAY")).toEqual(["old"]);
  await done("CHECKOUT", { ...again, chkOutSourceLocation: "P", promotionSiteName: "HOME", basePromoLibLevel: 10 });
  expect(await lines("PAY")).toEqual(["promoted"]);
  expect(await list({ component: "PAY" })).toMatchObject([{ checkedOutHashToken, chkOutFromBaseLib: "N" }]);
});

test("a check-in takes a member, a sequential file, another package's copy, or a personal library", async () => {
  const { done, lines, list } = open();
  await done("CHECKIN", { targetComponent: "NEW", sourceLib: "MY.LIB", language: "ASM", userOption01: "Y" });
  await done("CHECKIN", { targetComponent: "REC", componentType: "CPY", sourceLib: "MY.FILE" });
  expect(await lines("REC", { componentType: "CPY" })).toEqual(["sequential"]);
  await done("CHECKIN", { targetComponent: "NEW", chkInSourceLocation: "E" });
  expect(await list()).toMatchObject([
    { component: "NEW", componentStatus: "6", sourceLib: "MY.LIB", language: "ASM", userOption01: "Y" },
    { component: "REC", componentStatus: "0" },
  ]);
  await done("CHECKIN", { package: "ACTP000002", targetComponent: "NEW", sourcePackage: "ACTP000001" });
  expect(await lines("NEW", { package: "ACTP000002" })).toEqual(["fresh"]);
  await done("CHECKOUT", { component: "TAX", personalLibrary: "MY.WORK" });
  expect(await lines("TAX")).toBeUndefined();
  await done("CHECKIN", { targetComponent: "TAX" });
  expect(await lines("TAX")).toEqual(["tax"]);
});

test("a change to a component discards the package's audit", async () => {
  const { call, done } = open();
  const audit = async () =>
    (await call("PACKAGE GENERAL SEARCH", { package: "ACTP000001" })).results[0].auditReturnCode;
  expect(await audit()).toBe("00");
  await done("SCRATCH", { oldComponent: "PAY" });
  expect(await audit()).toBeUndefined();
});

test("each refusal names its cause, and leaves no component and no library", async () => {
  const { call, send, list } = open();
  const mine = { targetComponent: "PAY", sourceLib: "MY.LIB" };
  for (const [verb, tags, cause] of [
    ["CHECKOUT", { component: ["PAY", "NOPE"] }, "NOPE.SRC is not in the baseline library ACTP.BASE.SRC"],
    ["CHECKOUT", { component: "pay" }, '"pay" is not a member name'],
    ["CHECKOUT", { component: "PAY", componentType: "SRX" }, "Did you mean SRC?"],
    ["CHECKOUT", { component: "PAY", listCount: 2 }, "listCount is 2, but the request names 1"],
    ["CHECKOUT", { component: Array(1001).fill("PAY") }, "the limit is 1,000"],
    ["CHECKOUT", { component: "PAY", basePromoLibLevel: 2 }, "has no level 2"],
    ["CHECKOUT", { component: "PAY", basePromoLibLevel: "x" }, "should be a number"],
    ["CHECKOUT", { component: "PAY", chkOutSourceLocation: "P" }, "promotionSiteName and basePromoLibLevel"],
    ["CHECKOUT", { component: "PAY", chkOutTargetLocation: "P" }, "needs a personalLibrary"],
    ["CHECKOUT", { component: "PAY", personalLibrary: "MY.LIB" }, "MY.LIB(PAY) has other content"],
    ["CHECKOUT", { component: "PAY", personalLibrary: "RULE.BASE.SRC" }, "belongs to a baseline"],
    ["CHECKOUT", { component: "PAY", package: "ACTP000003" }, "Unfreeze PAY.SRC"],
    ["CHECKOUT", { component: "PAY", package: "RULE000001", personalLibrary: "MY.WORK" }, "to a personal library"],
    ["CHECKIN", { targetComponent: ["NEW", "PAY"], sourceLib: "MY.WIDE" }, "the record has 81 characters"],
    ["CHECKIN", { targetComponent: "NEW" }, "sourceLib is required"],
    ["CHECKIN", { ...mine, sourceLib: "my lib" }, "is not a data set name"],
    ["CHECKIN", { ...mine, sourceLib: "MY.OTHER" }, "MY.OTHER has no member PAY"],
    ["CHECKIN", { ...mine, sourceStorageMeans: "H" }, "has no zFS"],
    ["CHECKIN", { ...mine, sourcePackage: "ACTP000099" }, "ACTP000099 does not exist"],
    ["CHECKIN", { ...mine, package: "RULE000001" }, "without a checkout (chkOutRule 3)"],
    ["CHECKIN", { ...mine, package: "NONE000001" }, "stageLimitLevel 3"],
    ["DELETE", { targetComponent: "PAY" }, "PAY.SRC is not in ACTP000001"],
    ["DELETE", { package: "ACTP000004", targetComponent: "REC", componentType: "CPY" }, "Demote it first"],
    ["SCRATCH", { oldComponent: "NEW" }, "NEW.SRC is not in the baseline"],
    ["SCRATCH", { oldComponent: "PAY", package: "ACTP000004" }, "Delete it from the package first"],
    ["RENAME", { oldComponent: "PAY" }, "newComponent is required"],
    ["RENAME", { oldComponent: "PAY", newComponent: "TAX" }, "TAX.SRC is already in the baseline"],
  ]) {
    expect(await send(verb, tags)).toMatchObject({ returnCode: "08", message: expect.stringContaining(cause) });
  }
  expect(await list()).toEqual([]);
  expect((await call("DSS SERVICE INFO", { mvsLib: "CMN.ACTP.#000001.SRC" })).results).toEqual([]);
});

test("a lock, staged content and the application's rules protect work in progress", async () => {
  const { done, send } = open();
  const cause = async (verb, tags, userid?) => (await send(verb, tags, userid)).message;
  const mine = { component: "PAY", sourceLib: "MY.LIB" };
  await done("CHECKOUT", { component: "PAY", lockComponent: "Y" });
  await done("CHECKIN", mine);
  expect(await cause("CHECKIN", mine, "OTHER")).toContain("locked by WSER58");
  expect(await cause("DELETE", { component: "PAY" }, "OTHER")).toContain("locked by WSER58");
  expect(await cause("CHECKOUT", { component: "PAY" })).toContain("Set overlayTargetComponents to Y");
  await done("CHECKIN", { ...mine, lockComponent: "N" });
  await done("DELETE", { component: "PAY" }, "OTHER");

  await done("CHECKOUT", { package: "RULE000001", component: "PAY" });
  expect(await cause("CHECKOUT", { package: "RULE000002", component: "PAY" })).toContain("is in RULE000001");
  await done("CHECKIN", { ...mine, package: "RULE000001" });
  expect(await cause("CHECKIN", { ...mine, package: "RULE000001" })).toContain("allowStageOverlay N");
});

test("a delete removes the content, what was built from it, or a request", async () => {
  const { call, done, send, list, rows } = open();
  await done("CHECKOUT", { component: "PAY" });
  expect(await send("DELETE", { targetComponent: "PAY" })).toMatchObject({ returnCode: "00", reasonCode: "8270" });
  expect((await call("DSS SERVICE LIST", { mvsLib: "CMN.ACTP.#000001.SRC" })).reasonCode).toBe("6504");
  expect(await send("BROWSE", { component: "PAY" })).toMatchObject({ returnCode: "04", reasonCode: "0000" });
  await done("DELETE", { package: "ACTP000004", targetComponent: "PAY" });
  expect(await rows("PKG_LOD", { package: "ACTP000004" })).toEqual([]);

  await done("RENAME", { oldComponent: "PAY", newComponent: "WAGE" });
  expect((await send("RENAME", { oldComponent: "TAX", newComponent: "WAGE" })).message).toContain("already in ACTP");
  expect((await send("CHECKOUT", { component: "PAY" })).message).toContain("a request to rename PAY.SRC");
  await done("DELETE", { targetComponent: "PAY" });
  expect(await list()).toEqual([]);
});

test("the lists filter by name, type and status", async () => {
  const { call, rows } = open();
  const names = async (scope, tags?) =>
    (await rows(scope, { package: "ACTP000004", ...tags })).map(
      (row) => `${row.targetComponent}.${row.targetComponentType ?? row.componentType}`,
    );
  expect(await names("PKG_COMP")).toEqual(["PAY.SRC", "TAX.SRC", "REC.CPY"]);
  expect(await names("PKG_COMP", { component: "?A*", componentType: "S*" })).toEqual(["PAY.SRC", "TAX.SRC"]);
  expect(await names("PKG_COMP", { filterIncompleteStatus: "Y" })).toEqual(["TAX.SRC"]);
  expect(await names("PKG_COMP", { filterIncompleteStatus: "N" })).toEqual(["PAY.SRC", "REC.CPY"]);
  expect(await names("PKG_LOD", { component: "PAY", componentType: "SRC" })).toEqual(["PAY.LOD"]);
  expect(await names("PKG_LIST", { sourceComponent: "PAY" })).toEqual(["PAY.SRC", "PAY.LOD"]);
  const empty = await call("CMPONENT PKG_COMP LIST", { package: "ACTP000002" });
  expect(empty).toMatchObject({ returnCode: "08", reasonCode: "6504" });
});
