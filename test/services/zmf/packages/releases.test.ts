import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { root } from "../../../support/project.ts";
import { projectOn } from "./project.ts";

const demo = () => projectOn(readFileSync(join(root, "samples/site.yaml"), "utf8"));
const pairs = (row) => Object.entries(row).flat(2).join(" ");

test("the demo gives the manual's reply to RLSMAPPL PROMOTE LIST", async () => {
  const { results, message } = await demo().call("RLSMAPPL PROMOTE LIST", { release: "S4711010" });
  const flags =
    "areaBlockedRequired N areaCheckoffApprovedRequired N areaDemoteRequiredOnGet N areaCheckinApprovedRequired N";
  expect(results.map(pairs)).toEqual([
    `release S4711010 releaseArea ACCTPAY applName ACTP promotionSiteName SERT4P1 promotionName S4P1UT promotionLevel 10 ${flags}`,
    `release S4711010 releaseArea FINANCE applName ACTP promotionSiteName SERT4P2 promotionName S4P2AT promotionLevel 30 ${flags}`,
  ]);
  expect(message).toBe("CMR8700I - Area Promotion service completed");
});

test("each request tag of RLSMAPPL PROMOTE LIST narrows it, and release is required", async () => {
  const { call } = demo();
  const areas = async (filter) =>
    (await call("RLSMAPPL PROMOTE LIST", { release: "S4711010", ...filter })).results.map((row) => row.releaseArea);
  const filters = { promotionLevel: "30", promotionName: "*AT", promotionSiteName: "SERT4P2", releaseArea: "FINANCE" };
  for (const [tag, value] of Object.entries(filters)) expect(await areas({ [tag]: value })).toEqual(["FINANCE"]);
  expect([await areas({ applName: "GENL" }), await areas({ release: "OTHER" })]).toEqual([[], []]);
  expect((await call("RLSMAPPL PROMOTE LIST", {})).message).toBe("HLX0002E - release is required.");
});

test("the demo gives the manual's reply to RLSMAPPL SERVICE LIST", async () => {
  const { results, message } = await demo().call("RLSMAPPL SERVICE LIST", { release: "S4711010" });
  expect(results.map(pairs)).toEqual([
    "release S4711010 applName ACTP applDesc ACTP Accounts Payable (Base ZMF) applDateJoined 20111005 " +
      "applTimeJoined 173838 isApplInstalled N isApplBackedOut N allApplsRelated N allReleaseApplsRelated N " +
      "allBaselinesShared N isApplLibsDefined Y isApplSyslibsDefined Y isApplPromotionDefined Y " +
      "relatedApplCount 00001 relatedApplName COMM",
  ]);
  expect(message).toBe("CMR8700I - Release Application service completed");
});

test("an application with no promotion rows and no related applications says so", async () => {
  const { call } = projectOn("RLSMAPPL SERVICE LIST: [{ release: R1, applName: A }, { release: R1, applName: B }]");
  expect((await call("RLSMAPPL SERVICE LIST", { release: "R1", applName: "B" })).results).toEqual([
    { release: "R1", applName: "B", isApplPromotionDefined: "N", relatedApplCount: "00000" },
  ]);
});

test("the demo gives the manual's reply to RLSMRLSE DETAIL TEST", async () => {
  const empty = { packageStatus: "DEV", reasonCode: "E", reasonForFailure: "Empty Package" };
  const where = { release: "S4711010", releaseArea: "FINANCE" };
  expect(await demo().call("RLSMRLSE DETAIL TEST", { release: "S4711010" })).toEqual({
    results: ["ACTP000094", "ACTP000095"].map((name) => ({ ...where, package: name, ...empty })),
    message: "CMR1506I - Release S4711010/FINANCE and package components do not match.",
    returnCode: "00",
    reasonCode: "1506",
  });
});

const src = (name, version, more = "") =>
  `{ componentName: ${name}, componentType: SRC, version: ${version}, ${more} }`;
const details = "userid: BOB, recordType: S, sourceComponentName: MAIN, sourceComponentType: CPY";
const site = `
packages:
  - { package: ACTP000001, release: R1 }
  - { package: ACTP000002, release: R1, components: [${src("GOOD", 1)}, ${src("LATE", 1)}, ${src("NEWER", 2)}] }
  - { package: GENL000003, release: R1, components: [${src("SHARED", 1, details)}], packageStatus: FRZ }
  - { package: GENL000004, release: R1, components: [${src("GOOD", 1)}, ${src("SHARED", 2)}] }
  - { package: GENL000005, release: R1, packageStatus: DEL }
  - { package: GENL000006, release: R1, packageLevel: 2 }
  - { package: GENL000007, release: R2, components: [${src("GOOD", 9)}] }
releases:
  - release: R1
    areas:
      - { releaseArea: FIRST, components: [${src("LATE", 1)}] }
      - releaseArea: LAST
        components: [${src("GOOD", 1)}, ${src("NEWER", 1)}, ${src("SHARED", 2, "package: GENL000004, userid: ANN")}]
  - { release: R2, areas: { releaseArea: ONLY, components: [${src("GOOD", 9)}] } }
`;
const cards = { jobCard01: "//J JOB", jobCard02: "//*", jobCard03: "//*", jobCard04: "//*" };
const all = ["1 E", "2 N LATE", "2 V NEWER", "3 M SHARED", "4 M GOOD"];
const testOf = ({ call }, more = {}) => call("RLSMRLSE DETAIL TEST", { release: "R1", ...more });
const findings = async (project, more?) =>
  (await testOf(project, more)).results.map((row) =>
    `${row.package.at(-1)} ${row.reasonCode} ${row.componentName ?? ""}`.trim(),
  );

test("the four kinds of finding come from the release's packages and its final area", async () => {
  const project = projectOn(site);
  expect(await findings(project)).toEqual(all);
  expect(pairs((await testOf(project)).results[3])).toBe(
    "release R1 releaseArea LAST package GENL000003 packageStatus FRZ reasonCode M reasonForFailure In Multiple " +
      "Packages componentName SHARED componentType SRC componentUserid BOB originatingPackage GENL000004 " +
      "originatingUserid ANN recordType S sourceComponentName MAIN sourceComponentType CPY",
  );
});

test("a release with no findings succeeds, and an unknown one is refused", async () => {
  const project = projectOn(site);
  const message = "HLX0300I - Release R2/ONLY and package components match.";
  expect(await testOf(project, { release: "R2" })).toMatchObject({ results: [], returnCode: "00", message });
  expect(await testOf(project, { release: "R*" })).toMatchObject({ returnCode: "08", reasonCode: "0302" });
});

test.each([
  [["cleanupEmptyPackage"], ["2 N LATE", "2 V NEWER", "3 M SHARED", "4 M GOOD"]],
  [["cleanupNotCheckedInComponent"], ["1 E", "2 V NEWER", "3 M SHARED", "4 M GOOD"]],
  [["cleanupComponentFromDiffPkg"], ["1 E", "2 N LATE", "2 V NEWER", "3 E", "4 M GOOD"]],
  [
    ["cleanupComponentFromDiffPkg", "cleanupEmptyPackage"],
    ["2 N LATE", "2 V NEWER", "4 M GOOD"],
  ],
])("%j reports what it found, and leaves %j for good", async (tags, left) => {
  const project = projectOn(site);
  expect(await findings(project, { ...cards, ...Object.fromEntries(tags.map((tag) => [tag, "Y"])) })).toEqual(all);
  project.edit(site.replace("ACTP000001,", "ACTP000001, packageTitle: Edited,"));
  expect(await findings(project)).toEqual(left);
  expect(project.store.select()).toHaveLength(7);
});

test("a cleanup accepts blank job cards after the first", async () => {
  const project = projectOn(site);
  expect(await findings(project, { ...cards, jobCard03: " ", jobCard04: "", cleanupEmptyPackage: "Y" })).toEqual(all);
  expect(await findings(project)).not.toEqual(all);
});

test("a cleanup without its job cards changes nothing", async () => {
  const project = projectOn(site);
  const { message } = await testOf(project, { ...cards, jobCard01: " ", cleanupEmptyPackage: "Y" });
  expect(message).toBe("HLX0002E - jobCard01 is required when cleanupEmptyPackage is Y. Give the JOB statement in it.");
  expect(await findings(project, { cleanupEmptyPackage: "N" })).toEqual(all);
});

test("a cleanup that reaches an application closed to the user changes nothing at all", async () => {
  const project = projectOn(site, { security: { $CHGMAN: { GENL: { read: ["*"], update: [] } } } });
  const { message } = await testOf(project, { ...cards, cleanupEmptyPackage: "Y", cleanupComponentFromDiffPkg: "Y" });
  expect(message).toContain("no UPDATE access to application GENL");
  expect(await findings(project)).toEqual(all);
});
