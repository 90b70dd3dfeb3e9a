import type { Socket } from "node:net";
import pg from "pg";
import { messageOf } from "../../common/errors.ts";
import { logIn, socketOf } from "../../common/postgres/login.ts";
import { ServiceError } from "../service.ts";
import { excerpt } from "../../common/text.ts";
import type { SqlValue } from "../../exit/sql.ts";
import { floatValue, integerValue, Rows, sqlLimits, tooLarge } from "./connection.ts";
import type { Connection, Outcome, Statement } from "./connection.ts";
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
  readonly #client: pg.Client;
  readonly #socket: Socket;
  readonly #variable: UrlVariable;
  readonly #settings: string;
  /** The server's process, while it runs an exit's statement. */
  #runningPid: number | undefined;

  constructor(client: pg.Client, variable: UrlVariable, settings: string) {
    this.#client = client;
    this.#variable = variable;
    this.#settings = settings;
    // An idle connection does not keep a script from ending.
    this.#socket = socketOf(client).unref();
    client.on("error", () => (this.isUsable = false));
  }

  async run(statement: Statement): Promise<Outcome> {
    try {
      // After its first SELECT, a transaction can no longer be made READ WRITE.
      const begin = `BEGIN READ ${statement.writes ? "WRITE" : "ONLY"}; ${this.#settings} SELECT pg_backend_pid() AS pid`;
      const begun = (await this.#client.query(begin)) as unknown as pg.QueryResult<{ pid: number }>[];
      this.#runningPid = begun.at(-1)?.rows[0]?.pid;
      const outcome = await this.#stream(statement);
      await this.#client.query(statement.writes ? "COMMIT" : "ROLLBACK");
      return outcome;
    } catch (error) {
      await this.#cleanUp("ROLLBACK");
      throw toServiceError(error);
    } finally {
      // Advisory locks and temporary tables would outlast the transaction.
      await this.#cleanUp("DISCARD ALL");
      if (this.isUsable) this.#runningPid = undefined;
    }
  }

  async close(): Promise<void> {
    const pid = this.#runningPid;
    this.isUsable = false;
    this.#runningPid = undefined;
    if (pid === undefined) void this.#client.end();
    this.#socket.destroy();
    if (pid === undefined) return;
    // Not a cancel request, which a procedure can catch. If this fails, `watchClient` is left to stop the statement.
    const other = await logIn(this.#variable).catch(() => undefined);
    const timer = setTimeout(() => other?.connection.stream.destroy(), stopMs);
    await other?.query("SELECT pg_terminate_backend($1)", [pid]).catch(() => undefined);
    await other?.end();
    clearTimeout(timer);
  }

  async #cleanUp(command: string): Promise<void> {
    if (this.isUsable) await this.#client.query(command).catch(() => (this.isUsable = false));
  }

  /** Takes rows as they arrive, and disconnects on a result that passes a limit. */
  #stream({ text, parameters }: Statement): Promise<Outcome> {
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
    const config = { text, values: parameters, types, rowMode: "array", queryMode: "extended" };
    const query = new pg.Query(config);
    query.on("row", (values: unknown, result) => {
      try {
        if (this.isUsable) (rows ??= new Rows(result?.fields.map(({ name }) => name) ?? [])).add(values as SqlValue[]);
      } catch (error) {
        disconnect(error);
      }
    });
    query.on("error", reject);
    query.on("end", ({ command, rowCount }) =>
      resolve({ count: command === "SELECT" ? 0 : (rowCount ?? 0), rows: rows?.all ?? [] }),
    );
    this.#client.query(query);
    return promise.finally(() => this.#socket.off("data", count));
  }
}

function toServiceError(error: unknown): ServiceError {
  if (error instanceof ServiceError) return error;
  if (!(error instanceof pg.DatabaseError)) return new ServiceError("the connection to the server was lost.", 12);
  return new ServiceError(`${excerpt(error.message, 500)} (SQLSTATE ${error.code ?? "unknown"})`);
}
