import { chmodSync, existsSync, mkdirSync } from "node:fs";
import { dirname } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { HllxError, messageOf } from "./errors.ts";

/** Use this as the state folder to get new, empty databases in memory. */
export const inMemory = ":memory:";

/**
 * Opens one of the project's SQLite files, creating it if need be. `migrations[n]` is the SQL that takes format
 * version n to n + 1; the version is kept in `user_version`. A released migration is never edited: add another.
 */
export function openDatabase(path: string, migrations: readonly string[]): DatabaseSync {
  let database: DatabaseSync | undefined;
  try {
    if (dirname(path) === inMemory) {
      database = new DatabaseSync(inMemory);
      migrate(database, migrations);
      return database;
    }
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    const isNew = !existsSync(path);
    database = new DatabaseSync(path, { timeout: 5000 });
    if (isNew) chmodSync(path, 0o600);
    const upToDate = versionOf(database, migrations) === migrations.length;
    useWriteAheadLog(database);
    // FULL: a write that was acknowledged must survive a power cut, not only a killed process.
    database.exec("PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON");
    if (!upToDate) migrate(database, migrations);
    return database;
  } catch (cause) {
    database?.close();
    throw new HllxError("BAD_STATE", `${path}: ${messageOf(cause)}.`, { cause });
  }
}

/** Runs `work` as one write transaction: all of it is stored, or none. */
export function transaction<T>(database: DatabaseSync, work: () => T): T {
  if (database.isTransaction) return work();
  database.exec("BEGIN IMMEDIATE");
  try {
    const value = work();
    database.exec("COMMIT");
    return value;
  } catch (error) {
    // SQLite has already rolled back after some errors, such as a full disk.
    if (database.isTransaction as boolean) database.exec("ROLLBACK");
    throw error;
  }
}

function versionOf(database: DatabaseSync, migrations: readonly string[]): number {
  const version = Number(database.prepare("PRAGMA user_version").get()?.user_version);
  if (version > migrations.length) {
    throw new Error(`format ${version} is from a newer hllx; this one reads up to ${migrations.length}. Upgrade hllx`);
  }
  return version;
}

function migrate(database: DatabaseSync, migrations: readonly string[]): void {
  transaction(database, () => {
    // Read again under the lock: another process may have just done it.
    for (const sql of migrations.slice(versionOf(database, migrations))) database.exec(sql);
    database.exec(`PRAGMA user_version = ${migrations.length}`);
  });
}

export const sqliteBusy = 5;

function useWriteAheadLog(database: DatabaseSync): void {
  // When two processes make the same file at once, this switch fails as busy without waiting for the timeout.
  for (let triesLeft = 200; ; triesLeft--) {
    try {
      database.exec("PRAGMA journal_mode = WAL");
      return;
    } catch (error) {
      if (triesLeft === 0 || (error as { errcode?: number }).errcode !== sqliteBusy) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
  }
}
