import type { Ask } from "./ask.ts";

/** A parameter, or a column's value. What JSON cannot hold exactly comes as text: dates, decimals, very large integers. */
export type SqlValue = string | number | boolean | null;

/** A row, by column name. */
export type SqlRow = Record<string, SqlValue>;

/**
 * SQL on the data sources that hllx.yaml names, and that the exit's `allow.sql` grants.
 *
 * Each request is one statement, and outside `transaction` it is committed alone. Write `?` for each parameter, on SQLite and PostgreSQL alike.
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
  /**
   * Runs `work` in one transaction, and resolves to its result. It commits when `work` returns, and rolls back if `work`
   * throws or the call ends first. The source must be granted under `allow.sql.write`.
   *
   * Transactions act as if they ran one after another. After a conflict in PostgreSQL, `work` runs again, so it should
   * change nothing but the database.
   *
   * @example
   * await sql.transaction("tickets", async (tx) => {
   *   const [ticket] = await tx.query("SELECT hours FROM tickets WHERE id = ?", [id]);
   *   if (ticket?.hours) await tx.execute("UPDATE tickets SET hours = hours - 1 WHERE id = ?", [id]);
   * });
   */
  transaction<Result>(source: string, work: (tx: SqlTransaction) => Result | Promise<Result>): Promise<Result>;
}

/** The statements of one transaction. One that fails is undone alone, so `work` may catch its error and go on. */
export interface SqlTransaction {
  /** As `sql.query`. It sees the transaction's own changes. */
  query<Row = SqlRow>(statement: string, parameters?: readonly SqlValue[]): Promise<Row[]>;
  /** As `sql.execute`, but commits nothing. */
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- the caller states the rows' shape
  execute<Row = SqlRow>(statement: string, parameters?: readonly SqlValue[]): Promise<{ count: number; rows: Row[] }>;
}

const maxTries = 50;
/** A serialization failure or a deadlock. */
const isConflict = (error: unknown): boolean =>
  error instanceof Error && /\(SQLSTATE (?:40001|40P01)\)$/.test(error.message);

export function createSql(ask: Ask): Sql {
  const inTransaction = new Set<string>();
  const send = <Reply>(operation: string, source: string, statement: string, values: unknown = []): Promise<Reply> =>
    ask(operation, source, statement, Array.isArray(values) ? Array.from(values, markLost) : values) as Promise<Reply>;

  /** The host would make any statement a part of the open transaction, and a rollback would then undo it unseen. */
  const outside = <Reply>(source: string, request: () => Promise<Reply>): Promise<Reply> =>
    inTransaction.has(source)
      ? refuse(`${source}: this call has a transaction open. Use its tx.query and tx.execute, or await its end.`)
      : request();

  async function attempt<Result>(
    source: string,
    work: (tx: SqlTransaction) => Result | Promise<Result>,
  ): Promise<Result> {
    let isOpen = true;
    const inside = <Reply>(operation: string, statement: string, values: unknown): Promise<Reply> =>
      isOpen
        ? send(operation, source, statement, values)
        : refuse(`${source}: the transaction has ended. Await each of its statements.`);
    await ask("sql.begin", source);
    let result: Result;
    try {
      result = await work({
        query: (statement, parameters) => inside("sql.query", statement, parameters),
        execute: (statement, parameters) => inside("sql.execute", statement, parameters),
      });
    } catch (error) {
      isOpen = false;
      // A rollback fails only with its connection, which also rolls back.
      await ask("sql.rollback", source).catch(() => undefined);
      throw error;
    }
    isOpen = false;
    await ask("sql.commit", source);
    return result;
  }

  return {
    query: (source, statement, parameters) => outside(source, () => send("sql.query", source, statement, parameters)),
    execute: (source, statement, parameters) =>
      outside(source, () => send("sql.execute", source, statement, parameters)),
    transaction: (source, work) =>
      outside(source, async () => {
        if (typeof work !== "function") return refuse("sql.transaction takes a data source and a function.");
        inTransaction.add(source);
        try {
          for (let tries = 1; ; tries++) {
            try {
              return await attempt(source, work);
            } catch (error) {
              if (tries === maxTries || !isConflict(error)) throw error;
            }
          }
        } finally {
          inTransaction.delete(source);
        }
      }),
  };
}

/** For a mistake in the exit, which the host never sees. */
const refuse = (message: string): Promise<never> => Promise.reject(new Error(message));

/** JSON would turn these into null, so a mistake would be stored as NULL. The host refuses a marked value. */
function markLost(value: unknown): unknown {
  if (typeof value === "number") return Number.isFinite(value) ? value : { lost: String(value) };
  if (typeof value === "bigint") return String(value);
  return ["undefined", "function", "symbol"].includes(typeof value) ? { lost: typeof value } : value;
}
