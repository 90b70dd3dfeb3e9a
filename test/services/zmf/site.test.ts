import { expect, test } from "vitest";
import { checkSite } from "../../../src/services/zmf/site.ts";
import { folder, root } from "../../support/project.ts";
import { zmfOn } from "./support.ts";

const check = (site) => checkSite("site.yaml", { dir: folder({ "site.yaml": site }) });
const rows = (...lines) => `PARMS APL LIST:\n${lines.map((line) => `  - ${line}\n`).join("")}`;

test("the demo site, and no site at all, give no warning", () => {
  expect([...checkSite("samples/site.yaml", { dir: root }), ...checkSite(undefined, { dir: root })]).toEqual([]);
});

test.each([
  ["version: 2", "site.yaml:1: this file has version 2, but this hllx reads only 1."],
  ["version: one", "site.yaml:1: version should be a whole number"],
  ["- ACTP", "site.yaml:1: a site file should hold names of list services"],
  ["\nPARMS APP LIST: []", /site.yaml:2: PARMS APP LIST is not .* Did you mean PARMS APL LIST\?/],
  [rows("applName: A", "applDesc: B"), "site.yaml:3: applName is required."],
  [rows("applName: A", "applName: A"), "site.yaml:3: PARMS APL LIST already has a row with the same applName."],
  [rows("applName: A\n    forceDept: maybe"), 'site.yaml:3: forceDept should be one of Y, N, not "maybe".'],
  [rows("{ applName: A, a b: c }"), 'site.yaml:2: "a b" cannot be the name of an XML tag.'],
  [rows("&row { applName: A, self: *row }"), "self is nested too deeply."],
])("the site file %j is refused at its line", (site, cause) => {
  expect(() => check(site)).toThrow(cause);
  expect(() => zmfOn(site)).toThrow(expect.objectContaining({ code: "BAD_CONFIG" }));
});

test("an unknown tag is reported once, and kept", async () => {
  const site = rows("{ applName: A, aplDesc: One }", "{ applName: B, aplDesc: Two }");
  expect(check(site)).toEqual(["site.yaml:2: aplDesc is not a known tag. Did you mean applDesc? It is kept as it is."]);
  expect((await zmfOn(site).list({ applName: "B" })).results[0].aplDesc).toBe("Two");
});
