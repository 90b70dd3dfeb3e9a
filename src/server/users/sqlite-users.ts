import { existsSync } from "node:fs";
import { join } from "node:path";
import type { DatabaseSync, StatementSync } from "node:sqlite";
import { openDatabase, requireIntact, stateError, transaction, whenUnlocked } from "../../common/database.ts";
import { HllxError } from "../../common/errors.ts";
import type { User, Users } from "./store.ts";

export const migrations = [
  "CREATE TABLE users (userid TEXT PRIMARY KEY, hash TEXT NOT NULL, added_at TEXT NOT NULL) STRICT, WITHOUT ROWID",
];
const select = "SELECT userid, hash, added_at AS addedAt FROM users";
/** How often users.db is checked for having been replaced or damaged. Changes within it are seen at once. */
const recheckMs = 1000;

export function openSqliteUsers(stateDir: string): Users {
  const path = join(stateDir, "users.db");
  let opened: DatabaseSync | undefined;
  // Prepared once, since every request asks.
  let finding: StatementSync | undefined;
  let wasOpen = false;
  let checkedAtMs = -Infinity;
  let closed = false;

  function drop(): void {
    opened?.close();
    opened = finding = undefined;
  }

  function current(): DatabaseSync {
    if (opened && performance.now() - checkedAtMs < recheckMs) return opened;
    try {
      if (opened) requireIntact(opened);
    } catch {
      drop();
    }
    // A new, empty list would refuse every login and hide the reason.
    if (!opened && wasOpen && !existsSync(path)) {
      throw new Error("the file was deleted while in use. Restore it, or run `hllx user add`");
    }
    opened ??= openDatabase(path, migrations, { replaceable: true });
    wasOpen = true;
    // Without its cached pages, SQLite reads what the file holds now.
    opened.exec("PRAGMA shrink_memory");
    checkedAtMs = performance.now();
    return opened;
  }

  const use = async <T>(work: (database: DatabaseSync) => T): Promise<T> =>
    whenUnlocked(() => {
      if (closed) throw new HllxError("HOST_CLOSED", "The list of users has been closed.");
      try {
        return work(current());
      } catch (cause) {
        // The next use opens the file again, and so finds one that was restored.
        drop();
        throw stateError(path, cause);
      }
    });

  const change = <T>(work: (database: DatabaseSync) => T): Promise<T> =>
    use((database) => {
      const value = transaction(database, () => work(database));
      // Empties the -wal file, which SQLite would apply to a users.db that is restored under a running server.
      database.exec("PRAGMA busy_timeout = 50; PRAGMA wal_checkpoint(TRUNCATE)");
      return value;
    });

  const remove = (database: DatabaseSync, userid: string): boolean =>
    database.prepare("DELETE FROM users WHERE userid = ?").run(userid).changes > 0;

  return {
    add: (userid, hash) =>
      change((database) => {
        const replaced = remove(database, userid);
        database.prepare("INSERT INTO users VALUES (?, ?, ?)").run(userid, hash, new Date().toISOString());
        return { replaced };
      }),
    find: (userid) =>
      use((database) => (finding ??= database.prepare(`${select} WHERE userid = ?`)).get(userid) as User | undefined),
    revoke: (userid) => change((database) => remove(database, userid)),
    list: () => use((database) => database.prepare(`${select} ORDER BY userid`).all() as unknown as User[]),
    check: () => use((database) => void database.prepare("SELECT 1 FROM users LIMIT 1").get()),
    async close() {
      drop();
      closed = true;
    },
  };
}
