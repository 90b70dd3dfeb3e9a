import { join } from "node:path";
import type { DatabaseSync, StatementSync } from "node:sqlite";
import { openDatabase, transaction } from "../../common/database.ts";
import { HllxError, messageOf } from "../../common/errors.ts";
import type { User, Users } from "./store.ts";

const migrations = [
  "CREATE TABLE users (userid TEXT PRIMARY KEY, hash TEXT NOT NULL, added_at TEXT NOT NULL) STRICT, WITHOUT ROWID",
];
const select = "SELECT userid, hash, added_at AS addedAt FROM users";

export function openSqliteUsers(stateDir: string): Users {
  const path = join(stateDir, "users.db");
  let opened: DatabaseSync | undefined;
  // Prepared once, since every request asks.
  let finding: StatementSync | undefined;
  let closed = false;

  async function use<T>(work: (database: DatabaseSync) => T): Promise<T> {
    if (closed) throw new HllxError("HOST_CLOSED", "The list of users has been closed.");
    opened ??= openDatabase(path, migrations);
    try {
      return work(opened);
    } catch (cause) {
      throw new HllxError("BAD_STATE", `${path}: ${messageOf(cause)}.`, { cause });
    }
  }

  const remove = (database: DatabaseSync, userid: string): boolean =>
    database.prepare("DELETE FROM users WHERE userid = ?").run(userid).changes > 0;

  return {
    add: (userid, hash) =>
      use((database) =>
        transaction(database, () => {
          const replaced = remove(database, userid);
          database.prepare("INSERT INTO users VALUES (?, ?, ?)").run(userid, hash, new Date().toISOString());
          return { replaced };
        }),
      ),
    find: (userid) =>
      use((database) => (finding ??= database.prepare(`${select} WHERE userid = ?`)).get(userid) as User | undefined),
    revoke: (userid) => use((database) => remove(database, userid)),
    list: () => use((database) => database.prepare(`${select} ORDER BY userid`).all() as unknown as User[]),
    async close() {
      if (!closed) opened?.close();
      closed = true;
    },
  };
}
