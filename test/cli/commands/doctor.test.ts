import { readdirSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { expect, onTestFinished, test } from "vitest";
import { tryConfiguredDatabases } from "../../../src/cli/commands/doctor/databases.ts";
import { loadConfig } from "../../../src/config/load.ts";
import { openSqliteStore } from "../../../src/services/vpool/sqlite-store.ts";
import { freshDatabase, hasPostgres } from "../../support/postgres.ts";
import { folder, hllx } from "../../support/project.ts";

function makeDatabase(path, sql) {
  using database = new DatabaseSync(path);
  database.exec(sql);
}

const linesOf = (findings) => findings.map(({ status, name, message }) => `${status} ${name}: ${message}`);

test("a sound project has no fault, even without the optional tools, and is left as it was", async () => {
  const cwd = folder({ "hllx.yaml": "sql: { RULES: { sqlite: rules.db } }" });
  makeDatabase(join(cwd, "rules.db"), "CREATE TABLE t (a)");
  await openSqliteStore(join(cwd, ".hllx")).close();
  const before = readdirSync(cwd, { recursive: true });

  const { status, stdout } = await hllx(["doctor"], { cwd, env: { PATH: "" } });
  expect(stdout).toMatch(/^ok +Sandbox .*^ok +\.hllx\/vpool\.db .*^ok +sql\.RULES .*^absent +COBOL .*No fault found/ms);
  expect(status).toBe(0);
  expect(readdirSync(cwd, { recursive: true })).toEqual(before);
});

test("one run reports every fault, with what to do", async () => {
  const cwd = folder({
    "hllx.yaml": `exits: { PCRE0101: a.cbl }\nsettings: { a: "\${DOCTOR_UNSET}" }\nsql:\n  GONE: { sqlite: gone.db }`,
    ".hllx/catalog.db": "",
    ".hllx/packages.db": "This is not a database.",
    trace: "a file",
  });
  makeDatabase(join(cwd, ".hllx/vpool.db"), "PRAGMA user_version = 999");

  const { status, stdout } = await hllx(["doctor", "--json"], { cwd, env: { PATH: "" } });
  expect(linesOf(JSON.parse(stdout).findings).filter((line) => line.startsWith("fault"))).toEqual(
    [
      /Project: hllx\.yaml:2: .*DOCTOR_UNSET/,
      /Trace folder: .*move that away/,
      /catalog\.db: the file is empty.*Restore/,
      /packages\.db: file is not a database.*restore/,
      /vpool\.db: format 999 .*Upgrade/,
      /sql\.GONE: hllx\.yaml:4: .*gone\.db, does not exist/,
      /COBOL: COBOL exits need/,
    ].map((pattern) => expect.stringMatching(pattern)),
  );
  expect(status).toBe(8);
});

test.runIf(hasPostgres)("PostgreSQL is tried without making tables or showing a password", async () => {
  const database = await freshDatabase();
  onTestFinished(database.drop);
  const dir = folder({
    "hllx.yaml": "vpool: { postgres: GOOD }\nsql:\n  A: { postgres: GOOD }\n  B: { postgres: BAD }",
    ".env": `GOOD=${database.url}\nBAD=${database.url.replace(database.password, "wrong-secret")}`,
  });
  const examine = async () => linesOf(await tryConfiguredDatabases(loadConfig(dir)));

  expect(await examine()).toEqual([
    "ok vpool.postgres: PostgreSQL in GOOD answers; hllx will make its tables",
    "ok sql.A: PostgreSQL in GOOD answers",
    "fault sql.B: hllx.yaml:4: B: cannot connect with the URL in BAD: the user or password is wrong.",
  ]);
  expect(await database.query("SELECT FROM pg_tables WHERE schemaname = 'public'")).toEqual([]);
  await database.query("DROP SCHEMA public");
  expect((await examine())[0]).toMatch(/^fault .*Grant it CREATE/);
});
