import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { openCatalog } from "../../../../src/services/datasets/catalog/index.ts";
import { recordsAt } from "../../../../src/services/zmf/packages/libraries.ts";
import { PackageStore } from "../../../../src/services/zmf/packages/store.ts";
import { readSite } from "../../../../src/services/zmf/site.ts";
import { exit, hostOn } from "../../../support/project.ts";
import { send } from "./functions.ts";
import { projectOn } from "./project.ts";

const [one, two, three] = ["ACTP000001", "ACTP000002", "ACTP000003"];
const src = (name, more = "") => `{ componentName: ${name}, componentType: SRC, ${more} }`;
const site = (first = src("A"), more = "") => `
promotionLevels:
  - { applName: ACTP, promotionSiteName: HOME, promotionName: UNIT, promotionLevel: 10 }
  - { applName: ACTP, promotionSiteName: HOME, promotionName: QA, promotionLevel: 20 }
  - { applName: ACTP, promotionSiteName: AWAY, promotionName: FAR, promotionLevel: 10 }
packages:
  - { package: ${one}, packageStatus: APR, siteInfo: [{ siteName: HOME }], components: [${first}], ${more} }
  - { package: ${two}, packageStatus: APR, components: [${src("NEW")}, ${src("A")}] }
  - { package: ${three}, packageStatus: APR, components: [${src("A")}] }
datasets:
  BASE.SRC:
    baseline: { applName: ACTP, libType: SRC }
    members: { A: { text: base a, dateCreated: 20200101, version: 7 }, B: base b, C: base c }
  CMN.ACTP.#000001.SRC: { members: { A: one a, B: one b } }
  CMN.ACTP.#000002.SRC: { members: { A: two a, NEW: two new } }
  CMN.ACTP.#000003.SRC: { members: { A: two a } }
`;
const unit = "CMN.PROMO.ACTP.HOME.L10.SRC";

function catalogAt(dir, stateDir) {
  const options = { dir, stateDir, site: join(dir, "site.yaml"), codePage: "1047" };
  const catalog = openCatalog(options, readSite(options.site, options));
  onTestFinished(() => catalog.close());
  return catalog;
}

function open(...parts) {
  const { dir, store, call } = projectOn(site(...parts));
  const catalog = catalogAt(dir, dir);
  const text = (name, member) => recordsAt(catalog, { name, member })?.join();
  const run = async (verb, name, tags = {}) =>
    (await call(`PACKAGE SERVICE ${verb}`, { package: name, ...tags })).message;
  return {
    store,
    catalog,
    text,
    run,
    backout: (name) => run("BACKOUT", name, { backoutReason01: "It abends" }),
    baseline: () => catalog.members("BASE.SRC").map(({ name }) => `${name}=${text("BASE.SRC", name)}`),
  };
}

test("a promotion moves components up a site's levels, and a demotion takes them out", async () => {
  const { run, text, store } = open(`${src("A")}, ${src("B")}`);
  const componentNameAndType = [{ componentName: "B", componentType: "SRC" }];
  expect(await run("PROMOTE", one, { promotionName: "UNIT" })).toBe(
    "CMN3281I - 2 components of ACTP000001 promoted to UNIT (level 10 at HOME).",
  );
  await run("PROMOTE", one, { promotionLevel: "20", componentNameAndType });
  const qa = "CMN.PROMO.ACTP.HOME.L20.SRC";
  expect([text(unit, "A"), text(unit, "B"), text(qa, "B")]).toEqual(["one a", undefined, "one b"]);
  expect(await run("PROMOTE", one, { promotionName: "UNIT" })).toContain("B.SRC is at level 20 of HOME");
  expect(await run("DEMOTE", one, { promotionName: "UNIT", componentNameAndType })).toContain("B.SRC is not promoted");
  await run("DEMOTE", one, { promotionName: "QA" });
  expect(store.get(one)).toMatchObject({ lastPromotionName: "UNIT", lastPromoter: "WSER58" });
  expect(await run("DEMOTE", one)).toContain("1 component of ACTP000001 demoted from UNIT");
  expect([text(unit, "A"), text(qa, "B"), store.get(one).lastPromotionName]).toEqual([undefined, undefined, undefined]);
  expect(store.get(one).promotionHistory.map(({ action, scope }) => action + scope)).toEqual(["PF", "PS", "DF", "DF"]);
});

test("another package's copy is replaced only on request, and a refusal leaves nothing", async () => {
  const { run, text, store } = open();
  await run("PROMOTE", one, { promotionName: "UNIT" });
  const before = store.withComponents(store.get(two));
  expect(await run("PROMOTE", two, { promotionName: "UNIT" })).toMatch(/^HLX0312E .* holds A.SRC of ACTP000001/);
  expect([text(unit, "NEW"), store.withComponents(store.get(two))]).toEqual([undefined, before]);
  await run("PROMOTE", two, { promotionName: "UNIT", overlayTargetComponents: "Y" });
  expect(await run("DEMOTE", one, { promotionName: "UNIT" })).toContain("HLX0313E");
  expect([text(unit, "A"), store.get(one).lastPromotionName]).toEqual(["two a", undefined]);
});

test("each mistake in a request is named", async () => {
  const { run } = open(src("A", "componentStatus: 2"));
  const componentNameAndType = [{ componentName: "Z", componentType: "SRC" }];
  for (const [tags, cause] of [
    [{ promotionLevel: "10" }, "Name one promotion level: UNIT (level 10 at HOME), FAR (level 10 at AWAY)."],
    [{ promotionName: "QA", promotionLevel: "10" }, "ACTP has no such promotion level. It has UNIT"],
    [{ promotionName: "QA" }, "A.SRC is not active"],
    [{ promotionName: "QA", componentNameAndType }, "has no staged component Z.SRC"],
  ]) {
    expect(await run("PROMOTE", one, tags)).toContain(cause);
  }
  await run("INSTALL", two);
  expect(await run("BACKOUT", two)).toContain("backoutReason01 is required");
  expect(await run("BACKOUT", two, { backoutReason01: "x", siteName: "MOON" })).toContain("MOON is not one of");
});

test("installs add levels, and backouts remove them in reverse order only", async () => {
  const { run, backout, baseline, catalog, store, text } = open();
  const place = { name: "BASE.SRC", member: "A" };
  const [members, original] = [baseline(), catalog.read(place)];
  await run("PROMOTE", one, { promotionName: "UNIT" });
  for (const name of [one, two, three]) await run("INSTALL", name);
  const levels = [0, 1, 2, 3].map((level) => catalog.readLevel(place, level).records.join());
  expect(levels).toEqual(["two a", "two a", "one a", "base a"]);
  expect([text(unit, "A"), store.get(one).packageStatus]).toEqual([undefined, "3"]);
  for (const name of [one, two]) expect(await backout(name)).toContain("BASE.SRC(A) has changed since the install");
  expect(catalog.readLevel(place, 0).oldest).toBe(3);
  for (const name of [three, two, one]) expect(await backout(name)).toContain("HLX0321I");
  expect([baseline(), catalog.readLevel(place, 0)]).toEqual([members, { ...original, oldest: 0 }]);
  expect(store.get(one)).toMatchObject({ packageStatus: "2", backoutReasons: ["It abends"] });
});

test("an install scratches and renames, and its backout restores both", async () => {
  const requests = [src("B"), src("C", "utilType: S"), src("A", "utilType: R, newComponent: C")];
  const { run, backout, baseline } = open(requests.join());
  await run("INSTALL", one);
  expect(baseline()).toEqual(["B=one b", "C=base a"]);
  await backout(one);
  expect(baseline()).toEqual(["A=base a", "B=base b", "C=base c"]);
});

test("an install that is refused halfway changes no baseline", async () => {
  const { run, baseline, store, catalog } = open(
    `${src("C", "utilType: S")}, ${src("A", "utilType: R, newComponent: B")}`,
  );
  expect(await run("INSTALL", one)).toBe("HLX0314E - A.SRC cannot be renamed, because BASE.SRC(B) exists.");
  expect(baseline()).toEqual(["A=base a", "B=base b", "C=base c"]);
  expect([store.get(one).packageStatus, catalog.find("BASE.SRC.DELTA")]).toEqual(["1", undefined]);
});

test("a temporary package is installed beside the baseline", async () => {
  const { run, backout, text, store } = open(src("A"), "packageType: 2");
  await run("INSTALL", one);
  expect([store.get(one).packageStatus, text("BASE.SRC", "A")]).toEqual(["9", "base a"]);
  expect(await backout(one)).toContain("HLX0321I");
});

test("what the exits change takes effect", async () => {
  const tailoring = `data.variables.append({ name: "SITE", value: data.siteName });`;
  const bodies = {
    PRDM00XP: `const order = data.jobCards.head?.text;
      if (order === "refuse") return { proceed: false, shortMsg: "No" };
      if (order) Object.assign(data, JSON.parse(order));`,
    PRDM00XD: `data.promotionName = "QA";`,
    FTLR00BP: tailoring,
    FTLR00BA: tailoring,
    RVRT00XB: `data.revertReasons.append({ text: "From the exit" });`,
  };
  const points = Object.keys(bodies);
  const { host, dir } = await hostOn({
    "hllx.yaml": `exits: { ${points.map((point) => `${point}: ${point}.ts`)} }\nzmf: { site: site.yaml }`,
    "site.yaml": site(),
    ...Object.fromEntries(points.map((point) => [`${point}.ts`, exit(bodies[point], point.slice(0, 4))])),
  });
  const run = async (verb, name, tags = {}) => (await send(host, verb, { package: name, ...tags })).message;
  const promote = (name, change) => run("PROMOTE", name, { promotionName: "UNIT", jobCards01: JSON.stringify(change) });
  expect(await run("PROMOTE", one, { jobCard01: "refuse" })).toBe("HLX0201E - PRDM00XP refused: No");
  expect(await promote(one, { siteName: "AWAY" })).toContain("to FAR");
  expect(await promote(one, { promotionLevel: "20" })).toContain("to QA");
  expect(await promote(two, { promotionName: "QA", overlayComponents: "Y" })).toContain("to QA");
  expect(await run("DEMOTE", two, { promotionName: "UNIT" })).toContain("demoted from QA");
  await run("INSTALL", one);
  await run("BACKOUT", one);
  const store = new PackageStore(join(dir, ".hllx"));
  onTestFinished(() => store.close());
  expect(store.get(one)).toMatchObject({
    promotionHistory: ["AWAY", "HOME"].map((value) => ({ variables: [{ name: "SITE", value }] })),
    installJobs: [{ variables: [{ name: "SITE", value: "HOME" }] }],
    backoutReasons: ["From the exit"],
  });
});

test.each([
  ["approvers", "{ applName: A, approverEntity: X }", "Approver X of A is listed twice"],
  [
    "promotionLevels",
    "{ applName: A, promotionSiteName: S, promotionName: U, promotionLevel: 1 }",
    "Level 1 at S of A",
  ],
])("a repeated row of %s is named with its line", (section, row, cause) => {
  expect(() => projectOn(`${section}:\n  - ${row}\n  - ${row}`)).toThrow(new RegExp(`site.yaml:3.*${cause}`));
});
