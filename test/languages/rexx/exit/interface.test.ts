import { rmSync, mkdtempSync, realpathSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { testHost } from "hllx/testing";
import { afterAll, expect, test } from "vitest";
import { ebcdic } from "../../../../src/common/code-pages.ts";
import { folder, writeFiles } from "../../../support/project.ts";

const dir = realpathSync(mkdtempSync(join(tmpdir(), "hllx-test-")));
afterAll(() => rmSync(dir, { recursive: true, force: true }));
writeFiles(dir, {
  "hllx.yaml": `subsys: "4"\ndb2Subsys: DB2\nlimits: { cpuMs: 5000 }\nrexx: { library: [first, second] }
exits: { PCRE0007: { module: none.rexx, limits: { cpuMs: 100 } } }`,
  "first/twice.rexx": "return 2 * arg(1)",
  "second/TWICE": "return 'hidden'",
  "second/CMN.EXEC(QUAD)": "/* REXX */\nreturn twice(twice(arg(1)))",
});

let count = 0;
/** Runs an exec, whose file is called MEMBER unless `name` is given. */
function call(source, data = {}, { point = "PCRE0101", name = "MEMBER", host = testHost({ dir }) } = {}) {
  const module = `${++count}/${name}`;
  writeFiles(dir, { [module]: source });
  return host.call(point, data, { module, userid: "WSER58", origin: "SPF", defaults: false });
}
const at = (line, text) => expect.stringMatching(new RegExp(`^\\d+/MEMBER:${line}: .*${text}`));

test("an exec finds the common variables, and fields and chains padded to their length", async () => {
  const result = await call(
    `say function'|'externalName'|'callOrigin'|'userid'|'zmfSubs'|'db2Subs'|'evSrvActive'|'proceed'|'dataChanged
     say '['requestorDept']' length(packageTitle) packageDesc.0 length(packageDesc.2) strip(PCRTPDSC.2) '100%s'
     say siteInfo.0 siteName.0 '['siteName.1']' installDate.1 packageImplInst.0 userid()`,
    { requestorDept: "é", packageDesc: ["one", "two"], siteInfo: [{ siteName: "TOKYO", installDate: "20270115" }] },
  );
  expect(result).toProceed({ dataChanged: false, warnings: [] });
  expect(result.output).toEqual([
    "PCRE0101|MEMBER  |SPF|WSER58  |4|DB2 |N|YES|NO",
    "[é   ] 255 2 72 two 100%s",
    "1 1 [TOKYO   ] 20270115 0 WSER58",
  ]);
});

test("proceed NO refuses, with the messages and the cursor", async () => {
  const result = await call(
    "proceed = 'no '; shortMsg = 'Short '; longMsg = 'Long'; cursorField = 'APPLNAME'; dataLocked = 'YES'; exit '00'",
  );
  expect(result).toRefuse({
    shortMsg: "Short",
    longMsg: "Long",
    cursorField: "applName",
    dataLocked: true,
    warnings: [],
  });
});

test("with dataChanged YES, fields are taken and chains grow and shrink", async () => {
  const result = await call(
    `requestorDept = 42; PCRTPDSC.2 = 'added'; packageDesc.0 = 2; packageImplInst.0 = 1
     siteName.0 = 1; siteName.1 = 'LONDON'; dataChanged = 'YES'`,
    { packageDesc: ["kept"], packageImplInst: ["kept", "dropped"] },
  );
  const data = {
    requestorDept: "42",
    packageDesc: [{ text: "kept" }, { text: "added" }],
    packageImplInst: [{ text: "kept" }],
    siteInfo: [{ siteName: "LONDON", installDate: "" }],
  };
  expect(result).toProceed({ data, warnings: [] });
});

test("chains that share field names stay apart", async () => {
  const source = `newSyslib.0 = 1; newSyslib_applName.1 = defaultSyslib_applName.2; dataChanged = 'YES'`;
  const data = { applName: "ACTP", defaultSyslib: [{ applName: "ONE" }, { applName: "TWO" }] };
  const result = await call(source, data, { point: "SYSL00XM" });
  expect(result).toProceed({ data: { newSyslib: [{ applName: "TWO" }] }, warnings: [] });
});

test("nothing that an exec sets is left for its next call", async () => {
  const host = testHost({ dir, seed: 7 });
  const first = await call(
    `say seen a.1 queued() digits() address() trace() msg() outtrap() time('E') random(1, 99999) packageDesc.0
     seen = 1; a. = 1; queue 'left'; 'NEWSTACK'; numeric digits 20; address MVS; trace off; packageDesc.0 = 3
     call msg 'OFF'; call outtrap 'line.'; call random , , 5`,
    {},
    { host },
  );
  expect(first.output).toEqual([expect.stringMatching(/^SEEN A.1 0 9 TSO N ON OFF 0 \d+ 0$/)]);
  const options = { module: `${count}/MEMBER`, defaults: false };
  for (let again = 0; again < 3; again++) {
    expect(await host.call("PCRE0101", {}, options)).toMatchObject({ output: first.output, warnings: first.warnings });
  }
});

test("a change without dataChanged is ignored, with a warning at the line that last made it", async () => {
  const result = await call(
    `applName = strip(applName); packageTitle = 'First'
     if 1 then parse value 'Second' with packageTitle
     if 0 then packageTitle = 'Never'
     do i = 1 to 1; packageDesc.i = 'New'; end
     exit`,
    { applName: "AB", packageTitle: "Old", packageDesc: ["Old"] },
  );
  expect(result).toProceed({ dataChanged: false, data: { packageTitle: "Old" } });
  expect(result.warnings).toEqual([
    at(2, "packageTitle was changed, but dataChanged is not YES"),
    at(4, "packageDesc.1 was changed, but dataChanged is not YES"),
  ]);
});

test("the other classic mistakes are each warned of at their line", async () => {
  const result = await call(
    `do 3; x = aplName; end
     requestorDept = 'FINANCE'
     packageId = 'ACTP000009'
     packageDesc.1 = 'No count'
     packageImplInst.0 = 1
     proceed = 'N'
     dataChanged = 'YES'`,
  );
  expect(result).toProceed({ data: { requestorDept: "FINA", packageId: "", packageDesc: [] } });
  expect(result.warnings).toEqual([
    at(1, "APLNAME was read before it was set.*Did you mean applName"),
    at(6, 'proceed should be YES or NO, not "N"'),
    at(3, "packageId is read-only"),
    at(2, "requestorDept has 7 characters, and was cut to its field's 4"),
    at(4, "packageDesc.1 is ignored, because packageDesc.0 is 0"),
    at(5, "line 1 was never set"),
  ]);
});

test.each([
  ["longMsg = 'No table'\nexit 8\nnop", "NONZERO_EXIT", at(2, 'ended with 8. Its message was "No table"')],
  ["nop\nsay 1 + 'x'", "REXX_ERROR", at(2, "Error 41: Bad arithmetic conversion")],
  ["nop\n\nif 1 then do", "REXX_ERROR", at(3, "Error 14")],
  ["call nowhere", "REXX_ERROR", at(1, "Error 43.*rexx.library")],
  ["say quad('x')", "REXX_ERROR", expect.stringMatching(/^first\/twice.rexx:1: Error 41/)],
  ["nop\npackageDesc.0 = 'many'\nnop", "BAD_DATA", at(2, "packageDesc.0 should be a count from 0 to 50,000")],
])("%j fails as %s, and leaves the data alone", async (source, code, message) => {
  const result = await call(`dataChanged = 'YES'; applName = 'NEW'; ${source}`, { applName: "OLD" });
  expect(result).toMatchObject({ failure: { code, message }, data: { applName: "OLD" } });
});

test("an endless loop meets the CPU limit, whatever it traps, and keeps what it said", async () => {
  const result = await call("signal on syntax; say 'before'; syntax: do forever; end", {}, { point: "PCRE0007" });
  expect(result).toMatchObject({ failure: { code: "CPU_LIMIT" }, output: ["before"] });
});

test("external routines come from the library in order, also under INTERPRET", async () => {
  expect((await call("say quad(3)")).output).toEqual(["12"]);
  expect((await call("interpret 'say qu' || 'ad(5)'")).output).toEqual(["20"]);
});

test("an unsupported command gives RC -3 and a warning, until a stub sets RC, variables and the stack", async () => {
  const source = "trace off\naddress ISPEXEC 'VGET (ZUSER)'\nsay rc value('zuser') queued()";
  const bare = await call(source);
  expect(bare).toMatchObject({ output: ["-3 ZUSER 0"], warnings: [at(2, 'ISPEXEC.*"VGET \\(ZUSER\\)"')] });

  const host = testHost({ dir });
  host.stub("rexx.command", "ISPEXEC", /^VGET/).returns({ rc: 4, variables: { zuser: "ME" }, stack: ["a", "b"] });
  const stubbed = await call(source, {}, { host });
  expect(stubbed).toMatchObject({ output: ["4 ME 2"], warnings: [] });
  expect(stubbed.requests).toMatchObject([{ operation: "rexx.command", args: ["ISPEXEC", "VGET (ZUSER)"] }]);
});

const lines = ["/* REXX */", "if 1 ¬= 2 then say 'Müller'"];
test.each([
  ["MEMBER", ebcdic("1047").encode(lines.map((line) => line.padEnd(80)).join(""))],
  ["CMN.EXEC.MEMBER", Buffer.from(lines.join("\r\n"), "latin1")],
  ["my exit.REX", Buffer.from(`\ufeff${lines.join("\r\n")}`, "utf16le")],
])("%s is read as it was saved", async (name, bytes) => {
  expect((await call(bytes, {}, { name })).output).toEqual(["Müller"]);
});

test.each([
  ["codePage: 273", "4A 0"],
  ["rexx: { ascii: yes }", "C4 1"],
])("with %s, hex and the collating order follow", async (setting, line) => {
  const own = folder({ "hllx.yaml": `${setting}\nexits: { PCRE0101: A }`, A: "say c2x('Ä') ('1' << 'A')" });
  expect((await testHost({ dir: own }).call("PCRE0101")).output).toEqual([line]);
});
