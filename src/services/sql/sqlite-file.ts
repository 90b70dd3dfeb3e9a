import { statSync } from "node:fs";
import { basename } from "node:path";
import { constants, DatabaseSync, type SQLInputValue, type SQLOutputValue, type StatementSync } from "node:sqlite";
import { pathToFileURL } from "node:url";
import { messageOf } from "../../common/errors.ts";
import { grouped } from "../../common/text.ts";
import type { SqlValue } from "../../exit/sql.ts";
import {
  floatValue,
  integerValue,
  nothing,
  Rows,
  sqlLimits,
  type Command,
  type Outcome,
  type Statement,
} from "./connection.ts";
import { tokenize } from "../../common/sql-tokens.ts";

/** SQLITE_READONLY_ROLLBACK: a writer was killed, and only a connection that may write can undo its work. */
const needsRollback = 776;
/** The host ends the wait for a lock, at the call's deadline. */
const lockWaitMs = 3_600_000;
const tooBig = 18;
/** SQLITE_CANTOPEN and SQLITE_READONLY_DIRECTORY: a reader in WAL mode could not make its two files beside the database. */
const cannotMakeFiles = [14, 1544];
/** The pragmas that functions such as pragma_table_info(), full-text tables and ALTER TABLE need. */
const harmlessPragmas = /^(?:(?:table|index)_(?:x?info|list)|foreign_key_list|data_version|page_size|quick_check)$/;

const errcodeOf = (error: unknown): number => (error as { errcode?: number }).errcode ?? 0;

/** Opens the file for each statement or transaction, so that nothing carries over and a file that was replaced is seen. */
export class SqliteFile {
  readonly #path: string;
  /** Open from one command to the next only during a transaction. */
  #database: DatabaseSync | undefined;

  constructor(path: string) {
    this.#path = path;
  }

  get inTransaction(): boolean {
    return this.#database !== undefined;
  }

  run(command: Command): Outcome {
    try {
      if (!this.#database && !statSync(this.#path, { throwIfNoEntry: false })?.isFile()) {
        throw new Error(`its file, ${basename(this.#path)}, does not exist. Check the path in hllx.yaml.`);
      }
      if (!this.#database && typeof command !== "string" && !command.writes) return read(this.#path, command);
      return runOnDatabase((this.#database ??= open(this.#path, true)), command);
    } catch (error) {
      if (errcodeOf(error) !== tooBig) throw error;
      throw new Error(`a value is over ${grouped(sqlLimits.bufferBytes)} bytes, which is the limit.`, { cause: error });
    } finally {
      if (this.#database?.isTransaction === false) {
        this.#database.close();
        this.#database = undefined;
      }
    }
  }
}

function read(path: string, statement: Statement): Outcome {
  const readAt = (location: string | URL): Outcome =>
    withDatabase(location, false, (database) => runOnDatabase(database, statement));
  for (;;) {
    const before = versionOf(path);
    try {
      return readAt(path);
    } catch (error) {
      if (errcodeOf(error) === needsRollback) {
        withDatabase(path, true, (database) => database.exec("SELECT count(*) FROM sqlite_schema"));
        return readAt(path);
      }
      if (!cannotMakeFiles.includes(errcodeOf(error))) throw error;
      if (versionOf(path) !== before) continue;
      if (statSync(`${path}-wal`, { throwIfNoEntry: false })?.size) {
        const name = basename(path);
        throw new Error(
          `${name}-wal holds changes, and ${name}-shm cannot be read or made. Let the host write to their folder.`,
          { cause: error },
        );
      }
    }
    // With no log, the file holds everything. This read takes no lock, so it counts only if no writer came meanwhile.
    try {
      const outcome = readAt(new URL("?immutable=1", pathToFileURL(path)));
      if (versionOf(path) === before) return outcome;
    } catch (error) {
      if (versionOf(path) === before) throw error;
    }
  }
}

function versionOf(path: string): string {
  const stats = [path, `${path}-wal`].map((file) => statSync(file, { bigint: true, throwIfNoEntry: false }));
  return stats.map((each) => each && [each.ino, each.size, each.mtimeNs].join()).join(" ");
}

function open(location: string | URL, writes: boolean): DatabaseSync {
  const database = new DatabaseSync(location, {
    readOnly: !writes,
    defensive: true,
    // Views and triggers that other programs made may have "text" for 'text'.
    enableDoubleQuotedStringLiterals: true,
    timeout: lockWaitMs,
    limits: { attach: 0, length: sqlLimits.bufferBytes },
  });
  // On macOS, a plain fsync leaves a commit in the drive's cache.
  if (writes) database.exec("PRAGMA fullfsync = ON");
  return database;
}

function withDatabase<T>(location: string | URL, writes: boolean, work: (database: DatabaseSync) => T): T {
  const database = open(location, writes);
  try {
    return work(database);
  } finally {
    database.close();
  }
}

export function runOnDatabase(database: DatabaseSync, command: Command): Outcome {
  const isInside = database.isTransaction;
  const writes = typeof command === "string" || command.writes;
  // A large sort would otherwise spill into files, which have no limit.
  if (!isInside) database.exec("PRAGMA temp_store = MEMORY");
  database.exec(`PRAGMA query_only = ${!writes}`);
  try {
    if (typeof command === "string") {
      database.exec(command === "begin" ? "BEGIN IMMEDIATE" : command);
      return nothing;
    }
    database.exec(isInside ? "SAVEPOINT hllx" : writes ? "BEGIN IMMEDIATE" : "BEGIN");
    const outcome = runGuarded(database, command);
    database.exec(isInside ? "RELEASE hllx" : "COMMIT");
    return outcome;
  } catch (error) {
    const undo = isInside && typeof command !== "string" ? "ROLLBACK TO hllx; RELEASE hllx" : "ROLLBACK";
    if (database.isTransaction) database.exec(undo);
    throw error;
  }
}

function runGuarded(database: DatabaseSync, statement: Statement): Outcome {
  database.setAuthorizer((action, name) => {
    const barred =
      action === constants.SQLITE_ATTACH || (action === constants.SQLITE_PRAGMA && !harmlessPragmas.test(name ?? ""));
    return barred ? constants.SQLITE_DENY : constants.SQLITE_OK;
  });
  try {
    return runStatement(database, statement);
  } finally {
    database.setAuthorizer(null);
  }
}

function runStatement(database: DatabaseSync, statement: Statement): Outcome {
  const { text, parameters, writes } = statement;
  const prepared = prepare(database, withStrictNames(text));
  prepared.setReadBigInts(true);
  prepared.setReturnArrays(true);
  // An expression with no AS is named by its text, which the exit wrote with double quotes.
  const asWritten = (name: string): string =>
    text.includes(name) || !text.includes(name.replaceAll("`", '"')) ? name : name.replaceAll("`", '"');
  const columns = prepared.columns().map(({ name, type }) => ({ name: asWritten(name), type }));
  if (statement.describes) return { count: 0, rows: columns };
  const rows = new Rows(
    columns.map(({ name }) => name),
    statement.positional,
  );
  for (const values of prepared.iterate(...parameters.map(toSqlite))) rows.add(Object.values(values).map(fromSqlite));
  if (!writes) return { count: 0, rows: rows.all };
  const count = Number(database.prepare("SELECT changes() AS count").get()?.count);
  return { count, rows: rows.all };
}

/** SQLite has no schemas, so a table that is named "CMN.RULES" stands for CMN.RULES. */
function prepare(database: DatabaseSync, text: string): StatementSync {
  try {
    return database.prepare(text);
  } catch (error) {
    const name = /^no such table: ([\w$]+\.[\w$]+)$/.exec(messageOf(error))?.[1]?.toUpperCase();
    if (name === undefined) throw error;
    const tokens = tokenize(text, "sqlite");
    for (let i = 0; i < tokens.length; i++) {
      if (
        tokens
          .slice(i, i + 3)
          .join("")
          .toUpperCase() === name
      )
        tokens.splice(i, 3, `\`${name}\``, "", "");
    }
    if (tokens.join("") === text) throw error;
    return prepare(database, tokens.join(""));
  }
}

/** In an exit's own statement, a misspelt "name" must stay an error. SQLite never takes `name` for a string. */
function withStrictNames(text: string): string {
  return tokenize(text, "sqlite")
    .map((token) =>
      /^"[^]*"$/.test(token) ? `\`${token.slice(1, -1).replaceAll('""', '"').replaceAll("`", "``")}\`` : token,
    )
    .join("");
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
