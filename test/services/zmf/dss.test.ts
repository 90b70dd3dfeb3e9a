import { join } from "node:path";
import { expect, test } from "vitest";
import { folder, root } from "../../support/project.ts";
import { open } from "../datasets/catalog/support.ts";

const demo = () => open(folder(), join(root, "samples/site.yaml"));
const site = (text = "") => open(folder({ "site.yaml": text }));
const library = {
  ...{ mvsLib: "A.LIB", dataOrg: "PDS", dirBlocks: 45, recordFormat: "FB", recordLength: 80, blockSize: 27920 },
  ...{ spaceType: "Trk", primarySpace: 2, secondarySpace: 5 },
};
const expansion = {
  baseLib: "WSER99.BASE0.SRC",
  deltaLib: "WSER99.BASE1.SRC",
  targetLib: "WSER99.TEMP.PDS",
  component: "ACPSJW2",
};

test("the demo site gives the manual's BASESTAT reply, and nothing for a level that it lacks", async () => {
  const { dss } = demo();
  const request = { applName: "ACTP", libType: "SRC", version: "001", component: "ACPSRC1A" };
  expect(await dss("BASESTAT", request)).toEqual({
    results: [
      {
        createDate: "20120407",
        dateLastModified: "20130427",
        timeLastModified: "173204",
        maxVersion: "001",
        user: "USER99",
      },
    ],
    ...{ message: "CMN8700I - Baseline stat service completed", returnCode: "00", reasonCode: "8700" },
  });
  expect(await dss("BASESTAT", { ...request, version: 2 })).toMatchObject({ reasonCode: "6504" });
  expect((await dss("DSS ISPFILE INFO", {})).results).toMatchObject([{ unitName: "SYSDA", spaceType: "Cyl" }]);
});

test("the manual's EXPAND request writes level 2 to the target library", async () => {
  const { dss, catalog } = demo();
  expect(await dss("EXPAND", { ...expansion, version: "002" })).toMatchObject({
    results: [],
    message: "CMN8700I - Expand service completed",
  });
  expect(catalog.read({ name: "WSER99.TEMP.PDS", member: "ACPSJW2" }).records).toEqual([
    "       01  TERMS-IN-DAYS PIC 99 VALUE 60.",
  ]);
  expect((await dss("EXPAND", { ...expansion, version: 3 })).message).toMatch(/^HLX0109E .* its oldest is 2/);
});

test("INFO computes space as a 3390 uses it: two blocks of 27,920 bytes or 45 directory blocks to a track", async () => {
  const { dss, catalog } = site();
  await dss("ALLOCATE", library);
  const info = async () => (await dss("INFO", { mvsLib: "A.LIB" })).results[0];
  expect(await info()).toMatchObject({
    tracks: "2",
    usedTracks: "1",
    percentUsed: "50",
    createDate: "20260302",
    createTime: "003000",
  });
  catalog.write({ name: "A.LIB", member: "BIG" }, Array(349 * 5).fill("X"), "ME");
  expect(await info()).toMatchObject({
    tracks: "7",
    usedTracks: "4",
    extent: "5",
    memberCount: "1",
    usedDirBlocks: "1",
  });
  expect((await dss("DELETE", { mvsLib: "A.LIB" })).reasonCode).toBe("0106");
  await dss("MBRDEL", { mvsLib: "A.LIB", component: "BIG" });
  expect(await info()).toMatchObject({ usedTracks: "1", memberCount: "0" });
  expect((await dss("DELETE", { mvsLib: "A.LIB", volume: "OTHER" })).reasonCode).toBe("0102");
  expect((await dss("DELETE", { mvsLib: "A.LIB" })).returnCode).toBe("00");
  expect(await info()).toBeUndefined();
});

test.each([
  [{ dirBlocks: "" }, "HLX0002E - dirBlocks is required"],
  [{ blockSize: 100 }, "should be a multiple of recordLength 80"],
  [{ primarySpace: "many" }, "primarySpace should be a whole number"],
  [{ mvsLib: "a.lib" }, "is not a data set name"],
  [{ mvsLib: "OLD" }, "OLD already exists"],
])("ALLOCATE refuses %j", async (change, cause) => {
  const reply = await site("datasets: { OLD: {} }").dss("ALLOCATE", { ...library, ...change });
  expect(reply).toMatchObject({ returnCode: "08", message: expect.stringContaining(cause) });
});

test("LIST gives members in EBCDIC order, filtered, with the tags of their kind of directory entry", async () => {
  const { dss, catalog } = site(`datasets:
  A.LIB: { members: { A1: abc, AB: { load: { amode: 31 } }, "#X": "", $X: "" } }
  A.FLAT: { text: x }
  A.GONE: { dataOrg: MIG }`);
  const list = async (request) => (await dss("LIST", { mvsLib: "A.LIB", ...request })).results;
  expect(await list({ listComponentOnly: "Y" })).toEqual(["$X", "#X", "AB", "A1"].map((component) => ({ component })));
  // The start of what `echo abc | sha256sum` prints.
  expect(await list({ component: "?1", returnHashToken: "Y" })).toEqual([
    { component: "A1", hashToken: "EDEAAFF3F1774AD2", typeOfDirectory: "3" },
  ]);
  expect(await list({ component: "AB" })).toEqual([{ component: "AB", amode: "31", typeOfDirectory: "2" }]);
  for (const records of [["a"], ["a", "b", "c"]]) catalog.write({ name: "A.LIB", member: "NEW" }, records, "ME");
  expect(await list({ component: "N*" })).toMatchObject([
    {
      typeOfDirectory: "1",
      version: "01",
      modLevel: "01",
      initialSize: "1",
      currentSize: "3",
      modificationSize: "2",
      lastUpdater: "ME",
    },
  ]);
  expect(await list({ typeOfDataset: "SEQ" })).toEqual([]);
  expect(await list({ mvsLib: "A.FLAT", typeOfDataset: "SEQ" })).toEqual([{ component: "FLAT", typeOfDirectory: "3" }]);
  expect((await dss("LIST", { mvsLib: "A.GONE" })).message).toContain("is migrated");
  expect((await dss("INFO", { mvsLib: "A.GONE" })).results).toEqual([]);
  expect((await dss("INFO", { mvsLib: "A.GONE", processMigratedDatasets: "Y" })).results).toMatchObject([
    { dataOrg: "MIG" },
  ]);
});
