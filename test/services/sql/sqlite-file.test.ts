import { chmodSync, copyFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { expect, test } from "vitest";
import { SqliteFile } from "../../../src/services/sql/sqlite-file.ts";
import { folder } from "../../support/project.ts";
import { numbers, schema } from "./support.ts";

const runOnFile = (path, statement) => new SqliteFile(path).run(statement);

test("SQLite itself refuses other files, were a statement to pass the check of its words", () => {
  const dir = folder({ "a.db": "" });
  for (const text of [`ATTACH '${dir}/b.db' AS b`, `VACUUM INTO '${dir}/b.db'`, "PRAGMA temp_store = FILE"]) {
    for (const writes of [false, true]) {
      expect(() => runOnFile(join(dir, "a.db"), { text, parameters: [], writes })).toThrow(/authoriz|cannot VACUUM/);
    }
  }
  expect(readdirSync(dir)).toEqual(["a.db"]);
});

test("a query can read a file that a killed writer left half written", () => {
  const dir = folder();
  const writer = new DatabaseSync(join(dir, "a.db"));
  writer.exec(`${schema} PRAGMA cache_size = 1; BEGIN; ${numbers(5000)} INSERT INTO tickets SELECT i, i FROM n`);
  for (const ending of ["db", "db-journal"]) copyFileSync(join(dir, `a.${ending}`), join(dir, `left.${ending}`));
  writer.close();
  const statement = { text: "SELECT count(*) AS n FROM tickets", parameters: [], writes: false };
  expect(runOnFile(join(dir, "left.db"), statement).rows).toEqual([{ n: 2 }]);
});

const rowsOf = (path, text) => runOnFile(path, { text, parameters: [], writes: false }).rows;

test("a view may have a double-quoted string, but a misspelt name in a statement is still an error", () => {
  const path = join(folder(), "a.db");
  using maker = new DatabaseSync(path, { enableDoubleQuotedStringLiterals: true });
  maker.exec(`${schema} CREATE VIEW one AS SELECT id FROM tickets WHERE id = "WR1"`);
  expect(rowsOf(path, 'SELECT max("id"), "id" AS "a""`b" FROM "one"')).toEqual([{ 'max("id")': "WR1", 'a"`b': "WR1" }]);
  expect(() => rowsOf(path, 'SELECT "idd" FROM one')).toThrow("no such column: idd");
});

test.runIf(process.platform !== "win32")(
  "a file in WAL mode is read in a read-only folder, but never without its log",
  () => {
    const dir = folder();
    const writer = new DatabaseSync(join(dir, "a #1.db"));
    writer.exec(`PRAGMA journal_mode = WAL; ${schema}`);
    for (const ending of ["db", "db-wal"]) copyFileSync(join(dir, `a #1.${ending}`), join(dir, `left.${ending}`));
    writer.close();
    chmodSync(dir, 0o555);
    // Permissions do not bind root.
    const isRoot = process.geteuid() === 0;
    if (isRoot) process.seteuid(65534);
    try {
      expect(rowsOf(join(dir, "a #1.db"), "SELECT count(*) AS n FROM tickets")).toEqual([{ n: 2 }]);
      expect(() => rowsOf(join(dir, "left.db"), "SELECT * FROM tickets")).toThrow("left.db-wal holds changes");
    } finally {
      if (isRoot) process.seteuid(0);
      chmodSync(dir, 0o755);
    }
  },
);
