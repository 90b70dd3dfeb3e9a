import { dirname } from "node:path";
import { DatabaseSync, type SQLInputValue, type SQLOutputValue, type StatementSync } from "node:sqlite";
import { setTimeout as sleep } from "node:timers/promises";
import { checkOfOpenFile, isDamage, prepareFile, resultCodeOf, watchesOf } from "./database-files.ts";
import { HllxError, messageOf } from "./errors.ts";

/** Use this as the state folder to get new, empty databases in memory. */
export const inMemory = ":memory:";

export const sqliteBusy = 5;
const lockWaitMs = 5000;
const longestPauseMs = 25;

const files = new WeakMap<DatabaseSync, { path: string; check: () => void }>();

/** Set while `whenUnlocked` runs its work. */
let attempt: { metLock: boolean } | undefined;

/** The BAD_STATE error for a database that failed. Its `cause` says why, without the path. */
export function stateError(path: string, cause: unknown): HllxError {
  if (cause instanceof HllxError) return cause;
  if (attempt && resultCodeOf(cause) === sqliteBusy) attempt.metLock = true;
  return new HllxError("BAD_STATE", `${path}: ${messageOf(cause)}.`, { cause });
}

/**
 * Opens one of the project's SQLite files, creating it if need be. `migrations[n]` is the SQL that takes format
 * version n to n + 1; the version is kept in `user_version`. A released migration is never edited: add another.
 * A `replaceable` database may be deleted and created again while another process has it open.
 */
export function openDatabase(path: string, migrations: readonly string[], { replaceable = false } = {}): DatabaseSync {
  let database: DatabaseSync | undefined;
  try {
    if (dirname(path) === inMemory) {
      database = new DatabaseSync(inMemory);
      migrate(database, migrations);
      return database;
    }
    prepareFile(path, replaceable);
    database = new DatabaseSync(path, { timeout: attempt ? 0 : lockWaitMs });
    const upToDate = versionOf(database, migrations) === migrations.length;
    useWriteAheadLog(database);
    // FULL: a write that was acknowledged must survive a power cut. On macOS, only fullfsync reaches the disk.
    database.exec("PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA foreign_keys = ON");
    if (!upToDate) migrate(database, migrations);
    // The read creates the -wal file of a database that has only now been switched to one.
    database.exec(`PRAGMA user_version; PRAGMA busy_timeout = ${lockWaitMs}`);
    const check = checkOfOpenFile(path);
    files.set(database, { path, check });
    for (const watch of watchesOf(path)) {
      watch.remember();
      watch.connections.set(database, check);
    }
    return database;
  } catch (cause) {
    database?.close();
    if (isDamage(cause)) for (const watch of watchesOf(path)) watch.forget();
    throw stateError(path, cause);
  }
}

/** Throws BAD_STATE if the database's files were deleted, replaced or emptied since it was opened. */
export function requireIntact(database: DatabaseSync): void {
  const file = files.get(database);
  if (!file) return;
  try {
    file.check();
  } catch (cause) {
    throw stateError(file.path, cause);
  }
}

/**
 * Runs `work` as one write transaction: all of it is stored, or none. Every write to a state database goes through
 * this. Throws BAD_STATE if the database is locked, full, damaged or no longer at its path.
 */
export function transaction<T>(database: DatabaseSync, work: () => T): T {
  if (database.isTransaction) return work();
  requireIntact(database);
  try {
    begin(database);
    const value = work();
    database.exec("COMMIT");
    // Again, so that a write to a file that was deleted meanwhile is not acknowledged.
    requireIntact(database);
    return value;
  } catch (error) {
    // SQLite has already rolled back after some errors, such as a full disk.
    if (database.isTransaction as boolean) database.exec("ROLLBACK");
    throw failureOf(database, error);
  }
}

/** Makes an error of SQLite a BAD_STATE error, and notes damage for the readiness check. */
function failureOf(database: DatabaseSync, error: unknown): unknown {
  const file = files.get(database);
  if (!file || resultCodeOf(error) === undefined) return error;
  if (isDamage(error)) for (const watch of watchesOf(file.path)) watch.damage = error;
  return stateError(file.path, error);
}

export type Query = <Row = Record<string, SQLOutputValue>>(sql: string, ...values: SQLInputValue[]) => Row[];

/** Gives a function that runs a statement, which it prepares only once. That throws BAD_STATE if the file is damaged. */
export function queriesOf(database: DatabaseSync): Query {
  const statements = new Map<string, StatementSync>();
  return (sql, ...values) => {
    try {
      const statement = statements.get(sql) ?? database.prepare(sql);
      statements.set(sql, statement);
      return statement.all(...values) as never[];
    } catch (error) {
      throw isDamage(error) ? failureOf(database, error) : error;
    }
  };
}

function begin(database: DatabaseSync): void {
  if (!attempt) return database.exec("BEGIN IMMEDIATE");
  try {
    database.exec("PRAGMA busy_timeout = 0; BEGIN IMMEDIATE");
  } finally {
    database.exec(`PRAGMA busy_timeout = ${lockWaitMs}`);
  }
}

/**
 * Runs `work` without blocking the thread on another process's lock. If it fails because `openDatabase` or
 * `transaction` met a lock, it is run again, for up to 5 s, so what it does before that must be safe to repeat.
 * Only the part of `work` before its first `await` is covered. With no lock, this returns what `work` returns.
 */
export function whenUnlocked<T>(work: () => T | Promise<T>): T | Promise<T> {
  return tryUntil(work, undefined, 1);
}

function tryUntil<T>(work: () => T | Promise<T>, endMs: number | undefined, pauseMs: number): T | Promise<T> {
  const outer = attempt;
  const own = (attempt = { metLock: false as boolean });
  const retry = async (error: unknown): Promise<T> => {
    endMs ??= performance.now() + lockWaitMs;
    if (performance.now() >= endMs) throw error;
    await sleep(pauseMs);
    return tryUntil(work, endMs, Math.min(pauseMs * 2, longestPauseMs));
  };
  try {
    const value = work();
    return own.metLock && value instanceof Promise ? value.catch(retry) : value;
  } catch (error) {
    if (own.metLock) return retry(error);
    throw error;
  } finally {
    attempt = outer;
  }
}

export function versionOf(database: DatabaseSync, migrations: readonly string[]): number {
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

function useWriteAheadLog(database: DatabaseSync): void {
  // A restored copy has a rollback journal. If two processes switch it at once, one fails without waiting for the timeout.
  for (let triesLeft = attempt ? 0 : 200; ; triesLeft--) {
    try {
      database.exec("PRAGMA journal_mode = WAL");
      return;
    } catch (error) {
      if (triesLeft === 0 || resultCodeOf(error) !== sqliteBusy) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
    }
  }
}
