import { expect, test } from "vitest";
import { YamlFile } from "../../../src/common/yaml-file.ts";
import { siteOf } from "../../../src/services/zmf/site.ts";
import { globalParameters } from "../../../src/services/zmf/tables/parms.ts";

const read = (text, options) => siteOf(new YamlFile(text, "site.yaml", "BAD_CONFIG", { compact: true }), options);
const warningsOf = (list, row) => read(`${list} LIST:\n  - { ${row} }`).warnings;

test.each([
  ["PARMS GBL", "allocRetryCount: 65536", 'allocRetryCount should be a whole number from 0 to 65,535, not "65536".'],
  ["PARMS GBL", "inactiveTimeLimit: 0", "from 1 to 999,999"],
  ["PARMS GBL", "packageAgingPeriod: 0", "from 1 to 32,000"],
  ["PARMS APL", "applName: A, stageLibAgingPeriod: 32001", "from 1 to 32,000"],
  ["PARMS APL", "applName: A, componentAgingPeriod: 1e3", 'not "1e3"'],
  ["PARMS GBL", "resourceClassOwner: X", "resourceClassOwner is given without resourceClassName."],
  ["PARMS GBL", "releaseManDsPattern: HRAL", "without rloHighLevelNode."],
  ["PARMS GBL", "resourceClassName: CMN, resourceClassLength: 4", 'resourceClassName CMN makes it "3"'],
  ["PARMS GBL", "cmnVersion: 8203, modLevel: 02", 'modLevel is 02, but cmnVersion 8203 makes it "03"'],
  ["LIBTYPE GBL", "libType: S, likeType: 5", "targetLoadLibtype is required when likeType is 5."],
  ["LIBTYPE GBL", "libType: S, isApsLibType: yes, apsEntity: E", "apsDevLib is required when isApsLibType is Y."],
  ["LIBTYPE APL", "applName: A, libType: S, isImsLibType: Y", "imsEntity is required when isImsLibType is Y."],
  ["LIBTYPE APL", "applName: A, libType: S, isDb2LibType: Y", "A subtype is required"],
  ["SITE GBL", "siteName: A, gregorianPegDate: 20240301, julianPegDate: 2024060", 'makes it "2024061"'],
  ["SITE GBL", "siteName: A, julianPegDate: 2023366", 'should be a date, yyyyddd, not "2023366"'],
])("%s with %s gets one warning, at its line", (list, row, warning) => {
  const warnings = warningsOf(list, row);
  expect(warnings).toEqual([expect.stringContaining(warning)]);
  expect(warnings[0]).toMatch(/^site\.yaml:2: /);
});

test.each([
  ["PARMS GBL", "allocRetryCount: 0, allocRetryWait: 65535, packageAgingPeriod: 000001, stageLibAgingPeriod: 32000"],
  ["PARMS GBL", "resourceClassName: CMN, resourceClassLength: 0003, cmnVersion: 8203, version: 8, release: 2"],
  ["LIBTYPE GBL", "libType: S, isApsLibType: N, likeType: 5, targetLoadLibtype: L, isDb2LibType: Y, dbrmSubType: Y"],
  ["SITE GBL", "siteName: A, gregorianPegDate: 2024-12-31, julianPegDate: 2024366"],
])("%s with %s gets none", (list, row) => {
  expect(warningsOf(list, row)).toEqual([]);
});

test("rows that break the same rule share a warning, which is no error for the test kit", () => {
  const rows = ["A, likeType: 1", "B, likeType: 5", "C, likeType: 5"].map((row) => `  - { libType: ${row} }\n`);
  expect(read(`LIBTYPE GBL LIST:\n${rows.join("")}`, { strict: true }).warnings).toEqual([
    "site.yaml:3: targetLoadLibtype is required when likeType is 5. This is the first of 2 such rows in LIBTYPE GBL LIST.",
  ]);
});

test("12.0 is 12 in numbers, codes and dates, and stays as typed in text", () => {
  const site = read(`
version: 1.0
PARMS GBL LIST: { packageAgingPeriod: 30.0, auditLevel: 4.0, globalNoticeModDate: 20270115.0, licensedLine1: 8.0 }
calendar: [{ day: 2027/1/5, maximumInstallCount: 3.0 }]`);
  expect(site.rows(globalParameters).all).toEqual([
    { packageAgingPeriod: "30", auditLevel: "4", globalNoticeModDate: "20270115", licensedLine1: "8.0" },
  ]);
  expect([...site.sections.calendar]).toEqual([[" 20270105", 3]]);
});
