import { readFileSync } from "node:fs";
import { join } from "node:path";
import { testHost } from "hllx/testing";
import { expect, test } from "vitest";
import { areaNames } from "../../src/areas/layouts.ts";
import { pointsOf } from "../../src/areas/points.ts";
import { pointsCalledBy } from "../../src/services/zmf/functions/function.ts";
import { functions } from "../../src/services/zmf/functions/index.ts";
import { exit, folder, root } from "../support/project.ts";

const sample = join(root, "samples/lifecycle");
const site = readFileSync(join(sample, "site.yaml"), "utf8");

/** The sample site, with an exit of this body at each of these points. */
function projectWith(points, body) {
  const exits = points.map((point) => `${point}: ${point.slice(0, 4)}.ts`);
  return folder({
    "hllx.yaml": `version: 2\nzmf: { site: site.yaml }\nexits: { ${exits.join(", ")} }`,
    "site.yaml": site,
    ...Object.fromEntries(points.map((point) => [`${point.slice(0, 4)}.ts`, exit(body, point.slice(0, 4))])),
  });
}

test("every listed point is called by a function, which declares it", async () => {
  const listed = areaNames.flatMap((area) => pointsOf(area).map(({ name }) => name));
  const dir = projectWith(listed, "");
  const results = [];
  const done = async (pending) => {
    const result = await pending;
    expect(result).toComplete();
    results.push(...(result.functions ?? [result]));
    return result;
  };
  const host = testHost({ dir, site: { releases: [{ release: "R1", areas: [{ releaseArea: "UNIT" }] }] } });
  const source = { component: "ACPSRC1A", componentType: "SRC" };
  const copybook = { targetComponent: "TOTALS", componentType: "CPY", sourceLib: "MY.CPY" };
  await host.datasets.allocate("MY.CPY", { dirBlocks: 1 });
  const { package: name } = await done(
    host.runLife({
      "package create": { release: "R1" },
      component: { source: ["           COPY TOTALS."] },
      until: "component checkin",
    }),
  );
  const run = (step, request) => done(host.run(step, { package: name, ...request }));
  const checkIn = async (line) => {
    await host.datasets.write("MY.CPY(TOTALS)", [line]);
    await run("component checkin", copybook);
  };

  await run("package update", { packageTitle: "Round all totals" });
  await checkIn("       01 TOTAL PIC 9.");
  await run("component build", source);
  await checkIn("       01 TOTAL PIC 99.");
  await run("package audit", { autoResolve: "Y" });
  await run("component relink", { ...source, componentType: "LOD" });
  await run("component delete", { targetComponent: "TOTALS", componentType: "CPY" });
  await run("component build", source);
  await run("package promote", { componentNameAndType: [{ componentName: "ACPSRC1A", componentType: "SRC" }] });
  await run("package demote");
  await run("package promote");
  await run("package demote");
  await run("package checkin");
  await run("package audit");
  await run("package freeze");
  await run("package unfreeze", source);
  await run("package refreeze", source);
  await run("package approve");
  await run("package install");
  await run("package backout", { backoutReason01: "Wrong totals" });
  await run("package revert", { revertReason01: "Wrong totals" });
  await run("component delete", { targetComponent: "ACPSRC1A", componentType: "SRC" });
  await run("component scratch", { oldComponent: "ACPSRC1A", componentType: "SRC" });
  // An all-in-one ZMF has a panel of its own.
  await done(testHost({ dir, site: { "PARMS GBL LIST": [{ cmnEnvironment: "1" }] } }).run("package create"));

  const called = new Set(results.flatMap(({ exits }) => exits.map(({ point }) => point)));
  expect([...called].sort()).toEqual(listed.sort());
  for (const result of results) {
    const definition = functions.find(({ command }) => command.join(" ") === result.function);
    expect(pointsCalledBy(definition)).toEqual(expect.arrayContaining(result.exits.map(({ point }) => point)));
  }
});

test("a life stops at the function that an exit refuses, and a failed matcher says where and why", async () => {
  const host = testHost({ dir: sample });
  const life = await host.runLife({ "package audit": false, "package promote": false });
  expect(life.functions.map((each) => `${each.function} ${each.outcome}`)).toEqual([
    "package create done",
    "component checkout done",
    "component checkin done",
    "component build done",
    "package freeze refused",
  ]);
  expect(() => expect(life).toComplete()).toThrow(/package freeze: refused.*FREZ00XM: refused.*Clean audit needed/s);
  expect(life).not.toRefuse({ shortMsg: "Another reason" });
  expect(life).not.toFail();
  expect(() => expect(life).toProceed()).toThrow("use toComplete");
});

test("a function on seeded packages has its caller, settings, stubs and requests", async () => {
  const body = `if (await vpool.get("GLOBAL", call.settings.gate)) return { proceed: false, shortMsg: userid };`;
  const dir = projectWith(["FREZ00XM", "FREZ01XM"], body);
  const components = [{ componentName: "ACPSRC1A", componentType: "SRC" }];
  const host = testHost({ dir, site: { packages: [{ package: "ACTP000007", components }] } });
  const freeze = () =>
    host.run("package freeze", { package: "ACTP000007" }, { userid: "ANA", settings: { gate: "Shut" } });

  host.stubOnce("vpool.get").returns("Y");
  const refused = await freeze();
  expect(refused).toRefuse({ shortMsg: "ANA" });
  expect(refused).toHaveRequested("vpool.get", "GLOBAL", "Shut");

  host.stub("vpool.get").returns("", "Y");
  const warned = await freeze();
  expect(warned).toMatchObject({ outcome: "done", returnCode: "04", package: "ACTP000007" });
  expect(warned).not.toComplete();
  expect(await freeze()).toMatchObject({ outcome: "rejected", message: expect.stringContaining("FRZ"), exits: [] });
});

test("a life needs no baseline, promotion level or approver, and works on the demo site", async () => {
  const dir = folder({ "hllx.yaml": "exits: {}" });
  const bare = testHost({ dir, site: { "PARMS APL LIST": [{ applName: "PAY" }] } });
  const life = await bare.runLife();
  expect(life).toComplete();
  expect(life).toMatchObject({ package: "PAY 000001", function: "package install" });
  expect(await testHost({ dir: root }).runLife()).toComplete();
});

test("a mistyped function, step or tag is an error of the test", async () => {
  const host = testHost({ dir: sample });
  await expect(host.run("package frezee")).rejects.toThrow("Did you mean package freeze?");
  await expect(host.run("package create", { packageTitel: "A" })).rejects.toThrow("Did you mean packageTitle?");
  await expect(host.runLife({ until: "freeze" })).rejects.toThrow("freeze is not a step of a life.");
});
