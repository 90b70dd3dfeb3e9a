import { expect, test } from "vitest";
import { checkSite } from "../../../../src/services/zmf/site.ts";
import { folder, writeFiles } from "../../../support/project.ts";
import { open } from "./support.ts";

function edit(dir, files) {
  writeFiles(dir, files);
  return open(dir);
}

const contents = (catalog) =>
  Object.fromEntries(
    catalog.members("LIB").map(({ name }) => [name, catalog.read({ name: "LIB", member: name }).records.join()]),
  );

test("edits of the site file and of its files show, and what it drops goes", () => {
  const dir = folder({
    "site.yaml": "datasets: { LIB: { path: lib, members: { A: one, B: one } }, OLD: {} }",
    "lib/c.txt": "one",
  });
  expect(contents(open(dir).catalog)).toEqual({ A: "one", B: "one", C: "one" });
  expect(contents(edit(dir, { "lib/c.txt": "three" }).catalog).C).toBe("three");
  const { catalog } = edit(dir, { "site.yaml": "datasets: { LIB: { recordLength: 3, members: { A: two } } }" });
  expect(contents(catalog)).toEqual({ A: "two" });
  expect(catalog.dataSets()).toMatchObject([{ name: "LIB", recordLength: 3 }]);
});

test("stored changes outlive any edit; one that hides an edit is warned of until it is reset", async () => {
  const dir = folder({ "site.yaml": "datasets: { LIB: { members: { A: one, B: one, C: one } } }" });
  const first = open(dir).catalog;
  first.write({ name: "LIB", member: "A" }, ["mine"], "ME");
  first.write({ name: "LIB", member: "D" }, ["mine too"], "ME");
  first.delete({ name: "LIB", member: "B" });
  const { catalog, dss, warnings } = edit(dir, {
    "site.yaml": "datasets: { LIB: { members: { A: two, B: one, C: two } } }",
  });
  expect(contents(catalog)).toEqual({ A: "mine", C: "two", D: "mine too" });
  await dss("LIST", { mvsLib: "LIB" });
  expect(warnings).toEqual([expect.stringContaining("LIB(A) is hidden by a stored change")]);
  catalog.reset({ name: "LIB" });
  expect(contents(catalog)).toEqual({ A: "two", B: "one", C: "two", D: "mine too" });
  expect(catalog.conflicts()).toEqual([]);
  const narrow = edit(dir, { "site.yaml": "datasets: { LIB: { recordLength: 3 } }" }).catalog;
  expect(narrow.conflicts()).toEqual([expect.stringContaining("allocation of LIB")]);
  expect(contents(edit(dir, { "site.yaml": "" }).catalog)).toEqual({ D: "mine too" });
});

test.each([
  ["LIB:\n    members:\n      TOOLONGNAME: x", 'site.yaml:4: "TOOLONGNAME" is not a member name'],
  ["LIB: { members: { A: { levels: [x] } } }", "site.yaml:2: levels need a baseline"],
  ["LIB: { members: { A: { dateCreated: 20260230 } } }", "should be a date"],
  ["LIB: { recordLength: 2, members: { A: abc } }", "LIB(A):1: the record has 3 characters"],
  ["LIB: { path: nowhere }", "nowhere: there is no such file"],
])("a wrong declaration is named: %s", (text, message) => {
  expect(() => checkSite("site.yaml", { dir: folder({ "site.yaml": `datasets:\n  ${text}` }) })).toThrow(message);
});
