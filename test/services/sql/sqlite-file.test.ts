import { copyFileSync, readdirSync } from "node:fs";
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
