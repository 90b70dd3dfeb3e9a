import { statSync } from "node:fs";
import { basename } from "node:path";
import { constants, DatabaseSync, type SQLInputValue, type SQLOutputValue } from "node:sqlite";
import { grouped } from "../../common/text.ts";
import type { SqlValue } from "../../exit/sql.ts";
import { floatValue, integerValue, Rows, sqlLimits, type Outcome, type Statement } from "./connection.ts";

/** SQLITE_READONLY_ROLLBACK: a writer was killed, and only a connection that may write can undo its work. */
const needsRollback = 776;
/** The host ends the wait for a lock, at the call's deadline. */
const lockWaitMs = 3_600_000;
const tooBig = 18;
/** The pragmas that functions such as pragma_table_info(), full-text tables and ALTER TABLE need. */
const harmlessPragmas = /^(?:(?:table|index)_(?:x?info|list)|foreign_key_list|data_version|page_size|quick_check)$/;

/** Opens the file for this statement alone, so that nothing carries over and a file that was replaced is seen. */
export function runOnFile(path: string, statement: Statement): Outcome {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) {
    throw new Error(`its file, ${basename(path)}, does not exist. Check the path in hllx.yaml.`);
  }
  try {
    return withDatabase(path, statement.writes, (database) => runOnDatabase(database, statement));
  } catch (error) {
    const { errcode } = error as { errcode?: number };
    if (errcode === tooBig) {
      throw new Error(`a value is over ${grouped(sqlLimits.bufferBytes)} bytes, which is the limit.`, { cause: error });
    }
    if (errcode !== needsRollback) throw error;
    withDatabase(path, true, (database) => database.exec("SELECT count(*) FROM sqlite_schema"));
    return withDatabase(path, statement.writes, (database) => runOnDatabase(database, statement));
  }
}

function withDatabase<T>(path: string, writes: boolean, work: (database: DatabaseSync) => T): T {
  const database = new DatabaseSync(path, {
    readOnly: !writes,
    defensive: true,
    timeout: lockWaitMs,
    limits: { attach: 0, length: sqlLimits.bufferBytes },
  });
  try {
    return work(database);
  } finally {
    // This rolls back what was not committed.
    database.close();
  }
}

export function runOnDatabase(database: DatabaseSync, { text, parameters, writes }: Statement): Outcome {
  // A large sort would otherwise spill into files, which have no limit.
  database.exec("PRAGMA temp_store = MEMORY");
  if (writes) database.exec("BEGIN IMMEDIATE");
  database.setAuthorizer((action, name) => {
    const barred =
      action === constants.SQLITE_ATTACH || (action === constants.SQLITE_PRAGMA && !harmlessPragmas.test(name ?? ""));
    return barred ? constants.SQLITE_DENY : constants.SQLITE_OK;
  });

  const prepared = database.prepare(text);
  prepared.setReadBigInts(true);
  prepared.setReturnArrays(true);
  const rows = new Rows(prepared.columns().map(({ name }) => name));
  for (const values of prepared.iterate(...parameters.map(toSqlite))) rows.add(Object.values(values).map(fromSqlite));
  if (!writes) return { count: 0, rows: rows.all };
  const count = Number(database.prepare("SELECT changes() AS count").get()?.count);
  database.exec("COMMIT");
  return { count, rows: rows.all };
}

/** A number would be bound as a float, and 7 would be stored in a text column as "7.0". */
function toSqlite(value: SqlValue): SQLInputValue {
  return typeof value === "boolean" || (typeof value === "number" && Number.isSafeInteger(value))
    ? BigInt(value)
    : value;
}

function fromSqlite(value: SQLOutputValue): SqlValue {
  if (typeof value === "bigint") return integerValue(value);
  if (typeof value === "number") return floatValue(value);
  return value instanceof Uint8Array ? Buffer.from(value).toString("hex") : value;
}
