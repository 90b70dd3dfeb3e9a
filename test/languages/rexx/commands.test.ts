import { mkdtempSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { testHost } from "hllx/testing";
import { afterAll, describe, expect, test } from "vitest";
import {
  supportsCommand,
  supportsEnvironment,
  supportsFunction,
} from "../../../src/languages/rexx/commands/supported.ts";
import { hllxHere } from "../../support/in-process.ts";
import { exit, hostOn, root, writeFiles } from "../../support/project.ts";

const dir = realpathSync(mkdtempSync(join(tmpdir(), "hllx-test-")));
afterAll(() => rmSync(dir, { recursive: true, force: true }));
writeFiles(dir, {
  "hllx.yaml": `zmf: { site: site.yaml }
sql: { DB2P: { sqlite: db2p.db } }
exits:
  PCRE0101:
    module: exit.rexx
    allow:
      datasets: { read: [CMN.*], write: [WORK.*] }
      sql: [DB2P]
      http: ["http://events.example.com:8085", "https://events.example.com"]
`,
  "exit.rexx": "exit 0\n",
  "site.yaml": `PARMS APL LIST:
  - { applName: ACTP, applDesc: Accounts Payable }
  - { applName: PAYR }
SITE APL LIST:
  - { applName: ACTP, siteName: LONDON, jobCards: [//ONE JOB, //*] }
datasets:
  CMN.RULES:
    members: { NAMES: "ALPHA\\nBETA\\nGAMMA\\nDELTA\\n", MORE: OMEGA }
`,
});

let execs = 0;

/** Runs an exec in the sandbox. `said` is its output without padding, or TRACE's note of each RC. */
async function run(source, host = testHost({ dir })) {
  const module = `exec${++execs}.rexx`;
  writeFiles(dir, { [module]: `trace off; ${source}\n` });
  const result = await host.call("PCRE0101", { applName: "ACTP" }, { module });
  const said = result.output.map((line) => line.trimEnd());
  return { ...result, said, host, asked: result.requests.map(({ operation, args }) => [operation, ...args]) };
}

/** As `run`, for an exec that should end well with these lines and warnings. */
async function expectRun(source, said, { warnings = [], host } = {}) {
  const result = await run(source, host);
  expect({ failure: result.failure, said: result.said, warnings: result.warnings }).toEqual({
    said,
    warnings: warnings.map((text) => expect.stringContaining(text)),
  });
  return result;
}

const service = (name, prefix = "Q.ZMF_") =>
  `stem = '${prefix}'; Q. = ''; parse value '${name}' with ${prefix}Service ${prefix}Scope ${prefix}Message`;
const send = "address LINKMVS 'SERXMLRC stem'";

describe("SERXMLRC", () => {
  test("a prefix past the dot and an uncounted includeInResult make the request that zmf.call would", async () => {
    const { asked } = await expectRun(
      `${service("PARMS APL LIST")}
      Q.ZMF_Subsys = zmfSubs; Q.ZMF_Userid = userid; Q.ZMF_Test = ' '; Q.ZMF_applName = applName
      Q.ZMF_includeInResult.1 = 'applDesc'
      ${send}
      say rc Q.ZMF_result.0 Q.ZMF_result.applDesc.1 '/' Q.ZMF_result.1.applDesc
      say Q.ZMF_statusReturnCode Q.ZMF_statusReasonCode Q.ZMF_statusMessage`,
      ["0 1 Accounts Payable / Accounts Payable", "00 8700 CMN8700I - LIST service completed"],
    );
    expect(asked).toEqual([["zmf.call", "PARMS APL LIST", { applName: "ACTP", includeInResult: ["applDesc"] }]]);
  });

  test("a stem that is used again shows nothing of the reply before, and an empty list is RC 8", async () => {
    await expectRun(
      `${service("PARMS APL LIST")}
      do i = 1 to 3
        Q.ZMF_applName = word('ACTP PAYR NONE', i); ${send}
        say rc Q.ZMF_result.0 '['Q.ZMF_result.applDesc.1']' Q.ZMF_statusReasonCode
      end`,
      ["0 1 [Accounts Payable] 8700", "0 1 [] 8700", "8 0 [] 6504"],
    );
  });

  test("repeating tags and groups go in as numbered tails, and come back as lists", async () => {
    const host = testHost({ dir });
    host.stub("zmf.call", "PACKAGE SERVICE CREATE").fails("ZMF is down.", 12);
    const { asked } = await expectRun(
      `${service("SITE APL LIST")}; Q.ZMF_applName = 'ACTP'; ${send}
      say Q.ZMF_result.1.jobCards.0 Q.ZMF_result.jobCards.1.1
      drop siteInfo. packageDesc.; ${service("PACKAGE SERVICE CREATE")}
      Q.ZMF_packageDesc.3 = 'c'; Q.ZMF_packageDesc.1 = 'a'; Q.ZMF_packageDesc.2 = ''
      Q.ZMF_packageDesc.4 = 'stale'; Q.ZMF_packageDesc.0 = 3
      Q.ZMF_siteInfo.1.contactName = 'Ann'; Q.ZMF_siteName.1 = 'LONDON'; Q.ZMF_siteInfo.contactName.2 = 'Bo'
      ${send}; say rc Q.ZMF_statusMessage`,
      ["2 //ONE JOB", "12 ZMF is down."],
      { host, warnings: ["SERXMLRC: ZMF is down."] },
    );
    expect(asked[1][2]).toEqual({
      packageDesc: ["a", "", "c"],
      siteInfo: [{ siteName: "LONDON", contactName: "Ann" }, { contactName: "Bo" }],
    });
  });

  test("a tag that a variable's value replaced, and a missing service, each earn a warning", async () => {
    await expectRun(
      `${service("PARMS APL LIST", "Q.")}; Q.applName = 'PAYR'; ${send}; say rc
      stem = 'NONE.'; ${send}; say rc`,
      ["0", "12"],
      { warnings: ["skipped Q.ACTP, which is not a request tag of PARMS APL LIST", "NONE.SERVICE is not set"] },
    );
  });
});

describe("CMNRPOOL", () => {
  const pool = `exit
    pool: parse arg action, name, size
      address LINKMVS 'CMNRPOOL action userid name size'
      say action rc word(VPOOLMSG, 1); return`;

  test("a value goes from the variable of its name to the pool and back, in one conversation", async () => {
    const { host, asked } = await expectRun(
      `call pool 'INIT'; say VPOOLCTX
      call pool 'DEF', 'Colour', 5; call pool 'DEF', 'Colour', 9; say VPOOLVLN
      colour = 'green  '; call pool 'PUT', 'Colour'
      colour = 'red'; call pool 'GET', 'Colour'; say colour
      call pool 'TERM'; ${pool}`,
      ["INIT 0", "00000001", "DEF 0", "DEF 4 HLXV010W", "5", "PUT 0", "GET 0", "green", "TERM 0"],
    );
    expect(await host.vpool.get("TESTER", "Colour")).toBe("green");
    expect(asked).toContainEqual(["vpool.put", "TESTER", "Colour", "green"]);
  });

  test("a refusal is an RC and a message, and leaves the variable as it was", async () => {
    await expectRun(
      `v = 'too long'; call pool 'GET', 'V'; say v
      call pool 'PUT', 'V'; call pool 'DEF', 'V', 'x'; call pool 'DEF', 'V', 2; call pool 'PUT', 'V'
      call pool 'DEL', 'V'; call pool 'DEL', 'V'; call pool 'SET'; ${pool}`,
      // prettier-ignore
      ["GET 8 HLXV004E", "too long", "PUT 8 HLXV004E", "DEF 8 HLXV002E", "DEF 0", "PUT 8 HLXV005E", "DEL 0", "DEL 4 HLXV010W", "SET 8 HLXV009E"],
    );
  });
});

describe("CMNURIRX", () => {
  const http = `exit
    http: parse arg In.1, In.2, In.3, Json.1
      In.0 = 3; Json.0 = Json.1 <> ''; a = 'In'; b = 'Out'; c = 'Json'
      address LINKMVS 'CMNURIRX a b c'
      say rc Out.0 Out.1; return`;

  test("the settings make the URL, the body goes as JSON, and only a 2xx status is RC 0", async () => {
    const host = testHost({ dir });
    host.stub("http.request").returns({ status: 200, text: "one\ntwo\n" });
    host.stub("http.request", "PUT").returns({ status: 503 });
    const { asked } = await expectRun(
      `say syscalls('SIGOFF'); at = 'Server=events.example.com'
      call http at, 'Port=8085', 'Method=POST', '{ "EVENT" : "4 0" }'
      call http at, 'port=443', 'Context=ci'
      call http at':8085', 'URN=/a/b', 'Method=PUT', '{"id": 12345678901234567890}'
      call http at, 'Port=8085', 'Method=GET', '{"EVENT": "12"}'; ${http}`,
      ["0", "0 3 HTTP status 200", "0 3 HTTP status 200", "8 1 HTTP status 503", "0 3 HTTP status 200"],
      { host },
    );
    const [origin, headers] = ["http://events.example.com:8085", { "content-type": "application/json" }];
    expect(asked.map((request) => request.slice(1))).toEqual([
      ["POST", `${origin}/zmfevent/event/hllx`, { json: { EVENT: "4 0" } }],
      ["GET", "https://events.example.com/ci/event/hllx", {}],
      ["PUT", `${origin}/a/b`, { body: '{"id": 12345678901234567890}', headers }],
      ["GET", `${origin}/zmfevent/event/hllx`, { query: { EVENT: "12" } }],
    ]);
  });

  test("an origin that is not granted is RC 8, and a malformed request RC 12", async () => {
    const { said, warnings } = await run(
      `call http 'Server=events.example.com'; call http 'Port=1'; call http 'Server=a/b'; ${http}`,
    );
    expect(said).toEqual([
      expect.stringMatching(/^8 1 PCRE0101 may not send requests to http:\/\/events.example.com\b/),
      "12 1 no line gives Server=.",
      expect.stringMatching(/^12 1 Server= should be/),
    ]);
    expect(warnings[0]).toContain("allow: { http:");
  });
});

const names = `"ALLOC FI(IN) DA('CMN.RULES(NAMES)') SHR REUSE"`;

describe("EXECIO", () => {
  test("DISKR fills a stem with padded records, by the request that datasets.read would make", async () => {
    const { asked } = await expectRun(
      `${names}; 'EXECIO * DISKR in (STEM line. FINIS)'; say rc line.0 length(line.1) line.4
      'execio 9 diskr in 3 (finis stem row'; say rc row0 row1`,
      ["0 4 80 DELTA", "2 2 GAMMA"],
    );
    expect(asked[1]).toEqual(["datasets.read", "CMN.RULES(NAMES)", {}]);
  });

  test("an open file keeps its place, for the stack in either order and for SKIP", async () => {
    await expectRun(
      `${names}; 'EXECIO 0 DISKR IN 2 (OPEN'; 'EXECIO 1 DISKR IN (SKIP'; say queued()
      'EXECIO 2 DISKR IN (LIFO'; 'EXECIO 1 DISKR IN'; say rc
      'EXECIO 0 DISKR IN (FINIS'; 'EXECIO 2 DISKR IN (FINIS'
      do queued(); pull line; say line; end`,
      ["0", "2", "DELTA", "GAMMA", "ALPHA", "BETA"],
    );
  });

  test("DISKW writes a stem or the stack, cuts with RC 1, and what is left open is stored at the end", async () => {
    const { host } = await expectRun(
      `"ALLOC FI(OUT) DA('WORK.LOG') NEW RECFM(F B) LRECL(5) SPACE(1,1) TRACKS"
      l.1 = 'one'; l.2 = 'two'; l.3 = ''; l.4 = 'never'; 'EXECIO * DISKW OUT (STEM l. FINIS'; say rc
      "ALLOC FI(OUT) DA('WORK.LOG') MOD REUSE"
      queue 'three'; queue 'fourteen'; queue ''; queue 'left'
      'EXECIO 1 DISKW OUT'; 'EXECIO * DISKW OUT'; say rc queued()`,
      ["0", "1 1"],
      { warnings: ["cut 1 record to the 5 characters of OUT"] },
    );
    expect(await host.datasets.read("WORK.LOG")).toEqual(["one", "two", "three", "fourt"]);
  });

  test("DISKRU lets DISKW replace the record last read, and OPEN alone empties a data set", async () => {
    const host = testHost({ dir });
    for (const name of ["WORK.A", "WORK.B"]) {
      await host.datasets.allocate(name);
      await host.datasets.write(name, ["a", "b", "c"]);
    }
    await expectRun(
      `'ALLOC F(A) DA(WORK.A) OLD'; 'EXECIO 1 DISKRU A 2'; pull line; push strip(line)'!'; 'EXECIO 1 DISKW A'; say rc
      push 'again'; 'EXECIO 1 DISKW A'; say rc; 'EXECIO 0 DISKW A (FINIS'
      'ALLOC F(B) DA(WORK.B) OLD'; 'EXECIO 0 DISKW B (OPEN FINIS'`,
      ["0", "20"],
      { host, warnings: ["only replace the one record last read"] },
    );
    expect(await host.datasets.read("WORK.A")).toEqual(["a", "B!", "c"]);
    expect(await host.datasets.read("WORK.B")).toEqual([]);
  });

  test("each severe error is RC 20 with a warning that says why", async () => {
    const cases = [
      ["'EXECIO * DISKR NONE'", "NONE is not allocated"],
      ["'EXECIO many DISKR IN'", 'expected a number of lines or *, but found "MANY"'],
      ["'EXECIO * DISKR IN (STEM'", "a name after STEM"],
      ["push 'x'; 'EXECIO 1 DISKW IN'", "may not write CMN.RULES(NAMES)"],
      ["'EXECIO 1 DISKW IN'", "the stack holds 0"],
      ["s. = 'x'; 'EXECIO * DISKW IN (STEM s.'", "at most 100,000 records"],
      ["'EXECIO 1 DISKR IN'; 'EXECIO 1 DISKW IN'", "IN is open for DISKR"],
      ["'ALLOC F(M) DA(CMN.RULES(ABSENT)) SHR'; 'EXECIO * DISKR M'", "has no member ABSENT"],
    ];
    await expectRun(
      [names, ...cases.map(([source]) => `${source}; say rc`)].join("\n"),
      cases.map(() => "20"),
      { warnings: cases.map(([, warning]) => warning) },
    );
  });

  test("a test can stub the reading of a ddname that the started task would supply", async () => {
    const host = testHost({ dir });
    host.stub("rexx.command", "TSO", /^EXECIO .* PARMS/).returns({ variables: { "P.0": 1, "P.1": "stubbed" } });
    await expectRun("'EXECIO * DISKR PARMS (STEM p. FINIS'; say rc p.1", ["0 stubbed"], { host });
  });
});

describe("allocation", () => {
  test("concatenations, temporary data sets, SYSOUT and DUMMY read and write as on z/OS", async () => {
    await expectRun(
      `"ALLOCATE DDNAME(C) DSN('CMN.RULES(MORE)', 'CMN.RULES(NAMES   )') SHR"; 'EXECIO 2 DISKR C (FINIS'
      'ALLOC F(T) NEW UNIT(VIO) LRECL(80)'; 'EXECIO 2 DISKW T (FINIS'; 'EXECIO * DISKR T (STEM t. FINIS'
      'ALLOC F(D) DUMMY'; 'EXECIO * DISKW D (STEM t. FINIS'
      'ALLOC F(P) SYSOUT(A)'; 'EXECIO * DISKW P (STEM t. FINIS'; 'FREE F(C T D P)'; say rc`,
      ["OMEGA", "ALPHA", "0"],
    );
  });

  test("NEW makes what is described, LIKE copies it, and DELETE removes it when it is freed", async () => {
    const { host } = await expectRun(
      `"ALLOC F(A) DA('WORK.LIB(FIRST)') NEW CATALOG DIR(5) RECFM(V,B) LRECL(104)"; 'EXECIO 0 DISKW A (OPEN FINIS'
      'ALLOC F(B) DA(WORK.COPY) LIKE(WORK.LIB)'; 'ALLOC F(C) DA(WORK.GONE) NEW'; 'FREE DA(WORK.GONE) DELETE'
      'ALLOC F(D) DA(WORK.LATER) MOD DELETE'; say sysdsn('WORK.GONE') '/' sysdsn('WORK.LATER')
      say listdsi('B FILE') sysdsname sysdsorg sysrecfm syslrecl listdsi('WORK.GONE')`,
      ["DATASET NOT FOUND / OK", "0 WORK.COPY PO VB 104 16"],
    );
    expect(await host.datasets.members("WORK.LIB")).toEqual(["FIRST"]);
    expect(await host.datasets.exists("WORK.LATER")).toBe(false);
  });

  test("a failure is RC 12 with a TSO message, which OUTTRAP traps and MSG hides", async () => {
    await expectRun(
      `'FREE F(IN)'; say rc
      say outtrap('m.'); 'ALLOC F(X) DA(CMN.ABSENT) SHR'; ${names}; 'ALLOC F(IN) DUMMY'
      'EXECIO 1 DISKR IN'; 'FREE F(IN)'; say outtrap('OFF') m.0 word(m.1, 1) word(m.2, 1) word(m.3, 1)
      say msg('OFF') msg(); 'FREE F(X)'; say rc
      'ALLOC F(X) DA(PAY.ROLL) SHR'; say rc; 'ALLOC F(X) PATH(/tmp)'; say rc`,
      // prettier-ignore
      ["IKJ56247I FILE IN NOT FREED, IS NOT ALLOCATED", "12", "M.", "OFF 3 IKJ56228I IKJ56246I IKJ56861I", "ON OFF", "12", "12", "12"],
      { warnings: ["allow: { datasets: { read: [PAY.ROLL] } }", '"PATH" is not an operand'] },
    );
  });

  test("BPXWDYN names the ddname that it chose, and gives dynamic allocation's reason codes", async () => {
    await expectRun(
      `say bpxwdyn('alloc da(CMN.RULES(MORE)) shr rtddn(dd)') dd; 'EXECIO * DISKR' dd '(FINIS'; pull line; say line
      request = 'free fi('dd')'; address LINKMVS 'BPXWDYN request'; say rc
      say d2x(bpxwdyn(request)) d2x(bpxwdyn('alloc fi(x) da(CMN.ABSENT) shr')) S99MSG.0 word(S99MSG.1, 1)
      say bpxwdyn('alloc fi(x) bogus') bpxwdyn('info fi(x)')`,
      ["0 SYS00001", "OMEGA", "0", "4380000 17080000 1 IKJ56228I", "-23 -3"],
      { warnings: ['"BOGUS" is not an operand', '"info fi(x)" is not supported'] },
    );
  });
});

test("SYSDSN answers in TSO/E's words, and SYSVAR as in a started task", async () => {
  await expectRun(
    `'ALLOC DA(WORK.FLAT) NEW'; say sysdsn("'CMN.RULES(NAMES)'"); say sysdsn('cmn.rules(absent)')
    say sysdsn('WORK.FLAT(A)'); say sysdsn(''); say sysdsn('1.2'); say sysdsn('PAY.ROLL')
    say sysvar('SYSUID') sysvar('sysenv') sysvar('SYSISPF') sysvar('SYSCPU')`,
    [
      "OK",
      "MEMBER NOT FOUND",
      "MEMBER SPECIFIED, BUT DATASET IS NOT PARTITIONED",
      "MISSING DATASET NAME",
      "INVALID DATASET NAME, 1.2",
      "PROTECTED DATASET",
      "TESTER BACK NOT ACTIVE",
    ],
    { warnings: ["may not read PAY.ROLL", "SYSVAR('SYSCPU') is not supported"] },
  );
});

test("the stack commands count and drop buffers and stacks, and other commands get RC -3", async () => {
  await expectRun(
    `address MVS; queue 'a'; 'QELEM'; say rc; 'MAKEBUF'; 'MAKEBUF'; say rc; queue 'b'; queue 'c'; 'QELEM'; say rc
    'NEWSTACK'; 'QSTACK'; say rc queued(); 'DELSTACK'; 'DROPBUF'; 'QBUF'; say rc queued()
    'DROPBUF x'; say rc; 'DROPBUF 2'; say rc; 'DROPBUF 0'; say rc queued()
    'SUBCOM LINKMVS'; say rc; 'SUBCOM ISPEXEC'; say rc; address LINKMVS 'IEFBR14'; say rc`,
    ["0", "2", "2", "2 0", "1 1", "1", "2", "0 0", "0", "1", "-3"],
    { warnings: ['LINKMVS command "IEFBR14" is not supported'] },
  );
});

test("a TypeScript twin replays as the same without ALLOC's look-up, but not if it reads something else", async () => {
  const twin = (member) =>
    exit(`const [name] = await call.datasets.read("CMN.RULES(${member})"); return { proceed: false, shortMsg: name };`);
  const { host, dir: cwd } = await hostOn({
    "hllx.yaml": "zmf: { site: site.yaml }\nexits:\n  PCRE0101: { module: a.rexx, allow: { datasets: [CMN.*] } }\n",
    "site.yaml": "datasets:\n  CMN.RULES: { members: { NAMES: ALPHA } }\n",
    "a.rexx": `${names}; 'EXECIO * DISKR IN (STEM n. FINIS'; proceed = 'NO'; shortMsg = strip(n.1)\n`,
    "twin.ts": twin("NAMES"),
    "other.ts": twin("MORE"),
  });
  await host.command("HT,Y");
  await host.call("PCRE0101", {}, { userid: "TESTER", origin: "SPF" });
  const replay = (module) => hllxHere(["trace", "replay", "TRC00001:1", "--module", module], { cwd });
  expect(await replay("twin.ts")).toMatchObject({ status: 0 });
  expect((await replay("other.ts")).stdout).toContain("#2 is the first that diverged");
});

test("what is supported can be told without running anything", () => {
  expect(["tso", "LINKMVS", "ISPEXEC"].map(supportsEnvironment)).toEqual([true, true, false]);
  expect([" alloc fi(", "EXECIO", "LISTCAT"].map((text) => supportsCommand("TSO", text))).toEqual([true, true, false]);
  expect(supportsCommand("MVS", "ALLOC FI(A)")).toBe(false);
  expect(["sysdsn", "STORAGE"].map(supportsFunction)).toEqual([true, false]);
});

test("the examples in the manual run with no warning", async () => {
  const page = readFileSync(join(root, "docs/reference/rexx-commands.md"), "utf8");
  const examples = [...page.matchAll(/```rexx\n(.*?)```/gs)].map(([, source]) => `${source}say rc; address TSO`);
  const host = testHost({ dir });
  host.stub("sql.query", "DB2P").returns([{ status: "OPEN" }]);
  host.stub("http.request", "POST").returns({ status: 200 });
  await expectRun(["packageId = 'ACTP000001'", ...examples].join("\n"), ["LONDON", "0", "0", "0", "0", "0"], { host });
});
