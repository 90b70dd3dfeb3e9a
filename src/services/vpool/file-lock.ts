// Node has no file locks, but SQLite does: this locks a database that stays empty. The system drops such a lock
// when its process ends, however that happens, so nothing can go stale.
import { DatabaseSync } from "node:sqlite";
import { sqliteBusy } from "../../common/database.ts";
import type { Holder } from "./store.ts";

interface FileLock {
  /** Returns the conflicting holder, if any. */
  readonly take: (as: Holder) => Holder | undefined;
  readonly release: () => void;
}

const shared = "PRAGMA journal_mode = MEMORY; BEGIN; SELECT 1 FROM sqlite_schema";
const exclusive = "BEGIN EXCLUSIVE";

function attempt(database: DatabaseSync, sql: string): boolean {
  try {
    database.exec(sql);
    return true;
  } catch (error) {
    if (database.isTransaction) database.exec("ROLLBACK");
    if ((error as { errcode?: number }).errcode === sqliteBusy) return false;
    throw error;
  }
}

export function createFileLock(path: string): FileLock {
  let database: DatabaseSync | undefined;
  return {
    take(as) {
      database ??= new DatabaseSync(path);
      if (!attempt(database, shared)) return "utility";
      if (as === "host") return undefined;
      database.exec("ROLLBACK");
      return attempt(database, exclusive) ? undefined : "host";
    },
    release: () => database?.close(),
  };
}
