import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { loadConfig } from "../../../src/config/load.ts";
import { freshDatabase, hasPostgres, postgresUrl, queryAt } from "../../support/postgres.ts";
import { folder } from "../../support/project.ts";
import { hostWith, numbers, schema } from "./support.ts";

let site;
const read = (...args) => site.reader("query", "db", ...args);
const write = (...args) => site.writer("execute", "db", ...args);
const refusal = (pattern, rc = 8) => ({ error: expect.stringMatching(pattern), rc });
const tickets = [
  { id: "WR1", hours: 3 },
  { id: "WR2", hours: null },
];
const expectUnchanged = async () => expect(await read("SELECT * FROM tickets ORDER BY id")).toEqual(tickets);

function behavesLikeAnySource() {
  test("a ? is a parameter, except in quotes and comments, and its value stays text", async () => {
    const text = `SELECT id, 'why?' AS "a?" /* ? */ FROM tickets -- ?\n WHERE id = ? OR hours = ?;`;
    expect(await read(text, ["' OR 1 = 1; --", 3])).toEqual([{ id: "WR1", "a?": "why?" }]);
  });

  test("an integer that a number cannot hold comes as its digits", async () => {
    const rows = await read("SELECT count(*) AS n, 9007199254740993 AS big, CAST(1.5 AS REAL) AS f FROM tickets");
    expect(rows).toEqual([{ n: 2, big: "9007199254740993", f: 1.5 }]);
  });

  test("execute commits, counts the rows changed, and gives those returned", async () => {
    const reply = await write("INSERT INTO tickets VALUES (?, ?), (?, ?) RETURNING id", ["Müller", 1, 7, 1]);
    expect(reply).toEqual({ count: 2, rows: [{ id: "Müller" }, { id: "7" }] });
    expect(await write("DELETE FROM tickets WHERE hours = ?", [1])).toEqual({ count: 2, rows: [] });
    for (const text of ["CREATE TABLE t (a INT)", "ALTER TABLE t ADD b INT CHECK (b > 0)", "DROP TABLE t"]) {
      expect(await write(text)).toEqual({ count: 0, rows: [] });
    }
  });

  test("a source is denied until it is granted, and then it is read-only however the write is worded", async () => {
    expect(await site.stranger("query", "db", "SELECT 1")).toEqual(refusal(/may not read db.*sql: \[db\]/));
    expect(await site.reader("execute", "db", "DELETE FROM tickets")).toEqual(refusal(/may not write to db/));
    expect(await read("DELETE FROM tickets")).toEqual(refusal(/only reads/));
    expect(await read("WITH x AS (SELECT 1) DELETE FROM tickets")).toEqual(refusal(/read-?only/));
    expect(await read("SELECT 1; DELETE FROM tickets")).toEqual(refusal(/more than one statement/));
    await expectUnchanged();
  });

  test("a slip in a request is explained, and the next request works", async () => {
    expect(await read("SELECT nothing_here FROM tickets")).toEqual(refusal(/^db: .*nothing_here/));
    expect(await read("SELECT ?", [])).toEqual(refusal(/1 placeholder, but was given 0 parameters/));
    expect(await read("SELECT $1", [1])).toEqual(refusal(/write \? for each parameter/));
    expect(await read("SELECT 1 AS a, 2 AS a")).toEqual(refusal(/two columns are named a/));
    expect(await site.reader("query", "dbs", "SELECT 1")).toEqual(refusal(/Did you mean db\?/));
    expect((await site.slips()).message).toMatch(/slips.ts:3.*parameter 2 should be .* not undefined/);
    await expectUnchanged();
  });

  test("10,000 rows are given, and a result with more rows or too much text is refused and undone", async () => {
    expect(await read(`${numbers(10_000)} SELECT i FROM n`)).toHaveLength(10_000);
    expect(await read(`${numbers(1e12)} SELECT i FROM n`)).toEqual(refusal(/over 10,000 rows/));
    expect(await read(`${numbers(9000)} SELECT '${"x".repeat(500)}' AS x FROM n`)).toEqual(refusal(/4,000,000/));
    const insert = `${numbers(10_001)} INSERT INTO tickets SELECT 'N' || i, i FROM n RETURNING id`;
    expect(await write(insert)).toEqual(refusal(/over 10,000 rows/));
    await expectUnchanged();
  });
}

describe("on SQLite", () => {
  beforeAll(async () => {
    site = await hostWith("{ sqlite: tickets.db }");
    return site.close;
  });
  behavesLikeAnySource();

  test("no statement opens, makes or names another file", async () => {
    const other = join(site.dir, "other.db");
    for (const text of [`ATTACH '${other}' AS o`, `VACUUM INTO '${other}'`, "/**/ pragma query_only = 0"]) {
      expect(await write(text)).toEqual(refusal(/is not a statement that an exit may run/));
    }
    expect(await read("SELECT load_extension(?)", [other])).toEqual(refusal(/not authorized/));
    expect(await read("SELECT * FROM pragma_database_list")).toEqual(refusal(/not authorized/));
    expect(existsSync(other)).toBe(false);
    expect(await site.reader("query", "lost", "SELECT 1")).toEqual(refusal(/lost.db, does not exist/));
  });

  test("a write that the deadline ends is undone, and holds no lock", async () => {
    await expectUnchanged();
    const endless = `${numbers(1e12)} INSERT INTO tickets SELECT printf('%2000d', i), i FROM n WHERE i < 3000`;
    expect((await site.hasty("execute", "db", endless)).code).toBe("WALL_LIMIT");
    await expectUnchanged();
    expect(await write("UPDATE tickets SET hours = hours")).toEqual({ count: 2, rows: [] });
  });

  test("a statement that waits for a lock stalls no other call", async () => {
    const holder = new DatabaseSync(site.file);
    holder.exec("BEGIN IMMEDIATE");
    const waiting = write("UPDATE tickets SET hours = hours");
    await expectUnchanged();
    await expectUnchanged();
    holder.close();
    expect((await waiting).count).toBe(2);
  });
});

describe.runIf(hasPostgres)("on PostgreSQL", () => {
  let database;
  const asSuperuser = (text) => queryAt(postgresUrl, text);
  const sleepers = async () =>
    (await asSuperuser(`SELECT 1 FROM pg_stat_activity WHERE usename = '${database.name}' AND wait_event = 'PgSleep'`))
      .length;
  const patiently = { timeout: 30_000 };

  beforeAll(async () => {
    database = await freshDatabase();
    await database.query(`${schema} CREATE SEQUENCE counter;`);
    vi.stubEnv("HLLX_TEST_DB_URL", database.url);
    site = await hostWith("{ postgres: { env: HLLX_TEST_DB_URL } }");
  });
  afterAll(async () => {
    await site.close();
    await database.drop();
    vi.unstubAllEnvs();
  });
  behavesLikeAnySource();

  test("PostgreSQL's own quotes hide a ?, ?? is its operator, and dates and decimals come as text", async () => {
    const text = String.raw`SELECT $a$?$a$ || E'\'?' || ? AS t, /* /* ? */ ? */ '{"k":1}'::jsonb ?? 'k' AS has,
      DATE '2024-02-29' AS day, 1.10 AS price, '\x00ff'::bytea AS bytes`;
    expect(await read(text, ["!"])).toEqual([
      { t: "?'?!", has: true, day: "2024-02-29", price: "1.10", bytes: "00ff" },
    ]);
  });

  test("a query cannot lift read-only, or leave a lock behind", async () => {
    for (const name of ["set_config", '"set_config"', String.raw`U&"set\005fconfig"`]) {
      expect(await read(`SELECT ${name}('transaction_read_only', NULL, true)`)).toEqual(refusal(/may not use/));
    }
    expect(await read("SELECT nextval('counter')")).toEqual(refusal(/read-only/));
    expect(await read("SELECT pg_try_advisory_lock(1) AS got")).toEqual([{ got: true }]);
    expect(await database.query("SELECT pg_try_advisory_lock(1) AS got")).toEqual([{ got: true }]);
  });

  test("no statement reads a file of the server, and a role that could is refused", async () => {
    expect(await write("COPY tickets FROM 'PG_VERSION'")).toEqual(refusal(/COPY is not a statement/));
    for (const call of ["pg_read_file('PG_VERSION')", "pg_ls_dir('.')", "lo_import('PG_VERSION')"]) {
      expect(await write(`SELECT ${call}`)).toEqual(refusal(/permission denied/));
    }
    vi.stubEnv("HLLX_TEST_OTHER_URL", postgresUrl);
    expect(await site.reader("query", "other", "SELECT 1")).toEqual(refusal(/has SUPERUSER/, 12));
    vi.stubEnv("HLLX_TEST_OTHER_URL", database.url);
    await asSuperuser(`GRANT pg_read_server_files TO ${database.name}`);
    const reply = await site.reader("query", "other", "SELECT 1");
    await asSuperuser(`REVOKE pg_read_server_files FROM ${database.name}`);
    expect(reply).toEqual(refusal(/has pg_read_server_files/, 12));
  });

  test("one huge value is refused before the host holds all of it", async () => {
    expect(await read("SELECT repeat('x', 30000000)")).toEqual(refusal(/over 4,000,000 characters/));
  });

  test("the deadline stops the statement on the server", async () => {
    expect((await site.hasty("query", "db", "SELECT pg_sleep(600)")).code).toBe("WALL_LIMIT");
    await expect.poll(sleepers, patiently).toBe(0);
  });

  test("a slow statement stalls no other call, and lost connections are replaced", async () => {
    const slow = site.writer("query", "db", "SELECT pg_sleep(600)");
    await expect.poll(sleepers, patiently).toBe(1);
    await expectUnchanged();
    await asSuperuser(
      `SELECT pg_terminate_backend(pid, 20000) FROM pg_stat_activity WHERE usename = '${database.name}'`,
    );
    expect((await slow).error).toMatch(/terminating connection/);
    await expectUnchanged();
  });

  test("credentials reach no exit, trace or log", async () => {
    await site.host.command("HT,Y,EXIT=PCRE*,USER=WSER58");
    const wrong = database.url.replace(database.password, `${database.password}x`);
    const cases = [
      [wrong, /the user or password is wrong/],
      [wrong.replace(database.password, `${database.password}/`), /not well formed/],
      [`password=${database.password}`, /should hold a URL/],
      ["", /HLLX_TEST_OTHER_URL is not set/],
    ];
    for (const [url, cause] of cases) {
      vi.stubEnv("HLLX_TEST_OTHER_URL", url);
      expect(await site.reader("query", "other", "SELECT 1")).toEqual(refusal(cause, 12));
    }
    await site.host.close();
    const traces = join(site.dir, "trace");
    const written = readdirSync(traces, { withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map(({ name }) => readFileSync(join(traces, name), "utf8"))
      .join("");
    expect(written).toContain("the user or password is wrong");
    expect(written).not.toContain(database.password);
  });
});

test.each([
  ["sql: { db: { postgres: 'postgres://u:secret@h/d' } }", /^hllx.yaml:1: postgres takes the name(?!.*secret)/],
  ["sql: { db: { connections: 4 } }", /^hllx.yaml:1: a data source needs either/],
])("hllx.yaml is refused when it says %j", (yaml, message) => {
  expect(() => loadConfig(folder({ "hllx.yaml": yaml }))).toThrow(message);
});

test("a grant of a source that is not described gets a warning", () => {
  const yaml = "sql: { db: { sqlite: a } }\nexits: { PCRE0001: { module: a.ts, allow: { sql: dbs } } }";
  const { warnings } = loadConfig(folder({ "hllx.yaml": yaml }));
  expect(warnings).toEqual(["hllx.yaml:2: dbs is not a data source. Did you mean db?"]);
});
