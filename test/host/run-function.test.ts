import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { builtInLayouts } from "../../src/areas/layouts.ts";
import { findSlot, scopeOf } from "../../src/areas/names.ts";
import { readPoint } from "../../src/areas/points.ts";
import { openHost } from "../../src/host/host.ts";
import { create } from "../../src/services/zmf/functions/create.ts";
import { freeze } from "../../src/services/zmf/functions/freeze.ts";
import { functions } from "../../src/services/zmf/functions/index.ts";
import { revert } from "../../src/services/zmf/functions/revert.ts";
import { PackageStore } from "../../src/services/zmf/packages/store.ts";
import { minimal, site } from "../services/zmf/packages/functions.ts";
import { httpServer } from "../support/http-server.ts";
import { exit, folder, writeFiles } from "../support/project.ts";

const packages = `
packages:
  - { package: STRC000001, packageType: 3, auditReturnCode: 12 }
  - { package: STRC000002, packageType: 1, auditReturnCode: 12 }
  - { package: STRC000003, packageType: 3 }
  - package: GL  000001
    userVarLen301: ABC
    components: [{ componentName: A, componentType: SRC }]
  - package: GL  000002
    components: [{ componentName: A, componentType: SRC }, { componentName: B, componentType: SRC, componentStatus: 2 }]
`;
const bodies = {
  PCRE0101: `
    if (data.packageTitle === "refuse") return { proceed: false, shortMsg: "No" };
    if (data.packageTitle === "throw") throw new Error("broken");
    if (data.packageTitle === "shorten") data.createMethod = "S";
    data.userVarLen301 = "";
    data.userVarLen401 = "PANL";`,
  RVRT00XM: `for (let line = 2; line <= 11; line++) data.revertReasons.append({ text: "line " + line });`,
};

let dir, host, store;
beforeAll(async () => {
  dir = mkdtempSync(join(tmpdir(), "hllx-"));
  const points = Object.keys(bodies);
  writeFiles(dir, {
    "hllx.yaml": `exits: { ${points.map((point) => `${point}: ${point}.ts`)} }\nzmf: { site: site.yaml }`,
    "site.yaml": site + packages,
    ...Object.fromEntries(points.map((point) => [`${point}.ts`, exit(bodies[point], point.slice(0, 4))])),
  });
  host = await openHost({ dir });
  store = new PackageStore(host.config.stateDir);
});
afterAll(async () => {
  store.close();
  await host.close();
  rmSync(dir, { recursive: true });
});

const run = (definition, request, origin = "SPF") => host.runFunction(definition, request, { userid: "ANN", origin });
const panelsOf = ({ steps }) => steps.flatMap(({ result }) => /^PCRE000(\d)$/.exec(result.point)?.[1] ?? []).join("");

test.each([
  [{ createMethod: "L" }, "123457"],
  [{ createMethod: "0" }, "123457"],
  [{ createMethod: "S" }, "17"],
  [{ createMethod: "D" }, "13457"],
  [{ createMethod: "i" }, "12457"],
  [{ packageTitle: "shorten" }, "17"],
])("create with %j shows panels %s, from a request or from PCRE data", async (tags, panels) => {
  expect(panelsOf(await run(create, { ...minimal, ...tags }))).toBe(panels);
  expect(panelsOf(await host.createPackage({ ...minimal, ...tags }, { userid: "ANN" }))).toBe(panels);
});

test("a panel's exit sets and clears user fields, and origin XML has no panels", async () => {
  const request = { ...minimal, siteInfo: [{ installDate: "next" }], userVarLen301: "OLD" };
  const [typed, sent] = [await run(create, request), await run(create, request, "XML")];
  const [first, second] = [typed, sent].map(({ reply }) => store.get(reply.results[0].package));
  expect([first.userVarLen301, first.userVarLen401]).toEqual([undefined, "PANL"]);
  expect([second.userVarLen301, second.userVarLen401]).toEqual(["OLD", undefined]);
  expect(sent.steps.map(({ result }) => result.point)).toEqual(["PCRE00XM", "PCRE01XM"]);
});

test.each([
  ["refuse", "refused", "PCRE0101"],
  ["throw", "failed", "PCRE0101"],
  ["", "rejected", "PCRE00XM"],
])("the title %j is %s at %s, and nothing is stored", async (packageTitle, outcome, point) => {
  const next = store.nextNumber("ACTP");
  const result = await run(create, { ...minimal, packageTitle });
  expect([result.outcome, result.steps.at(-1).result.point]).toEqual([outcome, point]);
  expect(store.nextNumber("ACTP")).toBe(next);
});

test.each([
  ["an unplanned package that failed its audit", "STRC000001", "HLX0220I"],
  ["a planned package that failed its audit", "STRC000002", "HLX0217E"],
  ["an unplanned package that had no audit", "STRC000003", "CMN3025A"],
  ["a package with a checked-out component", "GL  000002", "HLX0230E - GL  000002 cannot be frozen until every"],
])("freeze of %s", async (_kind, name, message) => {
  const { reply, outcome } = await run(freeze, { package: name });
  expect(reply.message).toContain(message);
  expect(store.get(name).packageStatus).toBe(outcome === "done" ? "8" : "6");
});

test("freeze and revert move the components too, and revert keeps every line that its exit left", async () => {
  const name = "GL  000001";
  const statuses = () => store.components(name).map(({ componentStatus }) => componentStatus);
  const frozen = await run(freeze, { package: name, jobCard01: "//A JOB" });
  expect(frozen.warnings).toEqual([]);
  expect(frozen.steps.map(({ input }) => input)).toMatchObject([
    { packageStatus: "DEV", userVarLen301: "ABC", components: [{ component: "A", componentType: "SRC" }] },
    { packageStatus: "FRZ" },
  ]);
  expect(statuses()).toEqual(["4"]);

  store.save({ ...store.get(name), approvals: [{ approverEntity: "LEAD" }] });
  expect((await run(revert, { package: name, revertReason01: "line 1" })).outcome).toBe("done");
  expect(statuses()).toEqual(["0"]);
  const { revertReasons, approvals, dateReverted } = store.get(name);
  expect([revertReasons.length, revertReasons.at(-1), approvals]).toEqual([11, "line 11", undefined]);
  expect(dateReverted).toMatch(/^\d{8}$/);
});

test("with a remote ZMF the panels run here, and it gets the request that they left", async () => {
  vi.stubEnv("HLLX_ZMF_USER", "HLLXSRV").stubEnv("HLLX_ZMF_PASSWORD", "secret");
  onTestFinished(() => void vi.unstubAllEnvs());
  const done = { returnCode: "00", reasonCode: "2100", message: "CMN2100I - Created" };
  const server = await httpServer((response) => response.end(JSON.stringify(done)));
  onTestFinished(server.close);
  const yaml = `zmf: { url: "${server.origin}" }\nexits: { PCRE0101: panel.ts }`;
  const remote = await openHost({ dir: folder({ "hllx.yaml": yaml, "panel.ts": exit(bodies.PCRE0101, "PCRE") }) });
  onTestFinished(() => remote.close());
  const send = (packageTitle) => remote.runFunction(create, { ...minimal, packageTitle }, { userid: "ANN" });

  expect((await send("refuse")).outcome).toBe("refused");
  expect(server.requests).toEqual([]);
  const created = await send("shorten");
  expect([created.outcome, panelsOf(created), created.steps.length]).toEqual(["done", "17", 4]);
  expect(JSON.stringify(server.requests)).toContain("PANL");
});

test("every field that a function lists as writable is one that its exits can change", () => {
  const wrong = functions.flatMap(({ command, panels = [], before, otherPoints = [], writable = [] }) => {
    const points = [...panels, before ?? [], ...otherPoints].flat();
    const layouts = points.map((point) => builtInLayouts[readPoint(point).area]);
    const canChange = (name) =>
      layouts.map(scopeOf).some((scope) => findSlot(scope, name) && !scope.readOnlyNames.includes(name));
    return writable.filter((name) => !canChange(name)).map((name) => `${command.join(" ")}: ${name}`);
  });
  expect(wrong).toEqual([]);
});
