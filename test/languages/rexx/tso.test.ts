import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as fc from "fast-check";
import { testHost } from "hllx/testing";
import { afterAll, describe, expect, test } from "vitest";
import { readNames } from "../../../src/languages/rexx/commands/keywords.ts";
import { julianDate } from "../../../src/languages/rexx/commands/listdsi.ts";
import { supportsCommand } from "../../../src/languages/rexx/commands/supported.ts";
import { writeFiles } from "../../support/project.ts";
import { trials } from "../../support/trials.ts";
import { runRexx } from "./support.ts";

const dir = realpathSync(mkdtempSync(join(tmpdir(), "hllx-test-")));
afterAll(() => rmSync(dir, { recursive: true, force: true }));
writeFiles(dir, {
  "hllx.yaml": `zmf: { site: site.yaml }
rexx: { library: [execs] }
settings:
  zos: { SYSNAME: PRD1, sysnode: LONDON, HLQ: CMN }
exits:
  PCRE0101:
    module: exit.rexx
    allow:
      datasets: { read: [CMN.*], write: [WORK.*, CMN.RULES(MORE)] }
`,
  "exit.rexx": "exit 0\n",
  "execs/INNER": "return sysvar('SYSNEST')\n",
  "execs/SLEEP": "return 'own'\n",
  "site.yaml": `PARMS APL LIST:
  - { applName: ACTP }
datasets:
  CMN.RULES:
    members: { NAMES: ALPHA, MORE: OMEGA }
`,
});

let execs = 0;

/** Runs an exec in the sandbox, which should end well with these lines and warnings. */
async function expectRun(source, said, { warnings = [], host = testHost({ dir }) } = {}) {
  const module = `exec${++execs}.rexx`;
  writeFiles(dir, { [module]: `trace off; ${source}\n` });
  const result = await host.call("PCRE0101", {}, { module });
  const output = result.output.map((line) => line.trimEnd());
  expect({ failure: result.failure, said: output, warnings: result.warnings }).toEqual({
    said,
    warnings: warnings.map((text) => expect.stringContaining(text)),
  });
  return host;
}

describe("keywords", () => {
  test("short forms mean what they mean in TSO, and an ambiguous one is refused", async () => {
    await expectRun(
      `'ALLOC F(A) DS(WORK.A) SP(7,3) CYL REC(V B) LR(84) BLK(840) REU'
      say rc listdsi('A FILE') sysprimary sysseconds sysunits sysrecfm syslrecl sysblksize
      'ALLOC DD(B) DSN(WORK.A) SH DIR(1)'; say rc; 'ALLOC FI(C) DA(WORK.C) BL(80)'; say rc sysdsn('WORK.C')
      a.1 = 'x'; 'EXECIO 1 DISKW A (FINI STE a.'; 'EXECIO * DISKR B (FIN STEM b.'; say rc b.0 b.1
      'EXECIO * DISKR B (FI'; say rc`,
      ["0 0 7 3 CYLINDER VB 84 840", "0", "12 DATASET NOT FOUND", "0 1 x", "20"],
      { warnings: ['"BL" is ambiguous. Write BLOCK or BLKSIZE.', 'but found "FI"'] },
    );
  });

  test("of keywords that exclude each other, the last counts", async () => {
    await expectRun(`'ALLOC F(A) DA(WORK.A) SHR NEW DELETE KEEP'; 'FREE F(A)'; say rc sysdsn('WORK.A')`, ["0 OK"]);
  });

  test("a list of names reads back however it is quoted and separated", async () => {
    const name = fc.stringMatching(/^[A-Z]{1,8}\.[A-Z]{1,8}(\([A-Z]{1,8}\))?$/);
    const form = [fc.constantFrom("", "'"), fc.constantFrom(" ", ",", " , ")] as const;
    const property = fc.property(fc.array(name, { minLength: 1 }), ...form, (names, quote, separator) => {
      const typed = names.map((each) => quote + each.toLowerCase() + quote);
      expect(readNames(`(${typed.join(separator)}) purge`)).toEqual([names, " PURGE"]);
      expect(readNames(`${typed[0]} purge`)).toEqual([[names[0]], " PURGE"]);
    });
    await fc.assert(property, trials(1, 50));
  });
});

describe("DELETE", () => {
  test("it deletes members and whole libraries, and goes on after a name that fails", async () => {
    await expectRun(
      `do m = 1 to 3; 'ALLOC F(A) DA(WORK.LIB(M'm')) MOD DIR(1) REU'; 'EXECIO 0 DISKW A (OPEN FINIS'; end
      'ALLOC F(S) DA(WORK.SEQ) NEW'; 'EXECIO 0 DISKW S (OPEN'; 'DELETE WORK.SEQ'; say rc; 'EXECIO 0 DISKW S (FINIS'
      call outtrap 'o.'; "DEL 'WORK.LIB(M1  )'"; call outtrap 'OFF'; say rc o.1
      "DELETE ('WORK.NONE' 'WORK.LIB', WORK.SEQ) NONVSAM PURGE"; say rc sysdsn('WORK.LIB') sysdsn('WORK.SEQ')`,
      [
        "IKJ56225I DATA SET WORK.SEQ ALREADY IN USE, TRY LATER",
        "IDC0551I ** ENTRY WORK.SEQ NOT DELETED",
        "8",
        "0 IDC0549I MEMBER M1 DELETED",
        "IDC3012I ENTRY WORK.NONE NOT FOUND",
        "IDC0551I ** ENTRY WORK.NONE NOT DELETED",
        "8 DATASET NOT FOUND DATASET NOT FOUND",
      ],
    );
  });

  test("a library that is not wholly granted loses nothing, nor does one after a wrong operand", async () => {
    const host = await expectRun(
      `'DELETE CMN.RULES'; say rc; 'DELETE CMN.RULES(MORE) GDG'; say rc; 'DELETE'; say rc
      'DELETE' copies('A', 32768); say rc`,
      ["8", "12", "12", "12"],
      { warnings: ["may not write CMN.RULES", '"GDG" is not an operand', "needs the name", "over 32,767"] },
    );
    expect(await host.datasets.members("CMN.RULES")).toEqual(["MORE", "NAMES"]);
  });
});

test("LISTDS has its members from line 7, and OUTTRAP can skip to them", async () => {
  await expectRun(
    `call msg 'OFF'; "LISTDS 'CMN.RULES' MEM"; 'LISTDS CMN.NONE'; say rc
    call outtrap 'o.', 1, 'CONCAT', 6; 'LISTD CMN.RULES MEMBERS'; call outtrap 'OFF'; say o.0 o.skipped o.trapped o.1`,
    // prettier-ignore
    ["CMN.RULES", "--RECFM-LRECL-BLKSIZE-DSORG", "  FB    80    27920   PO", "--VOLUMES--", "  HLLX01", "--MEMBERS--", "  MORE", "  NAMES", "CMN.NONE", "8", "1 6 8   MORE"],
  );
});

test("LISTDS STATUS names the ddname that holds a member of the library", async () => {
  await expectRun(`'ALLOC F(IN) DA(CMN.RULES(MORE)) SHR'; call outtrap 'o.'; 'LISTDS CMN.RULES ST'; say space(o.3)`, [
    "FB 80 27920 PO IN KEEP",
  ]);
});

test("a stub answers in place of DELETE, LISTDS and CALL", async () => {
  const host = testHost({ dir });
  host.stub("rexx.command", "TSO", /^(?:DELETE|LISTDS|CALL) /).returns({ rc: 4 });
  const source = `'DELETE CMN.RULES(MORE)'; a = rc; 'LISTDS A.B'; b = rc; 'CALL *(SERXMLBC)'`;
  await expectRun(`${source}; say a b rc sysdsn('CMN.RULES(MORE)')`, ["4 4 4 OK"], { host });
});

test("LISTDSI gives space and directory, or a reason and two messages", async () => {
  await expectRun(
    `'ALLOC F(A) DA(WORK.LIB) NEW SPACE(2,1) TRACKS DIR(5)'; 'ALLOC F(P) SYSOUT'
    say listdsi("'WORK.LIB  ' DIR SMSINFO") sysprimary sysseconds sysunits sysalloc sysextents sysadirblk sysmembers sysdssms
    say sysblkstrk translate(syscreate, '9999999999', '0123456789') listdsi('CMN.RULES DIRECTORY') sysmembers
    say listdsi('WORK.NONE') sysreason word(sysmsglvl1, 1) word(sysmsglvl2, 1)
    say listdsi('X FILE') sysreason listdsi('P FILE') sysreason listdsi('1.2') sysreason`,
    ["0 2 1 TRACK 2 1 5 0 PDS", "2 9999/999 0 2", "16 0005 IKJ58400I IKJ58405I", "16 0002 16 0003 16 0001"],
  );
  expect(["20240301", "20231231", ""].map((date) => julianDate(date, "/"))).toEqual([
    "2024/061",
    "2023/365",
    undefined,
  ]);
});

test("SYSVAR and MVSVAR come from the setting zos, or from defaults", async () => {
  await expectRun(
    `say sysvar('SYSNEST') inner() sysvar('SYSNODE') mvsvar('sysname') mvsvar('SYSPLEX') mvsvar('SYMDEF', 'HLQ')
    say '<'mvsvar('SYMDEF', 'OTHER')'>'; signal on syntax; say mvsvar('WRONG'); syntax: say rc`,
    ["NO YES LONDON PRD1 LOCAL CMN", "<>", "40"],
    { warnings: ["settings: { zos: { OTHER: … } }"] },
  );
});

test("IBM's other functions give a warning and error 43, unless a stub or the library supplies them", async () => {
  const host = testHost({ dir });
  host.stub("rexx.function", "IRRXUTIL", "EXTRACT").returns({ result: "0 0 0 0 0", variables: { "r.NAME": "ANN" } });
  host.stub("rexx.function", "STORAGE").answers((_, address, length) => `${address}+${length}`);
  await expectRun(
    `say irrxutil('EXTRACT', 'USER', userid, 'R') r.name storage(10, 4) sleep(1)
    signal on syntax; call hwtcalls 'ON'; syntax: say rc`,
    ["0 0 0 0 0 ANN 10+4 own", "43"],
    { host, warnings: [":2: the function HWTCALLS is not supported"] },
  );
});

describe("SERXMLBC", () => {
  const request = (application) => `'ALLOC F(XMLIN) NEW REU LRECL(80)'
    q.1 = '<service name="PARMS"><scope name="APL"><message name="LIST">'
    q.2 = '<request><applName>${application}</applName></request></message></scope></service>'
    'EXECIO 2 DISKW XMLIN (STEM q. FINIS'`;
  const reply = "'EXECIO * DISKR XMLOUT (STEM a. FINIS'; all = ''; do i = 1 to a.0; all = all || a.i; end";

  test("XMLIN is sent, XMLOUT gets the whole reply, and RC is the service's", async () => {
    await expectRun(
      `${request("ACTP")}; 'ALLOC F(XMLOUT) NEW'; "CALL 'SITE.LOAD(SERXMLBC)'"; say rc
      ${reply}; say pos('<applName>ACTP</applName>', all) > 0
      ${request("NONE")}; 'ALLOC F(XMLOUT) NEW REU RECFM(V) LRECL(24)'; address LINKMVS 'SERXMLBC'; say rc
      ${reply}; say pos('<statusReasonCode>6504</statusReasonCode>', all) > 0`,
      ["0", "1", "8", "1"],
      { warnings: ["at the 20 characters of XMLOUT"] },
    );
  });

  test("a file that is missing, open or not XML is RC 12", async () => {
    const call = "'CALL *(SERXMLBC)'; say rc";
    await expectRun(
      `${call}; 'ALLOC F(XMLIN) NEW'; 'ALLOC F(XMLOUT) NEW'; push 'text'; 'EXECIO 1 DISKW XMLIN'; ${call}
      'EXECIO 0 DISKW XMLIN (FINIS'; ${call}`,
      ["12", "12", "12"],
      { warnings: ["XMLIN is not allocated", "XMLIN is still open", "SERXMLBC failed with RC 12"] },
    );
  });

  test("CALL is supported for no other program", () => {
    const commands = ["call '…(serxmlbc)'", "CALL 'A.B(IEBGENER)' '(SERXMLBC)'"];
    expect(commands.map((text) => supportsCommand("TSO", text))).toEqual([true, false]);
  });
});

test("a trap without its label names what set it off", async () => {
  const causes = {
    "signal on syntax; call nosuch": "Error 43: Routine not found: NOSUCH",
    "signal on novalue; say unset": "UNSET",
    "call on failure; 'SUBMIT'": "SUBMIT",
  };
  for (const [source, cause] of Object.entries(causes)) {
    const { error } = await runRexx(source);
    expect(error).toMatchObject({ number: 16, message: expect.stringContaining(`was raised by ${cause}`) });
  }
});
