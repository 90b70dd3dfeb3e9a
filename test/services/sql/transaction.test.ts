import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { createHost } from "hllx";
import { testHost } from "hllx/testing";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { freshDatabase, hasPostgres } from "../../support/postgres.ts";
import { exit, writeFiles } from "../../support/project.ts";

const schema = "CREATE TABLE t (id INTEGER PRIMARY KEY, n INTEGER); INSERT INTO t VALUES (1, 0);";
const source = exit(`
  const { sql } = call;
  const inside = (work) => sql.transaction("db", work);
  const add = (tx) => tx.execute("UPDATE t SET n = n + 1");
  const said = (error) => error.message;
  const cases = {
    read: async () => (await sql.query("db", "SELECT n FROM t"))[0].n,
    count: () => inside(async (tx) => {
      const [{ n }] = await tx.query("SELECT n FROM t");
      await tx.execute("UPDATE t SET n = ?", [n + 1]);
      return n + 1;
    }),
    throws: () => inside(async (tx) => { await add(tx); throw new Error("no"); }),
    ends: () => new Promise((done) => void inside(async (tx) => { await add(tx); done("left"); await new Promise(() => {}); })),
    loops: () => inside(async (tx) => { await add(tx); for (;;); }),
    catches: () => inside(async (tx) => {
      await tx.query("SELECT 1");
      await add(tx);
      return [
        await tx.execute("INSERT INTO t VALUES (1, 0)").catch(said),
        await tx.query("WITH a AS (SELECT 1) DELETE FROM t").catch(said),
        await sql.execute("db", "DELETE FROM t").catch(said),
        await inside(add).catch(said),
      ];
    }),
    late: async () => add(await inside((tx) => tx)),
  };
  console.log(JSON.stringify(await cases[data.packageTitle]().catch(said)));`);

const kinds = ["SQLite", "the test kit", ...(hasPostgres ? ["PostgreSQL"] : [])];

describe.each(kinds)("a transaction on %s", (kind) => {
  let dir, host, database;
  async function run(packageTitle, point = "PCRE0001") {
    const { failure, output } = await host.call(point, { packageTitle }, { userid: "WSER58" });
    return failure?.code ?? JSON.parse(output[0]);
  }

  beforeAll(async () => {
    dir = mkdtempSync(join(tmpdir(), "hllx-test-"));
    writeFiles(dir, {
      "a.ts": source,
      "hllx.yaml": `
sql: { db: { connections: 4, ${kind === "PostgreSQL" ? "postgres: { env: HLLX_TEST_TX_URL }" : "sqlite: a.db"} } }
limits: { wallMs: 50000, cpuMs: 20000 }
exits:
  PCRE0001: { module: a.ts, allow: { sql: { write: [db] } } }
  PCRE0002: { module: a.ts, allow: { sql: [db] } }
  PCRE0003: { module: a.ts, allow: { sql: { write: [db] } }, limits: { cpuMs: 200 } }`,
    });
    if (kind === "PostgreSQL") {
      database = await freshDatabase();
      await database.query(schema);
      vi.stubEnv("HLLX_TEST_TX_URL", database.url);
    } else {
      using file = new DatabaseSync(join(dir, "a.db"));
      file.exec(schema);
    }
    host = await (kind === "the test kit" ? testHost({ dir, databases: { db: schema } }) : createHost({ dir }));
  });
  afterAll(async () => {
    await host.close?.();
    await database?.drop();
    vi.unstubAllEnvs();
    rmSync(dir, { recursive: true });
  });

  test("loses no update to others that run beside it", async () => {
    const counts = await Promise.all(Array.from({ length: 8 }, () => run("count")));
    expect(counts.sort()).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
  });

  test.each([
    ["throws", "PCRE0001", "no"],
    ["ends", "PCRE0001", "left"],
    ["loops", "PCRE0003", "CPU_LIMIT"],
    ["late", "PCRE0001", "db: the transaction has ended. Await each of its statements."],
    ["count", "PCRE0002", expect.stringContaining("write")],
  ])("changes nothing and keeps no lock in the case %s at %s", async (name, point, reply) => {
    const before = await run("read");
    expect(await run(name, point)).toEqual(reply);
    expect(await run("count")).toBe(before + 1);
  });

  if (kind === "the test kit") {
    test("may be the test's own", async () => {
      const failing = host.sql.transaction("db", async (tx) => {
        await tx.execute("DELETE FROM t");
        throw new Error("no");
      });
      await expect(failing).rejects.toThrow("no");
      expect(await host.sql.query("db", "SELECT id FROM t")).toEqual([{ id: 1 }]);
    });
  }

  test("goes on after a statement that fails, and refuses requests that bypass it", async () => {
    const before = await run("read");
    const reasons = [/unique/i, /read-?only/, /has a transaction open/, /has a transaction open/];
    expect(await run("catches")).toEqual(reasons.map((reason) => expect.stringMatching(reason)));
    expect(await run("read")).toBe(before + 1);
  });
});
