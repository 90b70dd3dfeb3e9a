import { expect, onTestFinished, test } from "vitest";
import { zmfOn } from "../support.ts";
import { site } from "./functions.ts";

const packages = `packages:
  - { package: ACTP000001, packageTitle: 100% of Invoices, creator: ANN, workChangeRequest: WR1, dateCreated: 20200105 }
  - { package: ACTP000002, packageStatus: FRZ, creator: BOB, packageType: 3, siteInfo: [{ siteName: AWAY }] }
  - { package: STRC000001, creator: ANN, requestorDept: FIN, dateCreated: 20200301 }
  - { package: STRC000002, auditReturnCode: 12 }
  - { package: STRC000003, auditReturnCode: "08" }
  - { package: STRC000004, packageStatus: BAS }
  - package: ZOOM000001
    creator: CY
    workChangeRequest: WR22
    requestorPhone: 555-0100
    formNumber: "010"
    schedulerType: 2
    lastPromotionLevel: 20
    userVarLen801: PAY
    siteInfo: [{ siteName: B, installDate: 20270201 }, { siteName: A, installDate: 20270115, fromInstallTime: "083000" }]
    components: [{ componentName: PAY1, componentType: SRC }]
  - package: ZOOM000002
    packageStatus: INS
    dateFrozen: 20200101
    datePromoted: 20200102
    dateApproved: 20200103
    dateInstalled: 20200104
    dateBaselined: 20200105
    siteInfo: [{ siteName: A, installDate: 20270115 }]
    components: [{ componentName: TAX1, componentType: CPY }]`;

function open() {
  const { zmf, caller } = zmfOn(site + packages);
  onTestFinished(() => zmf.close());
  const call = (name, tags) => zmf.call(`PACKAGE ${name}`, tags, caller);
  return { call, find: async (tags) => (await call("GENERAL SEARCH", tags)).results.map((row) => row.package) };
}

test("search narrows by each filter, and widens by lists and by flags of one kind", async () => {
  const { call, find } = open();
  for (const [tags, names] of [
    [{ package: "ACTP*" }, "ACTP000001 ACTP000002"],
    [{ package: "STRC000004; ????000001;ACTP000001;" }, "ACTP000001 STRC000001 STRC000004 ZOOM000001"],
    [{ packageTitle: "% of inv" }, "ACTP000001"],
    [{ workChangeRequest: "WR?" }, "ACTP000001"],
    [{ creator: "ANN", package: "S*" }, "STRC000001"],
    [{ creator: "BOB;CY" }, "ACTP000002 ZOOM000001"],
    [{ workChangeRequest: "WR1; WR2*", creator: "BOB;CY", package: "A*;Z*" }, "ZOOM000001"],
    [{ component: "PAY?;TAX1" }, "ZOOM000001 ZOOM000002"],
    [{ component: "PAY?;TAX1", package: "*2" }, "ZOOM000002"],
    [{ componentType: "CPY" }, "ZOOM000002"],
    [{ applName: "ZO*", lastPromotionLevel: "00" }, "ZOOM000002"],
    [{ lastPromotionLevel: "20" }, "ZOOM000001"],
    [{ requestorPhone: "555*" }, "ZOOM000001"],
    [{ formNumber: "010" }, "ZOOM000001"],
    [{ searchFromDateInstalled: "20270115", searchToDateInstalled: "20270115" }, "ZOOM000001"],
    [{ searchFromDateInstalled: "20990101" }, ""],
    ...["Frozen", "Promoted", "Approved", "Installed", "Baselined"].flatMap((event, day) => [
      [{ [`searchToDate${event}`]: `2020010${day + 1}` }, "ZOOM000002"],
      [{ [`searchFromDate${event}`]: `2020010${day + 2}`, package: "ZOOM000002" }, ""],
    ]),
    [{ requestorDept: "F*" }, "STRC000001"],
    [{ siteName: "AWAY" }, "ACTP000002"],
    [{ searchFromDateCreated: "20200106" }, "STRC000001"],
    [{ searchToDateCreated: "20200105" }, "ACTP000001"],
    [{ searchForFrozenStatus: "Y", searchForBaselineStatus: "Y", searchForOpenedStatus: "N" }, "ACTP000002 STRC000004"],
    [{ searchForFrozenStatus: "Y", searchForBaselineStatus: "Y", searchForPlannedPermPackage: "Y" }, "STRC000004"],
  ]) {
    expect((await find(tags)).join(" ")).toBe(names);
  }
  expect((await call("GENERAL SEARCH", {})).message).toBe("CMN8600I - The Package search list is complete.");
  expect(await call("GENERAL SEARCH", { package: "NONE*" })).toMatchObject({ returnCode: "08", reasonCode: "6504" });
});

test("an unknown filter is refused, unless it is empty", async () => {
  const { call, find } = open();
  expect(await call("GENERAL SEARCH", { creater: "ANN" })).toMatchObject({
    returnCode: "08",
    message: expect.stringMatching(/^HLX0330E - creater is not a known tag. Did you mean creator\?/),
    results: [],
  });
  expect(await find({ creator: "BOB", someFilter: " " })).toEqual(["ACTP000002"]);
});

test("a row has the tags of a real reply, and user fields have a service of their own", async () => {
  const { call } = open();
  const [row] = (await call("GENERAL SEARCH", { package: "ZOOM000001" })).results;
  expect(row).toMatchObject({ dateInstalled: "20270115", timeInstalled: "0830", lastPromotionLevel: "20" });
  const flags = Object.keys(row).filter((tag) => /^is[A-Z]/.test(tag));
  expect(flags).toHaveLength(18);
  expect(flags.filter((tag) => row[tag] !== "N")).toEqual(["isManualSchedulerUsed"]);
  expect(row).not.toHaveProperty("userVarLen801");
  expect((await call("USR_RECS LIST", { package: "ZOOM000001" })).results).toEqual([
    { package: "ZOOM000001", applName: "ZOOM", packageId: "000001", userVarLen801: "PAY" },
  ]);
});

test("freeze takes DEV to FRZ once the audit suffices, and revert takes it back", async () => {
  const { call, find } = open();
  const freeze = async (name, tags) => (await call("SERVICE FREEZE", { package: name, ...tags })).message;
  const revert = async (name, tags) => (await call("SERVICE REVERT", { package: name, ...tags })).message;
  const frozen = () => find({ package: "STRC*", searchForFrozenStatus: "Y" });
  expect(await freeze("STRC000001")).toBe("CMN3025A - Package must be audited when audit level is greater than 0.");
  expect(await freeze("STRC000002")).toContain("audit level 3 accepts at most 8");
  expect(await freeze("STRC000009")).toContain("does not exist");
  expect(await freeze("STRC000003", { validatePackageOnly: "Y" })).toContain("can be frozen");
  expect(await frozen()).toEqual([]);
  expect(await freeze("STRC000003")).toContain("has been frozen");
  expect(await freeze("STRC000003")).toContain("is in FRZ status");
  expect(await revert("STRC000003")).toContain("revertReason01 is required");
  expect(await revert("STRC000004", { revertReason01: "No" })).toContain("is in BAS status");
  expect(await frozen()).toEqual(["STRC000003"]);
  expect(await revert("STRC000003", { revertReason01: "Too soon" })).toContain("has been reverted");
  expect(await frozen()).toEqual([]);
});
