import type { Socket } from "node:net";
import pg from "pg";
import { messageOf } from "../../common/errors.ts";
import { logIn, socketOf } from "../../common/postgres/login.ts";
import { ServiceError } from "../service.ts";
import { excerpt } from "../../common/text.ts";
import type { SqlValue } from "../../exit/sql.ts";
import { floatValue, integerValue, nothing, Rows, sqlLimits, tooLarge } from "./connection.ts";
import type { Command, Connection, Ending, Outcome, Statement } from "./connection.ts";
import { requirePlainRole } from "./postgres-role.ts";
import type { UrlVariable } from "../../common/postgres/settings.ts";

const { BOOL, BYTEA, FLOAT4, FLOAT8, INT2, INT4, INT8 } = pg.types.builtins;
const parsers = new Map<number, (text: string) => SqlValue>([
  [BOOL, (text) => text === "t"],
  [BYTEA, (text) => text.slice(String.raw`\x`.length)],
  ...[INT2, INT4, INT8].map((type) => [type, integerValue] as const),
  ...[FLOAT4, FLOAT8].map((type) => [type, (text: string) => floatValue(Number(text))] as const),
]);
const types = { getTypeParser: (type: number) => parsers.get(type) ?? String };

/** Whatever the server's defaults are, it must read quotes as we do, and write values as we expect. */
const fixedSettings =
  "SET LOCAL standard_conforming_strings = on; SET LOCAL DateStyle = ISO; SET LOCAL bytea_output = hex;";
/** Makes the server stop a statement whose host was killed. Servers before 14, and those on Windows, refuse it. */
const watchClient = "SET LOCAL client_connection_check_interval = 250;";
/**
 * Drops what a statement may have left in the session. It is sent with the transaction's end, since behind a pooler a
 * later command may reach another session. DISCARD ALL cannot be sent that way.
 */
const resetSession =
  "CLOSE ALL; SET SESSION AUTHORIZATION DEFAULT; RESET ALL; UNLISTEN *; SELECT pg_catalog.pg_advisory_unlock_all(); DISCARD TEMP; DISCARD SEQUENCES";
const whichTransaction = "SELECT pg_backend_pid() AS pid, extract(epoch FROM now())::text AS began";
/** Behind a pooler, the process may have gone on to another client's transaction. */
const terminate = `SELECT pg_terminate_backend(pid) FROM pg_stat_activity
  WHERE pid = $1 AND (extract(epoch FROM xact_start)::text = $2 OR state = 'disabled')`;
const stopMs = 2000;

export async function connectPostgres(variable: UrlVariable): Promise<Connection> {
  const client = await logIn(variable).catch((error: unknown) => {
    throw new ServiceError(messageOf(error), 12);
  });
  const socket = socketOf(client);
  try {
    socket.setTimeout(5 * stopMs, () => socket.destroy());
    await requirePlainRole(client, variable);
    const watch = await client.query(`${watchClient} SELECT 1`).then(
      () => watchClient,
      () => "",
    );
    socket.setTimeout(0);
    return new PostgresConnection(client, variable, fixedSettings + watch);
  } catch (error) {
    socket.destroy();
    throw toServiceError(error);
  }
}

class PostgresConnection implements Connection {
  isUsable = true;
  inTransaction = false;
  readonly #client: pg.Client;
  readonly #socket: Socket;
  readonly #variable: UrlVariable;
  readonly #settings: string;
  /** The server's process and its transaction, while one is open. */
  #running: { pid: number; began: string } | undefined;

  constructor(client: pg.Client, variable: UrlVariable, settings: string) {
    this.#client = client;
    this.#variable = variable;
    this.#settings = settings;
    // An idle connection does not keep a script from ending.
    this.#socket = socketOf(client).unref();
    client.on("error", () => (this.isUsable = false));
  }

  async run(command: Command): Promise<Outcome> {
    try {
      if (typeof command !== "string")
        return await (this.inTransaction ? this.#runInside(command) : this.#runAlone(command));
      if (command === "begin") await this.#begin("ISOLATION LEVEL SERIALIZABLE READ WRITE");
      else await this.#end(command);
      this.inTransaction = command === "begin";
      return nothing;
    } catch (error) {
      if (!this.inTransaction && this.isUsable) await this.#end("rollback").catch(() => (this.isUsable = false));
      throw toServiceError(error);
    }
  }

  async #runAlone(statement: Statement): Promise<Outcome> {
    // After its first SELECT, a transaction can no longer be made READ WRITE.
    await this.#begin(statement.writes ? "READ WRITE" : "READ ONLY");
    const outcome = await this.#stream(statement);
    await this.#end(statement.writes ? "commit" : "rollback");
    return outcome;
  }

  /** Under a savepoint, so that a failure undoes this statement alone, as in SQLite and Db2. */
  async #runInside(statement: Statement): Promise<Outcome> {
    const undo = "ROLLBACK TO hllx; RELEASE hllx";
    try {
      await this.#client.query(`SAVEPOINT hllx; ${statement.writes ? "" : "SET LOCAL transaction_read_only = on"}`);
      const outcome = await this.#stream(statement);
      await this.#client.query(statement.writes ? "RELEASE hllx" : undo);
      return outcome;
    } catch (error) {
      // Class 40 is a conflict with another transaction, which only a new start can resolve.
      const isConflict = error instanceof pg.DatabaseError && error.code?.startsWith("40");
      if (this.isUsable && !isConflict) await this.#client.query(undo).catch(() => (this.isUsable = false));
      if (!this.isUsable || isConflict) this.inTransaction = false;
      throw error;
    }
  }

  async #begin(mode: string): Promise<void> {
    const results: unknown = await this.#client.query(`BEGIN ${mode}; ${this.#settings} ${whichTransaction}`);
    this.#running = (results as pg.QueryResult<{ pid: number; began: string }>[]).at(-1)?.rows[0];
  }

  async #end(ending: Ending): Promise<void> {
    this.inTransaction = false;
    await this.#client.query(`${ending}; ${resetSession}`);
    this.#running = undefined;
  }

  async close(): Promise<void> {
    const running = this.#running;
    this.isUsable = false;
    this.#running = undefined;
    if (!running) void this.#client.end();
    this.#socket.destroy();
    if (!running) return;
    // Not a cancel request, which a procedure can catch. If this fails, `watchClient` is left to stop the statement.
    const other = await logIn(this.#variable).catch(() => undefined);
    const timer = setTimeout(() => other?.connection.stream.destroy(), stopMs);
    await other?.query(terminate, [running.pid, running.began]).catch(() => undefined);
    await other?.end();
    clearTimeout(timer);
  }

  /** Takes rows as they arrive, and disconnects on a result that passes a limit. */
  #stream({ text, parameters, describes, positional }: Statement): Promise<Outcome> {
    const { promise, resolve, reject } = Promise.withResolvers<Outcome>();
    const disconnect = (error: unknown): void => {
      this.isUsable = false;
      this.#socket.destroy();
      reject(error);
    };
    // The driver holds a whole row before it gives us any of it, and a row may have a gigabyte.
    let bytes = 0;
    const count = (chunk: Buffer): void => {
      if ((bytes += chunk.length) > sqlLimits.bufferBytes) disconnect(tooLarge());
    };
    this.#socket.on("data", count);

    let rows: Rows | undefined;
    // In the extended protocol the server itself refuses a second statement.
    const config = {
      text: describes ? `SELECT * FROM (${text}\n) AS described LIMIT 0` : text,
      values: parameters,
      types,
      rowMode: "array",
      queryMode: "extended",
    };
    const query = new pg.Query(config);
    query.on("row", (values: unknown, result) => {
      try {
        if (this.isUsable)
          (rows ??= new Rows(result?.fields.map(({ name }) => name) ?? [], positional)).add(values as SqlValue[]);
      } catch (error) {
        disconnect(error);
      }
    });
    query.on("error", reject);
    query.on("end", ({ command, rowCount, fields }) => {
      if (describes) resolve({ count: 0, rows: fields.map((field) => ({ name: field.name, type: typeOf(field) })) });
      else resolve({ count: command === "SELECT" ? 0 : (rowCount ?? 0), rows: rows?.all ?? [] });
    });
    this.#client.query(query);
    return promise.finally(() => this.#socket.off("data", count));
  }
}

/** Such as INT4, VARCHAR(8) or NUMERIC(7,2). Null for a type that is not built in. */
function typeOf({ dataTypeID, dataTypeModifier }: pg.FieldDef): string | null {
  const name = Object.entries<number>(pg.types.builtins).find(([, id]) => id === dataTypeID)?.[0] ?? null;
  // The modifier counts a header of four bytes.
  const size = dataTypeModifier - 4;
  if (size < 0) return name;
  if (name === "NUMERIC") return `${name}(${size >> 16},${size & 0xffff})`;
  return name === "VARCHAR" || name === "BPCHAR" ? `${name}(${size})` : name;
}

function toServiceError(error: unknown): ServiceError {
  if (error instanceof ServiceError) return error;
  if (!(error instanceof pg.DatabaseError)) return new ServiceError("the connection to the server was lost.", 12);
  return new ServiceError(`${excerpt(error.message, 500)} (SQLSTATE ${error.code ?? "unknown"})`);
}
