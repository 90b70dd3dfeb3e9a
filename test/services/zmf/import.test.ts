import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { ebcdic } from "../../../src/common/code-pages.ts";
import { importReplies } from "../../../src/services/zmf/import/index.ts";
import { readSite } from "../../../src/services/zmf/site.ts";
import { tables } from "../../../src/services/zmf/tables/index.ts";
import { writeReply } from "../../../src/services/zmf/xml/messages.ts";
import { folder, hllx, root, writeFiles } from "../../support/project.ts";
import { unixTest } from "../../support/platform.ts";

const done = { returnCode: "00", reasonCode: "8700", message: "done" };
const reply = (name, results, status = done) => writeReply(name.split(" "), { results, ...status });
const applications = (...rows) => reply("PARMS APL LIST", rows);

function project(site?) {
  const dir = folder(site === undefined ? {} : { "site.yaml": site });
  const path = join(dir, "site.yaml");
  function run(xml, options = {}) {
    writeFiles(dir, { "in.xml": xml });
    return importReplies([join(dir, "in.xml")], { dir, site: path, ...options });
  }
  const rows = (name) => readSite(path, { dir }).rows(tables.get(name)).all;
  return { dir, path, run, rows, text: () => readFileSync(path, "utf8") };
}

const twoRows = applications({ applName: "ACTP", applDesc: "New", forceDept: "Y" }, { applName: "001" });

test("an import changes only the text that it must, and a second one changes nothing", () => {
  const { run, text } = project(`# Ours
PARMS APL LIST:   # sorted
- applName: 'ACTP'    # main
  applDesc: Old   # why
  auditLevel:   4

# The end
`);
  expect(run(twoRows).services).toEqual([{ name: "PARMS APL LIST", added: 1, updated: 1, unchanged: 0 }]);
  const expected = `# Ours
PARMS APL LIST:   # sorted
- applName: 'ACTP'    # main
  applDesc: New   # why
  auditLevel:   4
  forceDept: Y
- { applName: "001" }

# The end
`;
  expect(text()).toBe(expected);
  expect(run(twoRows)).toMatchObject({ written: false, services: [{ added: 0, updated: 0, unchanged: 2 }] });
  expect(text()).toBe(expected);
});

test.each([
  undefined,
  "",
  "# kept",
  "version: 1 # kept",
  "PARMS APL LIST: # kept\nversion: 1\n",
  "PARMS APL LIST: [] # kept\n",
  "PARMS APL LIST: [{ applName: ACTP, applDesc: }, ] # kept\n",
  "PARMS APL LIST: { applName: ACTP } # kept\n",
  "PARMS APL LIST:\n  applName: ACTP # kept\n  applDesc:\nversion: 1",
  "PARMS APL LIST:\n  - applName: ACTP # kept\n    applDesc: >-\n      Old\n\nversion: 1",
])("rows are added to the site file %j", (site) => {
  const { run, text } = project(site);
  run(twoRows + reply("PARMS GBL LIST", [{ auditLevel: "2" }]));
  expect(parse(text())).toMatchObject({
    "PARMS APL LIST": [{ applName: "ACTP", applDesc: "New", forceDept: "Y" }, { applName: "001" }],
    "PARMS GBL LIST": [{ auditLevel: 2 }],
  });
  expect(text().includes("# kept")).toBe(String(site).includes("# kept"));
});

test.each(["{}", '{\n  "PARMS APL LIST": [\n    { "applName": "ACTP" }\n  ]\n}'])("%j stays JSON", (site) => {
  const { run, text } = project(site);
  run(twoRows + reply("PARMS GBL LIST", [{ auditLevel: "2" }]));
  expect(JSON.parse(text())["PARMS APL LIST"][1]).toEqual({ applName: "001" });
});

test("every list of the demo site is the same after it is saved as replies and imported", () => {
  const demo = readSite("samples/site.yaml", { dir: root });
  const stored = [...tables.values()].filter(({ key }) => key);
  const { run, rows } = project();
  expect(run(stored.map((table) => reply(table.name, demo.rows(table).all)).join("")).skipped).toEqual([]);
  for (const table of stored) expect(rows(table.name)).toEqual(demo.rows(table).all);
});

test("any text survives, and unknown tags are kept and reported once", async () => {
  const unit = fc.oneof(
    fc.constantFrom(..."#:'\"\\,]} \n\t\x85\u2028\ufeff", "null", "~"),
    fc.string({ maxLength: 1 }),
  );
  const results = (await fc.sample(fc.string({ unit }), { seed: 1, numRuns: 300 })).map((text, i) => ({
    applName: `A${i}`,
    novel: text.replace(/ +$/, "") || "null",
    more: [{ a: "1" }, { a: "2" }],
  }));
  const { run, rows } = project();
  const { warnings } = run(applications(...results));
  expect(warnings.map((warning) => /(\w+) is not a known tag.* kept/.exec(warning)[1])).toEqual(["novel", "more", "a"]);
  expect(rows("PARMS APL LIST")).toEqual(results);
});

test.each([
  ["UTF-16", (xml) => Buffer.from(`\ufeff${xml}`, "utf16le")],
  ["Latin-1", (xml) => Buffer.from(xml, "latin1")],
  ["EBCDIC records", (xml) => ebcdic("1047").encode(xml.replace(/(.*)\n/g, (_, line) => line.padEnd(80)))],
])("replies in %s are read", (_name, encode) => {
  const { run, rows } = project();
  run(encode(applications({ applName: "A", applDesc: "Société" })));
  expect(rows("PARMS APL LIST")).toEqual([{ applName: "A", applDesc: "Société" }]);
});

test("results that omit their application take it from the saved request, or from the option", () => {
  const saved = reply("DB2ADMIN APL_LOGL LIST", [{ db2LogicalName: "PROD" }]);
  const request = saved.replace(/<result>.*<\/response>/s, "<request><applName>CISQ</applName></request>");
  const { run, rows } = project();
  expect(run(saved).skipped).toEqual([expect.stringContaining("Give that with --appl")]);
  run(request + saved + saved, { applName: "ACTP" });
  expect(rows("DB2ADMIN APL_LOGL LIST").map((row) => row.applName)).toEqual(["CISQ", "ACTP"]);
});

test("a changed tag keeps the spelling that the file has", () => {
  const { run, text } = project("PARMS GBL LIST: { db2SubsystemID: OLD }\n");
  run(reply("PARMS GBL LIST", [{ db2SubSystemId: "NEW" }]));
  expect(text()).toBe("PARMS GBL LIST: { db2SubsystemID: NEW }\n");
});

test.each([
  ["it is not a service that is known here", reply("PARMS APP LIST", [{ a: "1" }])],
  ["it reports a failure: Denied", reply("PARMS APL LIST", [], { ...done, returnCode: "08", message: "Denied" })],
  ["applName has 5 characters", applications({ applName: "ABCDE" })],
  ["without db2SiteName it cannot be told", reply("DB2ADMIN GBL_LOGL LIST", [{ db2LogicalName: "PROD" }])],
  ["without db2SubSystemId and db2SiteName", reply("DB2ADMIN GBL_PHYS LIST", [{ db2SystemLoadLib: "A" }])],
  ["a tag of result 1 was left out: forceDept should be", applications({ applName: "OK", forceDept: "?" })],
  ["an earlier result has the same applName", applications({ applName: "OK" }, { applName: "OK", applDesc: "2" })],
])("the rest is imported, and the report says: %s", (cause, xml) => {
  const { run, rows } = project("DB2ADMIN GBL_LOGL LIST: [{ db2LogicalName: PROD, db2SiteName: A }]");
  expect(run(xml + applications({ applName: "OK" })).skipped).toEqual([expect.stringContaining(cause)]);
  expect(rows("PARMS APL LIST")).toEqual([{ applName: "OK" }]);
});

test.each([
  [/in.xml:\d+:\d+: /, "version: 1\n", twoRows + twoRows.slice(0, 200)],
  [/Upgrade hllx/, "version: 2\n", twoRows],
  [/by an alias/, "PARMS APL LIST:\n  - &a { applName: ACTP }\n  - { <<: *a, applName: GENL }\n", twoRows],
])("nothing is written after %s", (cause, site, xml) => {
  const { dir, run, text } = project(site);
  expect(() => run(xml)).toThrow(cause);
  expect([text(), readdirSync(dir)]).toEqual([site, ["in.xml", "site.yaml"]]);
});

unixTest("a site file keeps its byte-order mark, line ends, permissions and links", () => {
  const { dir, path, run, text } = project("\ufeffversion: 1\r\n");
  const link = join(dir, "link.yaml");
  chmodSync(path, 0o640);
  symlinkSync(path, link);
  run(applications({ applName: "A" }), { site: link });
  expect(text()).toBe("\ufeffversion: 1\r\n\r\nPARMS APL LIST:\r\n  - { applName: A }\r\n");
  expect([statSync(path).mode & 0o777, lstatSync(link).isSymbolicLink()]).toEqual([0o640, true]);
});

test("the command makes a site file for a project that has none, and ends with 4 if it left anything out", async () => {
  const cwd = folder({ "hllx.yaml": "exits: {} # none yet\n" });
  const { status, stdout } = await hllx(["zmf", "import", "-"], { cwd, input: twoRows + reply("NO SUCH CHANGE", []) });
  expect([status, stdout]).toEqual([4, expect.stringContaining("2 rows added, 0 updated, 0 unchanged")]);
  expect(readFileSync(join(cwd, "hllx.yaml"), "utf8")).toBe("exits: {} # none yet\nzmf: { site: site.yaml }\n");
  expect(readSite("site.yaml", { dir: cwd }).rows(tables.get("PARMS APL LIST")).all).toHaveLength(2);
});

test("an import finds a list and a tag that the site file has in another letter case", () => {
  const { run, text } = project("parms apl list:\n  - applname: ACTP\n    APPLDESC: Old\n");
  run(applications({ applName: "ACTP", applDesc: "New" }));
  expect(text()).toBe("parms apl list:\n  - applname: ACTP\n    APPLDESC: New\n");
});
