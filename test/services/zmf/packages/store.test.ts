import { execFile } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { projectOn } from "./project.ts";

const fresh = (applName, more = {}) => ({ applName, packageStatus: "6", ...more });

/** Seeds are taken in when a service first needs the packages. */
async function seeded(...lines) {
  const project = projectOn("");
  const edit = async (...rows) => {
    project.edit(`packages: [${rows.join(", ")}]`);
    await project.call("CALENDAR SERVICE LIST", {});
  };
  await edit(...lines);
  return { ...project, edit };
}

test("numbers count up for each application, after the site file's packages", async () => {
  const { store } = await seeded("{ package: ACTP000041 }");
  const names = ["ACTP", "GL", "ACTP", "GL"].map((name) => store.create(fresh(name)).package);
  expect(names).toEqual(["ACTP000042", "GL  000001", "ACTP000043", "GL  000002"]);
  expect(store.create(fresh("GL"), 999_999).packageId).toBe("999999");
  expect(() => store.create(fresh("GL"))).toThrow("HLX0301E - Application GL has used all its package numbers.");
});

test("processes that create at the same time never share a number", async () => {
  const { dir, store } = projectOn("");
  const module = new URL("../../../../src/services/zmf/packages/store.ts", import.meta.url).href;
  const script = `const store = new (await import(${JSON.stringify(module)})).PackageStore(process.argv[1]);
    for (let i = 0; i < 40; i++) store.create({ applName: "ACTP", packageStatus: "6" });`;
  await Promise.all([1, 2, 3].map(() => promisify(execFile)(process.execPath, ["-e", script, dir])));
  expect(store.select().map(({ packageId }) => Number(packageId))).toEqual(
    Array.from({ length: 120 }, (_, i) => i + 1),
  );
}, 30_000);

test("a transaction that fails leaves no package, number or booking behind", () => {
  const { store } = projectOn("");
  const work = () => {
    store.create(fresh("ACTP", { siteInfo: [{ siteName: "A", installDate: "20300101" }] }));
    throw new Error("refused");
  };
  expect(() => store.transaction(work)).toThrow("refused");
  expect([store.select(), store.nextNumber("ACTP"), store.bookings("20300101", "20300101")]).toEqual([[], 1, []]);
});

test("only * and ? are special in a filter", () => {
  const { store } = projectOn("");
  for (const workChangeRequest of ["[A]1", "A1", "a1", "%1"]) store.create(fresh("ACTP", { workChangeRequest }));
  const found = (workChangeRequest) => store.select({ workChangeRequest }).map((item) => item.workChangeRequest);
  expect(["[A]*", "A?", "%*", "' OR 1 --"].map(found)).toEqual([["[A]1"], ["A1"], ["%1"], []]);
});

test("an edit of the site file shows, beside what services have changed", async () => {
  const a = "{ componentName: A, componentType: SRC }";
  const b = (version) => `{ componentName: B, componentType: SRC, version: ${version} }`;
  const { store, edit, logged } = await seeded(`{ package: ACTP000001, creator: X, components: [${a}, ${b(1)}] }`);
  const stored = store.withComponents(store.get("ACTP000001"));
  store.saveWhole({ ...stored, packageStatus: "8", components: stored.components.slice(1) });
  await edit(`{ package: ACTP000001, packageTitle: New, components: [${a}, ${b(2)}] }`);
  const components = [{ componentName: "B", version: "2" }];
  expect(store.withComponents(store.get("ACTP000001"))).toMatchObject({
    packageTitle: "New",
    packageStatus: "8",
    components,
  });
  expect([store.select({ creator: "X" }), logged]).toEqual([[], []]);
});

test("where an edit and a service disagree, the stored value stays and the log says so", async () => {
  const { store, edit, logged } = await seeded("{ package: ACTP000001 }");
  store.save({ ...store.get("ACTP000001"), packageStatus: "8" });
  store.create(fresh("ACTP", { packageTitle: "Created" }));
  await edit("{ package: ACTP000001, packageStatus: BAS }", "{ package: ACTP000002, packageTitle: Typed }");
  expect(store.select()).toMatchObject([{ packageStatus: "8" }, { packageTitle: "Created" }]);
  expect(logged).toEqual([
    "ACTP000001: a service has changed packageStatus, so the site file's edit of it is not used.",
    "ACTP000002 was created by a service, so the site file's ACTP000002 is not used.",
  ]);
});

test("a package taken out of the site file goes with its bookings, unless a service changed it", async () => {
  const booked = "{ package: ACTP000001, siteInfo: { siteName: A, installDate: 20300101 } }";
  const { store, edit } = await seeded(booked, "{ package: ACTP000002 }");
  expect(store.bookings("20300101", "20300101")).toHaveLength(1);
  store.save({ ...store.get("ACTP000002"), packageStatus: "8" });
  await edit();
  expect(store.select()).toMatchObject([{ package: "ACTP000002" }]);
  expect(store.bookings("20300101", "20300101")).toEqual([]);
});

test.each([
  ["packages:\n  - { package: ACTP1 }", /site.yaml:2.*package should be an application/],
  ["packages:\n  - { packageTitle: T }", /site.yaml:2.*package is required/],
  ["packages:\n  - package: ACTP000001\n  - package: ACTP000001", /site.yaml:3.*ACTP000001 is listed twice/],
  ["packages:\n  - package: ACTP000001\n    creater: X", /site.yaml:3.*Did you mean creator/],
  ["packages:\n  - package: ACTP000001\n    packageStatus: NEW", /site.yaml:3.*one of APR/],
  ["releases:\n  - release: R1", /site.yaml:2.*areas is required/],
  ["releases:\n  - release: R1\n    areas: [{ releaseArea: A }, { releaseArea: A }]", /site.yaml:3.*A is listed twice/],
  ["calendar:\n  - { day: 20270230, maximumInstallCount: 1 }", /site.yaml:2.*20270230 is not in the calendar/],
  ["calendar:\n  - { maximumInstallCount: 1000 }", /site.yaml:2.*0 to 999, or UNL/],
  ["calendar:\n  - maximumInstallCount: 1\n  - maximumInstallCount: 2", /site.yaml:3.*already has a limit/],
])("the mistake in %j is named with its line", (site, message) => {
  expect(() => projectOn(site)).toThrow(message);
});

test("a function that uses no library works although the catalogue cannot be opened", async () => {
  const { dir, call } = projectOn("PARMS APL LIST: { applName: ACTP }\npackages: [{ package: ACTP000001 }]");
  writeFileSync(join(dir, "catalog.db"), "This is not a database, and is long enough to be read as one.");
  expect(await call("PACKAGE SERVICE FREEZE", { package: "ACTP000001" })).toMatchObject({ returnCode: "00" });
});
