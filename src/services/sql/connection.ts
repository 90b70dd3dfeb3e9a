// What the two kinds of database have in common.
import { ServiceError } from "../service.ts";
import { excerpt, grouped } from "../../common/text.ts";
import type { SqlRow, SqlValue } from "../../exit/sql.ts";

export const sqlLimits = {
  statementChars: 100_000,
  parameters: 10_000,
  rows: 10_000,
  /** The rows of one statement, as JSON. */
  resultChars: 4_000_000,
  /** What a driver may hold of one value or one reply, before we can count its characters. */
  bufferBytes: 16_000_000,
  sqliteMemoryMb: 512,
  /** How long a transaction may stay open, and so hold its locks. */
  transactionMs: 5000,
} as const;

export interface Statement {
  /** With the database's own placeholders. */
  text: string;
  parameters: SqlValue[];
  writes: boolean;
  /** Gives a row for each of the query's columns, with its `name` and SQL `type`, and does not run it. */
  describes?: boolean;
  /** Renames columns as needed, so that a row's keys are all its columns, in order. */
  positional?: boolean;
}

export interface Outcome {
  count: number;
  rows: SqlRow[];
}

export type Ending = "commit" | "rollback";
export type Command = Statement | "begin" | Ending;

export const nothing: Outcome = { count: 0, rows: [] };

/**
 * Runs one command at a time. Outside a transaction, each statement has one of its own, and nothing is kept from one to
 * the next. Inside, a statement that fails is undone alone, unless the database has ended the whole transaction.
 */
export interface Connection {
  readonly isUsable: boolean;
  readonly inTransaction: boolean;
  run(command: Command): Promise<Outcome>;
  /** Also rolls back, and stops a statement that is under way, whose `run` then rejects. Never rejects itself. */
  close(): Promise<void>;
}

export function tooLarge(): ServiceError {
  return new ServiceError(
    `the result is over ${grouped(sqlLimits.resultChars)} characters, which is the limit. Select less.`,
  );
}

/** Gathers rows as they come, and throws at the first that passes a limit. */
export class Rows {
  readonly all: SqlRow[] = [];
  readonly #columns: string[];
  #chars = 0;

  constructor(names: string[], positional = false) {
    // An object puts a key that is a whole number first.
    const losesPlace = (name: string, index: number): boolean => /^\d+$/.test(name) || names.indexOf(name) < index;
    const columns = names.map((name, index) =>
      positional && losesPlace(name, index) ? `${name} #${index + 1}` : name,
    );
    this.#columns = columns;
    const twice = columns.find((name, index) => columns.indexOf(name) < index);
    if (twice !== undefined) throw new ServiceError(`two columns are named ${excerpt(twice)}. Rename one with AS.`);
  }

  add(values: SqlValue[]): void {
    if (this.all.length === sqlLimits.rows) {
      throw new ServiceError(`the result has over ${grouped(sqlLimits.rows)} rows, which is the limit. Add a LIMIT.`);
    }
    const row = Object.fromEntries(this.#columns.map((name, index) => [name, values[index] ?? null]));
    this.#chars += JSON.stringify(row).length;
    if (this.#chars > sqlLimits.resultChars) throw tooLarge();
    this.all.push(row);
  }
}

/** An integer as a number where that is exact, and otherwise as its digits. */
export function integerValue(integer: bigint | string): SqlValue {
  return Number.isSafeInteger(Number(integer)) ? Number(integer) : String(integer);
}

/** JSON has no infinity and no NaN. */
export function floatValue(float: number): SqlValue {
  return Number.isFinite(float) ? float : String(float);
}
