import { existsSync } from "node:fs";
import { join } from "node:path";
import { openDatabase, queriesOf, requireIntact, transaction } from "../../common/database.ts";
import { countChars } from "../../common/text.ts";
import { createFileLock } from "./file-lock.ts";
import { lastFit, pageRows, type Entry, type Key, type Selection, type Store, type Variable } from "./store.ts";

// Values are UTF-8 in a BLOB, because SQLite's text ends at a NUL.
export const migrations = [
  `CREATE TABLE variables (
     pool TEXT NOT NULL,
     name TEXT NOT NULL,
     length INTEGER NOT NULL,
     value BLOB NOT NULL,
     PRIMARY KEY (pool, name)
   ) STRICT, WITHOUT ROWID`,
];

const pathIn = (stateDir: string): string => join(stateDir, "vpool.db");
const textOf = (bytes: Uint8Array): string => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString();

export function hasSqliteStore(stateDir: string): boolean {
  return existsSync(pathIn(stateDir));
}

export function openSqliteStore(stateDir: string): Store {
  const database = openDatabase(pathIn(stateDir), migrations);
  const lock = createFileLock(join(stateDir, "vpool.lock"));
  try {
    const query = queriesOf(database);
    const insert = database.prepare("INSERT INTO variables VALUES (?, ?, ?, x'')");
    const update = database.prepare("UPDATE variables SET value = CAST(? AS BLOB) WHERE pool = ? AND name = ?");
    const remove = database.prepare("DELETE FROM variables WHERE pool = ? AND name = ?");
    const replace = database.prepare("REPLACE INTO variables VALUES (?, ?, ?, CAST(? AS BLOB))");
    const page = database.prepare(
      `SELECT pool, name, length, value FROM variables
       WHERE (pool, name) >= (?, ?) AND (pool, name) <= (?, ?) AND +name BETWEEN ? AND ?
       ORDER BY pool, name LIMIT ${pageRows}`,
    );

    const get = ({ pool, name }: Key): Variable | undefined => {
      const sql = "SELECT length, value FROM variables WHERE pool = ? AND name = ?";
      const [row] = query<{ length: number; value: Uint8Array }>(sql, pool, name);
      return row && { length: row.length, value: textOf(row.value) };
    };

    // In pages, because SQLite does not say what an open cursor sees of changes to its table.
    async function* scan({ pool, name }: Selection): AsyncIterable<Entry> {
      const ownSnapshot = !database.isTransaction;
      if (ownSnapshot) database.exec("BEGIN");
      try {
        for (let from = [pool.text, name.text]; ;) {
          const rows = page.all(...from, lastFit(pool), lastFit(name), name.text, lastFit(name));
          for (const row of rows as unknown as (Key & { length: number; value: Uint8Array })[]) {
            yield { pool: row.pool, name: row.name, length: row.length, value: textOf(row.value) };
          }
          const last = rows[pageRows - 1] as Key | undefined;
          if (!last) return;
          // No name has a control character, so none lies between these two.
          from = [last.pool, `${last.name}\x01`];
        }
      } finally {
        if (ownSnapshot && database.isOpen) database.exec("COMMIT");
      }
    }

    return {
      get,
      define(key, length) {
        // Exits define their variables on every call, so the usual case takes no write lock.
        const found =
          get(key) ??
          transaction(database, () => {
            const raced = get(key);
            if (!raced) insert.run(key.pool, key.name, length);
            return raced;
          });
        return { added: !found, length: found?.length ?? length };
      },
      put: (key, value, expected) =>
        transaction(database, () => {
          const found = get(key);
          const stored = !!found && countChars(value) <= found.length && (expected ?? found.value) === found.value;
          if (stored) update.run(value, key.pool, key.name);
          return { stored, found };
        }),
      delete: ({ pool, name }) => transaction(database, () => remove.run(pool, name).changes > 0),
      set: ({ pool, name, length, value }) => void transaction(database, () => replace.run(pool, name, length, value)),
      scan,
      async transaction(work, keep) {
        database.exec("BEGIN IMMEDIATE");
        try {
          const value = await work();
          if (keep) database.exec("COMMIT");
          requireIntact(database);
          return value;
        } finally {
          if (database.isTransaction) database.exec("ROLLBACK");
        }
      },
      lock: lock.take,
      close() {
        database.close();
        lock.release();
      },
    };
  } catch (error) {
    database.close();
    throw error;
  }
}
