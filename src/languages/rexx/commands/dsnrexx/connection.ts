// What CONNECT makes: a data source, with its prepared statements, its cursors and its unit of work.
import { plural } from "../../../../common/text.ts";
import type { Ask } from "../../../../exit/ask.ts";
import type { SqlRow, SqlValue } from "../../../../exit/sql.ts";
import type { Prepared } from "./dialect.ts";
import type { Column } from "./host-variables.ts";
import { done, SqlError, type Status } from "./sqlca.ts";

export class Connection {
  readonly source: string;
  /** By number: cursor C7 belongs to statement S7. `holds` says whether that cursor stays open through COMMIT. */
  readonly statements = new Map<number, Prepared & { holds: boolean }>();
  /** The rows that each open cursor has left. */
  readonly cursors = new Map<number, Iterator<SqlRow, undefined>>();
  readonly #ask: Ask;
  #inTransaction = false;

  constructor(source: string, ask: Ask) {
    this.source = source;
    this.#ask = ask;
  }

  async describe({ text, isQuery, markers }: Prepared): Promise<Column[]> {
    if (!isQuery) return [];
    return (await this.#ask("sql.describe", this.source, text, Array(markers).fill(null))) as Column[];
  }

  async query(statement: Prepared, parameters: SqlValue[]): Promise<SqlRow[]> {
    checkCount(statement, parameters);
    const options = statement.positional ? [{ positional: true }] : [];
    return (await this.#ask("sql.query", this.source, statement.text, parameters, ...options)) as SqlRow[];
  }

  /** The transaction begins at the first change, so that an exec which only reads needs no `write` grant. */
  async execute(statement: Prepared, parameters: SqlValue[]): Promise<Status> {
    if (statement.isQuery) throw new SqlError("notExecutable", "a query needs a cursor: PREPARE, OPEN and FETCH.");
    checkCount(statement, parameters);
    if (!this.#inTransaction) await this.#ask("sql.begin", this.source);
    this.#inTransaction = true;
    const { count } = (await this.#ask("sql.execute", this.source, statement.text, parameters)) as { count: number };
    // After other statements, SQLite repeats its last count.
    if (!/^(?:INSERT|UPDATE|DELETE|MERGE)\b/i.test(statement.text)) return done;
    return { condition: count === 0 ? "noRow" : "done", count };
  }

  async end(ending: "commit" | "rollback"): Promise<Status> {
    for (const number of this.cursors.keys()) {
      if (ending === "rollback" || !this.statements.get(number)?.holds) this.cursors.delete(number);
    }
    if (!this.#inTransaction) return done;
    this.#inTransaction = false;
    await this.#ask(`sql.${ending}`, this.source);
    return done;
  }
}

function checkCount({ markers }: Prepared, { length }: SqlValue[]): void {
  if (markers === length) return;
  const counts = `${plural(markers, "parameter marker")}, but was given ${plural(length, "host variable")}`;
  throw new SqlError("markerCount", `the statement has ${counts}.`);
}
