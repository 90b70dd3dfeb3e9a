import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createHost } from "hllx";
import { afterAll, beforeAll, expect, test } from "vitest";
import { exit, hostOn, writeFiles } from "../../support/project.ts";

const dir = mkdtempSync(join(tmpdir(), "hllx-test-"));
let host;

beforeAll(async () => {
  writeFiles(dir, {
    "hllx.yaml": `
zmf: { site: site.yaml }
exits:
  PCRE0001:
    module: exit.ts
    allow: { datasets: { read: [CMN.RULES.*, CMN.SOME(A*), CMN.NOTE(*)], write: [WORK.*, CMN.SOME(AW)] } }
  PCRE0002: exit.ts`,
    "site.yaml": `
datasets:
  CMN.RULES.TEXT: { text: "one\\ntwo\\nthree" }
  CMN.SOME: { members: { A1: first, AB: second, B1: hidden } }
  CMN.NOTE: { text: hidden }
  CMN.RULEZ.TEXT2: { text: hidden }`,
    "exit.ts": exit(`
const [method, ...args] = JSON.parse([...data.packageDesc].map((line) => line.text).join(""));
if (args[1]?.many) args[1] = Array(args[1].many).fill("x".repeat(args[1].width));
console.log(JSON.stringify(await call.datasets[method](...args).then((value) => ({ value }), ({ rc, message }) => ({ rc, message }))));`),
  });
  host = await createHost({ dir });
});
afterAll(async () => {
  await host.close();
  rmSync(dir, { recursive: true });
});

/** The service as the exit at a point sees it. */
function serviceAt(point) {
  async function ask(...request) {
    const packageDesc = JSON.stringify(request)
      .replaceAll(" ", "\\u0020")
      .match(/.{1,72}/gu);
    const { output } = await host.call(point, { packageDesc }, { userid: "WSER58" });
    const { value, rc, message } = JSON.parse(output[0]);
    if (rc) throw new Error(`RC ${rc}: ${message}`);
    return value;
  }
  return new Proxy({}, { get: (_, method) => ask.bind(undefined, method) });
}
const datasets = serviceAt("PCRE0001");

test("a data set is read whole or in part, under its name as people type it", async () => {
  expect(await datasets.read(" 'cmn.rules.text' ")).toEqual(["one", "two", "three"]);
  expect(await datasets.read("CMN.RULES.TEXT", { skip: 1, count: 1 })).toEqual(["two"]);
  expect(await datasets.read("CMN.RULES.TEXT", { skip: 3 })).toEqual([]);
});

test("a sequential data set is allocated once, written, appended to and deleted", async () => {
  expect(await datasets.info("WORK.SEQ")).toBeUndefined();
  await expect(datasets.write("WORK.SEQ", ["a"])).rejects.toThrow("datasets.allocate makes a data set");
  expect(await datasets.allocate("WORK.SEQ")).toEqual({ rc: 0 });
  await datasets.write("WORK.SEQ", ["old"]);
  await datasets.write("WORK.SEQ", ["a  ", ""]);
  await datasets.append("WORK.SEQ", ["b"]);
  expect(await datasets.allocate("WORK.SEQ", { recordLength: 10 })).toEqual({ rc: 4 });
  expect(await datasets.info("WORK.SEQ")).toMatchObject({ dataOrg: "PS", recordFormat: "FB", recordLength: 80 });
  expect(await datasets.read("WORK.SEQ")).toEqual(["a", "", "b"]);
  expect([await datasets.delete("WORK.SEQ"), await datasets.delete("WORK.SEQ")]).toEqual([{ rc: 0 }, { rc: 4 }]);
});

test("the DSS services see the members that an exit writes, and who wrote them", async () => {
  await datasets.allocate("WORK.LIB", { dirBlocks: 5 });
  await datasets.write("WORK.LIB(M1)", ["a"]);
  await datasets.append("WORK.LIB(MA)", ["b"]);
  expect(await datasets.members("WORK.LIB")).toEqual(["MA", "M1"]);
  expect(await datasets.members("WORK.LIB", "?1")).toEqual(["M1"]);
  expect([await datasets.exists("WORK.LIB(M1)"), await datasets.exists("WORK.LIB(M)")]).toEqual([true, false]);
  const reply = await host.xml(`<service name="DSS"><scope name="SERVICE"><message name="LIST"><request>
    <mvsLib>WORK.LIB</mvsLib><component>MA</component><listComponentOnly>N</listComponentOnly><returnHashToken>N</returnHashToken></request></message></scope></service>`);
  expect(reply).toMatch(/>MA<.*>WSER58</s);
});

test("a record that is too long is refused, and nothing is stored", async () => {
  await datasets.allocate("WORK.VB", { recordFormat: "vb", recordLength: 8 });
  await datasets.write("WORK.VB", ["äb  "]);
  await expect(datasets.append("WORK.VB", ["ok", "12345"])).rejects.toThrow(
    "RC 8: WORK.VB:3: the record has 5 characters; VB 8 holds 4.",
  );
  expect(await datasets.read("WORK.VB")).toEqual(["äb  "]);
});

test("calls that append at the same time lose nothing", async () => {
  await datasets.allocate("WORK.LOG");
  const lines = [..."abcdefghijkl"];
  await Promise.all(lines.map((line) => datasets.append("WORK.LOG", [line])));
  expect((await datasets.read("WORK.LOG")).sort()).toEqual(lines);
});

test.each(["read", "write", "append", "allocate", "delete", "exists", "info", "members"])(
  "%s is denied to the same module at a point with no allow",
  async (method) => {
    await expect(serviceAt("PCRE0002")[method]("WORK.LOG")).rejects.toThrow("RC 8: PCRE0002 may not");
  },
);

test("reading does not grant writing, and the denial says what to add", async () => {
  await expect(datasets.write("CMN.RULES.TEXT", [])).rejects.toThrow(
    "PCRE0001 may not write CMN.RULES.TEXT. To grant it, add to its definition in hllx.yaml: allow: { datasets: { write: [CMN.RULES.TEXT] } }",
  );
});

test("a mask for some members grants those alone", async () => {
  expect(await datasets.members("CMN.SOME")).toEqual(["AB", "A1"]);
  expect(await datasets.read("CMN.SOME(A1)")).toEqual(["first"]);
  await expect(datasets.read("CMN.SOME(B1)")).rejects.toThrow("may not read CMN.SOME(B1)");
  await expect(datasets.read("CMN.NOTE")).rejects.toThrow("may not read");
  await expect(datasets.delete("CMN.SOME")).rejects.toThrow("may not write");
});

test("a misspelt name gets a suggestion only from what is granted", async () => {
  await expect(datasets.read("CMN.RULES.TEXT2")).rejects.toThrow("Did you mean CMN.RULES.TEXT?");
});

test.each([
  [["read", "WORK./../hllx.yaml"], "is not a data set name"],
  [["read", "WORK.LIB(../A)"], "is not a member name"],
  [["read", "WORK.*"], "is not a data set name"],
  [["read", "WORK.MAß"], "is not a data set name"],
  [["read", 7], "name should be text"],
  [["read", "CMN.RULES.TEXT", { skip: -1 }], "skip should be a whole number"],
  [["members", "CMN.RULES.TEXT"], "is not a library"],
  [["write", "CMN.SOME(AW)", "text"], "should be an array"],
  [["write", "CMN.SOME(AW)", ["a", 2]], "CMN.SOME(AW):2: the record should be a string"],
  [["write", "CMN.SOME(AW)", ["a\nb"]], "holds a line end"],
  [["write", "CMN.SOME(AW)", { many: 100_001, width: 0 }], "at most 100,000 records"],
  [["write", "CMN.SOME(AW)", { many: 1001, width: 8000 }], "at most 8,000,000 characters"],
  [["allocate", "WORK.BAD", { recordLenght: 80 }], "Did you mean recordLength?"],
  [["allocate", "WORK.BAD", { blockSize: 81 }], "should be a multiple of"],
  [["allocate", "WORK.BAD(A)"], "allocate the library"],
])("%j is refused", async ([method, ...args], cause) => {
  await expect(datasets[method](...args)).rejects.toThrow(cause);
});

test("a request and its reply are traced", async () => {
  await host.command("HT,Y");
  await datasets.read("CMN.SOME(AB)");
  expect(readFileSync(join(dir, "trace/TRC00001"), "utf8")).toMatch(/datasets\.read.*second/s);
});

test("a declared file that does not fit its data set is named to the exit", async () => {
  const { host } = await hostOn({
    "hllx.yaml": "zmf: { site: site.yaml }\nexits: { PCRE0001: { module: exit.ts, allow: { datasets: RULES } } }",
    "site.yaml": "datasets: { RULES: { path: rules.txt } }",
    "rules.txt": "x".repeat(81),
    "exit.ts": exit('await call.datasets.read("RULES");'),
  });
  expect((await host.call("PCRE0001")).failure.message).toContain("RULES: rules.txt:1: the record has 81 characters");
});

test("an exit is not told where a damaged catalogue lies on the host", async () => {
  const { host, dir } = await hostOn({
    "hllx.yaml": "exits: { PCRE0001: { module: exit.ts, allow: { datasets: RULES } } }",
    ".hllx/catalog.db": "This is no database. ".repeat(50),
    "exit.ts": exit(`console.log((await zmf.call("DSS SERVICE INFO", { mvsLib: "RULES" })).message);
      await call.datasets.read("RULES").catch(({ rc, message }) => console.log(rc, message));`),
  });
  const { output } = await host.call("PCRE0001");
  expect(output).toEqual(Array(2).fill(expect.stringContaining(" catalog.db: file is not a database.")));
  expect(output.join()).not.toContain(dir);
});
