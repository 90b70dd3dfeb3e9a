import type { Ask } from "./ask.ts";

/** A parameter, or a column's value. What JSON cannot hold exactly comes as text: dates, decimals, very large integers. */
export type SqlValue = string | number | boolean | null;

/** A row, by column name. */
export type SqlRow = Record<string, SqlValue>;

/**
 * SQL on the data sources that hllx.yaml names, and that the exit's `allow.sql` grants.
 *
 * Each request is one statement and one transaction. Write `?` for each parameter, on SQLite and PostgreSQL alike.
 * A refusal, or an error of the database, rejects with a `ServiceError`.
 */
export interface Sql {
  /**
   * Runs a statement that only reads, and resolves to its rows. The type `Row` is not checked.
   *
   * @example
   * const [ticket] = await sql.query("tickets", "SELECT status FROM tickets WHERE id = ?", [data.workChangeRequest]);
   */
  query<Row = SqlRow>(source: string, statement: string, parameters?: readonly SqlValue[]): Promise<Row[]>;
  /**
   * Runs a statement that may write, and commits it. The source must be granted under `allow.sql.write`. `count` is the
   * number of rows changed, and `rows` holds those of a RETURNING clause.
   */
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- the caller states the rows' shape
  execute<Row = SqlRow>(
    source: string,
    statement: string,
    parameters?: readonly SqlValue[],
  ): Promise<{ count: number; rows: Row[] }>;
}

export function createSql(ask: Ask): Sql {
  const send = <Reply>(operation: string, source: string, statement: string, values: unknown = []): Promise<Reply> =>
    ask(operation, source, statement, Array.isArray(values) ? Array.from(values, markLost) : values) as Promise<Reply>;
  return {
    query: (source, statement, parameters) => send("sql.query", source, statement, parameters),
    execute: (source, statement, parameters) => send("sql.execute", source, statement, parameters),
  };
}

/** JSON would turn these into null, so a mistake would be stored as NULL. The host refuses a marked value. */
function markLost(value: unknown): unknown {
  if (typeof value === "number") return Number.isFinite(value) ? value : { lost: String(value) };
  if (typeof value === "bigint") return String(value);
  return ["undefined", "function", "symbol"].includes(typeof value) ? { lost: typeof value } : value;
}
