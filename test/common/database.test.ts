import { readdirSync, readFileSync, rmSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openDatabase, transaction } from "../../src/common/database.ts";
import { folder } from "../support/project.ts";

const first = "CREATE TABLE t (a TEXT); INSERT INTO t VALUES ('kept')";
const second = "ALTER TABLE t ADD b TEXT DEFAULT 'new'";

function rowsOf(path, migrations) {
  const database = openDatabase(path, migrations);
  const rows = database.prepare("SELECT * FROM t").all();
  database.close();
  return rows;
}

test("an older format is brought up to date with its rows, and a newer one is refused", () => {
  const path = join(folder(), "state/x.db");
  expect(rowsOf(path, [first])).toEqual([{ a: "kept" }]);
  expect(rowsOf(path, [first, second])).toEqual([{ a: "kept", b: "new" }]);
  expect(() => rowsOf(path, [first])).toThrow("format 2 is from a newer hllx");
});

test("a migration that fails leaves the file in its old format", () => {
  const path = join(folder(), "x.db");
  rowsOf(path, [first]);
  expect(() => rowsOf(path, [first, second, "NOT SQL"])).toThrow("syntax error");
  expect(rowsOf(path, [first])).toEqual([{ a: "kept" }]);
});

test("a file that is not a database is named and left as it is", () => {
  const content = "notes\n".repeat(100);
  const path = join(folder({ "x.db": content }), "x.db");
  expect(() => openDatabase(path, [first])).toThrow(`${path}: file is not a database.`);
  expect(readFileSync(path, "utf8")).toBe(content);
});

test("a transaction that throws stores nothing, even from one inside it", () => {
  const path = join(folder(), "x.db");
  const database = openDatabase(path, [first]);
  const work = () => {
    transaction(database, () => database.exec("DELETE FROM t"));
    throw new Error("stop");
  };
  expect(() => transaction(database, work)).toThrow("stop");
  database.close();
  expect(rowsOf(path, [first])).toEqual([{ a: "kept" }]);
});

test("an empty file is reported, and the -wal file beside it is kept", () => {
  const dir = folder({ "x.db": "", "x.db-wal": "the last changes" });
  expect(() => openDatabase(join(dir, "x.db"), [first])).toThrow("x.db: the file is empty");
  expect(readFileSync(join(dir, "x.db-wal"), "utf8")).toBe("the last changes");
});

test("a -wal file without its database is reported, unless the database is replaceable", () => {
  const path = join(folder({ "x.db-wal": "the last changes" }), "x.db");
  expect(() => openDatabase(path, [first])).toThrow("the file is missing, but x.db-wal is there");
  using database = openDatabase(path, [first], { replaceable: true });
  expect(database.prepare("SELECT * FROM t").all()).toEqual([{ a: "kept" }]);
});

test("a creation that stopped before its tables were made is completed by the next open", () => {
  const dir = folder();
  expect(() => rowsOf(join(dir, "x.db"), ["NOT SQL"])).toThrow("syntax error");
  expect(rowsOf(join(dir, "x.db"), [first])).toEqual([{ a: "kept" }]);
  expect(readdirSync(dir)).toEqual(["x.db"]);
});

test.each([
  ["the file was deleted", (path) => rmSync(path)],
  ["its -wal file was deleted", (path) => rmSync(`${path}-wal`)],
  ["the file is empty", (path) => truncateSync(path)],
])("a write is not acknowledged if, while it ran, %s", (message, damage) => {
  const path = join(folder(), "x.db");
  using database = openDatabase(path, [first]);
  const work = () => {
    database.exec("DELETE FROM t");
    damage(path);
  };
  expect(() => transaction(database, work)).toThrow(message);
});

test("commits ask macOS to flush the disk's cache", () => {
  using database = openDatabase(join(folder(), "x.db"), [first]);
  expect(database.prepare("PRAGMA fullfsync").get()).toEqual({ fullfsync: 1 });
});
