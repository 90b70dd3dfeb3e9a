import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import * as fc from "fast-check";
import { createHost } from "hllx";
import { testHost } from "hllx/testing";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { prepare } from "../../../src/languages/rexx/commands/dsnrexx/dialect.ts";
import { hllxHere } from "../../support/in-process.ts";
import { freshDatabase, hasPostgres } from "../../support/postgres.ts";
import { exit, writeFiles } from "../../support/project.ts";
import { trials } from "../../support/trials.ts";

const schema = `CREATE TABLE tickets (id VARCHAR(8) PRIMARY KEY, hours INTEGER, rate DECIMAL(7,2) NOT NULL DEFAULT 1.25);
  INSERT INTO tickets (id, hours) VALUES ('WR1', 3), ('WR2', NULL);
  CREATE TABLE notes (id INTEGER PRIMARY KEY, note VARCHAR(40));`;

const dir = realpathSync(mkdtempSync(join(tmpdir(), "hllx-test-")));
afterAll(() => rmSync(dir, { recursive: true, force: true }));
const exits = `db2Subsys: DB2
exits:
  PCRE0101: { module: exit.rexx, allow: { sql: { write: [DB2] } } }
  PCRE0001: { module: exit.rexx, allow: { sql: [DB2] } }
  PCRE0002: exit.rexx
`;
writeFiles(dir, { "exit.rexx": "exit 0", "hllx.yaml": `sql: { DB2: { sqlite: db2.db } }\n${exits}` });

const routines = `
  x: 'EXECSQL' arg(1); if rc \\= 0 then say rc sqlcode sqlstate; return
  open: q = arg(2); call x 'PREPARE S'arg(1) 'FROM :q'; call x 'OPEN C'arg(1) arg(3); return`;
const exec = (source) => `trace off; address DSNREXX; 'CONNECT' db2Subs\n${source}\nexit 0${routines}`;
const interpreting = exec(`code = ''
  do n = 1 to packageDesc.0; code = code || left(packageDesc.n, lastpos('|', packageDesc.n) - 1); end
  interpret code`);

describe.each(["sqlite", ...(hasPostgres ? ["postgres"] : [])])("on %s", (kind) => {
  const home = join(dir, kind);
  let host, postgres, sqlite;

  beforeAll(async () => {
    const source = kind === "sqlite" ? "{ sqlite: db2.db }" : "{ postgres: { env: HLLX_TEST_DB2 } }";
    writeFiles(home, { "exit.rexx": interpreting, "hllx.yaml": `sql: { DB2: ${source} }\n${exits}` });
    if (kind === "sqlite") {
      sqlite = new DatabaseSync(join(home, "db2.db"), { timeout: 5000 });
      sqlite.exec(`${schema} CREATE TABLE "CMN.RULES" AS SELECT 'R1' AS name`);
    } else {
      postgres = await freshDatabase();
      await postgres.query(`${schema} CREATE SCHEMA cmn; CREATE TABLE cmn.rules AS SELECT 'R1' AS name`);
      vi.stubEnv("HLLX_TEST_DB2", postgres.url);
    }
    host = await createHost({ dir: home });
  });
  afterAll(async () => {
    await host.close();
    sqlite?.close();
    await postgres?.drop();
  });

  /** The exit interprets the lines in the description, so that one host serves every case. */
  function run(source, point = "PCRE0101") {
    const clauses = source.replaceAll(/,\n/g, " ").replaceAll(/\n */g, "; ");
    return host.call(point, { packageDesc: clauses.match(/.{1,71}/g).map((part) => `${part}|`) }, { userid: "WSER58" });
  }
  const said = async (source, point?) => {
    const { failure, output } = await run(source, point);
    return failure ?? output;
  };
  const stored = async (text) =>
    (sqlite ? sqlite.prepare(text).all() : await postgres.query(text)).map((row) => Object.values(row)[0]);

  test("a cursor gives rows to host variables, with indicators, under the read grant", async () => {
    const output = await said(
      `from = 'WR1     '
      call open 1, 'SELECT id, hours FROM tickets WHERE id >= ? ORDER BY id FOR FETCH ONLY WITH UR', 'USING :from'
      call x 'DECLARE C1 CURSOR FOR S1'
      do i = 1 to 3
        call x 'FETCH C1 INTO :t.i, :hours :ind'
        if rc = 0 then say t.i hours ind
      end
      call x 'CLOSE C1'; call x 'OPEN C1 USING :from'
      call x 'FETCH C1 INTO :a'; say sqlwarn.0 sqlwarn.3
      call x 'FETCH C1 INTO :a, :b'; call x 'COMMIT'`,
      "PCRE0001",
    );
    expect(output).toEqual(["WR1 3 0", "WR2 3 -1", "1 100 02000", "1 0 01503", "W W", "-1 -305 22002"]);
  });

  test("an SQLDA describes a query before it runs, and carries values both ways", async () => {
    const output = await said(`q = 'SELECT id, hours, rate FROM tickets WHERE id = ?;'
      call x 'PREPARE S2 INTO :out FROM :q'
      say out.sqld out.1.sqlname out.1.sqltype out.1.sqllen out.2.sqltype out.3.sqltype,
        out.3.sqllen.sqlprecision out.3.sqllen.sqlscale
      in.sqld = 1; in.1.sqltype = 449; in.1.sqldata = 'WR2'; in.1.sqlind = 0
      call x 'OPEN C2 USING DESCRIPTOR :in'; call x 'FETCH C2 USING DESCRIPTOR :out'
      say out.1.sqldata out.1.sqlind out.2.sqlind out.3.sqldata
      q = 'DELETE FROM tickets'; call x 'PREPARE S3 FROM :q'; call x 'DESCRIBE S3 INTO :out'; say out.sqld`);
    expect(output).toEqual(["3 ID 449 8 497 485 7 2", "WR2 0 -1 1.25", "0"]);
  });

  test("columns keep their places, and Db2's own clauses and qualified names work", async () => {
    const output = await said(`call open 1, 'SELECT MAX(id), 7, MAX(hours), MAX(id) FROM tickets'
      call x 'FETCH C1 INTO :a, :b, :c, :d'; say a b c d
      call open 2, "SELECT name, ' WITH UR ?' FROM CMN.RULES FETCH FIRST 1 ROW ONLY OPTIMIZE FOR 1 ROW"
      call x 'FETCH C2 INTO :a, :b'; say a b
      call open 3, 'SELECT CURRENT DATE, IBMREQD FROM SYSIBM.SYSDUMMY1'
      call x 'FETCH C3 INTO :a, :b'; call x 'SET :c = CURRENT DATE'; say length(a) b length(c)`);
    expect(output).toEqual(["WR2 7 3 WR2", "R1  WITH UR ?", "10 Y 10"]);
  });

  test("values are bound, never read as SQL, and take their type from their form", async () => {
    const output = await said(`q = 'INSERT INTO notes VALUES (?, ?)'; call x 'PREPARE S1 FROM :q'
      v.1 = "x'); DELETE FROM notes; --"; v.2 = '007'; v.3 = "'007 '"; v.4 = userid; v.5 = 'null'
      do i = 1 to 5; ind = -(i = 5); call x 'EXECUTE S1 USING :i, :v.i INDICATOR :ind'; end
      say sqlerrd.3`);
    expect(output).toEqual(["1"]);
    const notes = await stored("SELECT note FROM notes WHERE id <= 5 ORDER BY id");
    expect(notes).toEqual(["x'); DELETE FROM notes; --", "7", "007 ", "WSER58", null]);
  });

  test("COMMIT, DISCONNECT and a normal end keep changes; ROLLBACK and a REXX error undo them", async () => {
    const add = (id) => `call x 'INSERT INTO notes (id) VALUES (${id})'`;
    const output = await said(`${add(11)}; ${add(11)}; call x 'COMMIT'; ${add(12)}; call x 'ROLLBACK WORK'
      ${add(13)}; 'DISCONNECT'; 'CONNECT DB2'; q = 'DELETE FROM notes WHERE id = 99'
      call x 'EXECUTE IMMEDIATE :q'; ${add(14)}`);
    expect(output).toEqual(["-1 -803 23505", "1 100 02000"]);
    expect(await said(`${add(15)}; say 1 / 0`)).toMatchObject({ code: "REXX_ERROR" });
    expect(await stored("SELECT id FROM notes WHERE id > 10 ORDER BY id")).toEqual([11, 13, 14]);
  });

  test("COMMIT closes C1 to C50, and ROLLBACK every cursor", async () => {
    const output = await said(`call open 50, 'SELECT id FROM tickets'; call open 51, q; call x 'COMMIT'
      call x 'FETCH C50 INTO :a'; call x 'FETCH C51 INTO :a'; say a; call x 'ROLLBACK'; call x 'CLOSE C51'`);
    expect(output).toEqual(["-1 -501 24501", "WR1", "-1 -501 24501"]);
  });

  test("each mistake has Db2's code, and a warning with its cause", async () => {
    const cases = [
      ["call open 1, 'SELECT id FROM missing'", "-204 42704"],
      ["call open 1, 'SELECT missing FROM tickets'", "-206 42703"],
      ["call open 1, 'SELECT FROM WHERE'", "-104 42601"],
      ["call open 1, 'SELECT id FROM tickets WHERE id = ?'", "-313 07001"],
      ["call x 'OPEN C1 USING :unset'", "-312 42618"],
      ["call x 'OPEN C1 USING DESCRIPTOR :unset'", "-804 07002"],
      ["call x 'EXECUTE S1'", "-518 07003"],
      ["call x 'OPEN C9'", "-514 26501"],
      ["call x 'OPEN C101'", "-504 34000"],
      ["call open 2, 'DELETE FROM tickets'", "-517 07005"],
      ["call open 3, 'SELECT id FROM tickets'; call x 'OPEN C3'", "-502 24502"],
      ["call x 'PREPARE S3 FROM :q'", "-519 24506"],
      ["call x 'SELECT id INTO :a FROM tickets'", "-104 42601"],
      ["call x 'DELETE FROM tickets WHERE id = :a'", "-312 42618"],
      ["call x 'UPDATE tickets SET rate = NULL'", "-407 23502"],
      ["call x 'DELETE FROM tickets WHERE CURRENT OF C3'", "-142 42612"],
      ["q = 'VACUUM'; call x 'EXECUTE IMMEDIATE :q'", "-84 42612"],
      ["'DISCONNECT'; call x 'COMMIT'", "-924 58006"],
    ];
    const { output, warnings } = await run(cases.map(([source]) => source).join("\n"));
    expect(output).toEqual(cases.map(([, codes]) => `-1 ${codes}`));
    expect(warnings).toHaveLength(cases.length);
    expect(warnings[0]).toMatch(/rexx:\d+: EXECSQL gave SQLCODE -204: DB2: .*missing/);
  });

  test("the grants hold", async () => {
    const reader = await run("call x 'DELETE FROM tickets'", "PCRE0001");
    expect(reader).toMatchObject({ output: ["-1 -551 42501"], warnings: [expect.stringContaining("write: [DB2]")] });
    expect(await said("say rc sqlcode; 'CONNECT DB3'; say rc sqlcode", "PCRE0002")).toEqual(["-1 -551", "-1 -924"]);
    await run("call open 1, 'WITH a AS (SELECT 1) DELETE FROM tickets'", "PCRE0001");
    expect(await stored("SELECT id FROM tickets")).toHaveLength(2);
  });

  test("a traced call replays without the database", async () => {
    const source = "call open 1, 'SELECT id, hours FROM tickets ORDER BY id'; call x 'FETCH C1 INTO :a, :b'; say a b";
    await host.command("HT,Y");
    const { output } = await run(source);
    await host.command("HT,N");
    expect(output).toEqual(["WR1 3"]);
    const twin = `const [row] = await call.sql.query("DB2", "SELECT id, hours FROM tickets ORDER BY id");
      console.log(row.id, row.hours);`;
    writeFiles(home, { "twin.ts": exit(twin) });
    for (const module of ["exit.rexx", "twin.ts"]) {
      const { stdout } = await hllxHere(["trace", "replay", "TRC00001", "--module", module], { cwd: home });
      expect(stdout).toContain("1 same");
    }
  });
});

describe("in a test", () => {
  async function run(host, name, source) {
    writeFiles(dir, { [name]: source });
    return (await host.call("PCRE0101", {}, { module: name })).output;
  }

  test("IBM's usual start works on a stand-in", async () => {
    const source = `trace off; 'SUBCOM DSNREXX'; if rc then say 'add' rxsubcom('ADD', 'DSNREXX', 'DSNREXX')
      'SUBCOM DSNREXX'; say rc; address DSNREXX 'CONNECT' db2Subs; say rc
      stmt = 'DELETE FROM tickets'; address DSNREXX 'EXECSQL stmt'; say rc sqlcode sqlerrd.3
      call rxsubcom 'DELETE', 'DSNREXX', 'DSNREXX'; 'SUBCOM DSNREXX'; say rc; address DSNREXX 'COMMIT'; say rc`;
    const host = testHost({ dir, databases: { DB2: schema } });
    expect(await run(host, "start.rexx", source)).toEqual(["add 0", "0", "0", "0 0 2", "1", "-3"]);
  });

  test("stubs of sql answer, and a conflict rolls the unit of work back", async () => {
    const host = testHost({ dir });
    host.stub("sql.query", "DB2").returns([{ status: "OPEN" }, { status: "SHUT" }]);
    host.stub("sql.execute").fails("deadlock detected (SQLSTATE 40P01)");
    const source = exec(`q = 'SELECT status FROM t'; call x 'PREPARE S51 INTO :d FROM :q'; call x 'OPEN C51'
      call x 'FETCH C51 USING DESCRIPTOR :d'; say d.sqld d.1.sqlname d.1.sqldata
      call x 'DELETE FROM t'; call x 'FETCH C51 INTO :a'`);
    expect(await run(host, "stubs.rexx", source)).toEqual(["1 STATUS OPEN", "-1 -911 40001", "-1 -501 24501"]);
  });

  test("the commands themselves can be stubbed, with no data source", async () => {
    const host = testHost({ dir });
    host.stub("rexx.command", "DSNREXX").returns({ variables: { A: "stubbed" } });
    const source = "address DSNREXX; 'CONNECT DSN1'; 'EXECSQL FETCH C1 INTO :a'; say rc sqlcode a";
    expect(await run(host, "commands.rexx", source)).toEqual(["0 0 stubbed"]);
  });
});

test("rewriting Db2's clauses changes no literal, and counts only real markers", () => {
  const database = new DatabaseSync(":memory:");
  const part = fc.constantFrom("'", '"', "?", " ", "--", "/*", "*/", ";", "$&", "\n", " WITH UR", "CURRENT DATE", ":a");
  const literal = fc.string({ unit: part });
  fc.assert(
    fc.property(literal, (value) => {
      const { text, markers } = prepare(
        `SELECT '${value.replaceAll("'", "''")}' AS v /* ? */, ? AS n FROM SYSIBM.SYSDUMMY1 -- '\n WITH UR`,
      );
      expect([markers, database.prepare(text).get(1).v]).toEqual([1, value]);
    }),
    trials(16, 200),
  );
});
