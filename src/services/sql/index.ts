// The host's side of `sql`.
import { resolve } from "node:path";
import { ServiceError, type CallContext, type OpenService, type Operation, type Operations } from "../service.ts";
import { didYouMean } from "../../common/suggest.ts";
import { excerpt } from "../../common/text.ts";
import { denial } from "../allow.ts";
import { isMapping } from "../../common/schema.ts";
import { nothing, type Command, type Connection, type Outcome } from "./connection.ts";
import { ConnectionPool } from "./pool.ts";
import type { SqlSource } from "./settings.ts";
import { connectSqlite } from "./sqlite.ts";
import { readStatement } from "./statement.ts";
import type { Dialect } from "../../common/sql-tokens.ts";

export const kinds = ["query", "execute", "begin", "commit", "rollback", "connect", "describe"] as const;
export type Kind = (typeof kinds)[number];

/** Checks a request and its grant, which is all that `connect` does. Then `work` carries it out on its data source. */
export async function withCommand<Source extends { dialect: Dialect }>(
  sources: ReadonlyMap<string, Source>,
  [name, text, values, options]: readonly unknown[],
  caller: CallContext,
  kind: Kind,
  work: (source: Source, command: Command) => Outcome | Promise<Outcome>,
): Promise<Outcome> {
  const writes = kind === "execute" || kind === "begin";
  if (typeof name !== "string") throw new ServiceError("The first argument should be the name of a data source.");
  const { read = [], write = [] } = caller.allow?.sql ?? {};
  const granted = [...read, ...write];
  const label = excerpt(name);
  const source = sources.get(name);
  if (!source) throw new ServiceError(`${label} is not a data source in hllx.yaml.${didYouMean(name, granted)}`);
  if (writes && !write.includes(name)) throw denial(caller, `write to ${label}`, `sql: { write: [${label}] }`);
  if (!granted.includes(name)) throw denial(caller, `read ${label}`, `sql: [${label}]`);
  if (kind === "connect") return nothing;
  try {
    if (kind === "begin" || kind === "commit" || kind === "rollback") return await work(source, kind);
    const statement = readStatement(text, values, source.dialect, writes);
    const positional = isMapping(options) && options.positional === true;
    return await work(source, { ...statement, describes: kind === "describe", positional });
  } catch (error) {
    throw error instanceof ServiceError ? new ServiceError(`${label}: ${error.message}`, error.rc) : error;
  }
}

/** Between `begin` and `commit` or `rollback`, the statements of a call on that source are one transaction. */
export function sqlOperations(
  run: (args: readonly unknown[], context: CallContext, kind: Kind) => Promise<Outcome>,
): Operations {
  const operation = (kind: Kind): Operation => ({
    async run(args, context) {
      const outcome = await run(args, context, kind);
      if (kind === "query" || kind === "describe") return outcome.rows;
      return kind === "execute" ? outcome : undefined;
    },
  });
  return Object.fromEntries(kinds.map((kind) => [`sql.${kind}`, operation(kind)]));
}

export function openSql({ dir, sql }: { dir: string; sql: Record<string, SqlSource> }): OpenService {
  async function connect({ sqlite = "", postgres }: SqlSource): Promise<Connection> {
    if (postgres) return (await import("./postgres.ts")).connectPostgres(postgres.env);
    return connectSqlite(resolve(dir, sqlite.replaceAll("\\", "/")));
  }

  const sources = new Map(
    Object.entries(sql).map(([name, source]) => {
      const pool = new ConnectionPool(() => connect(source), { size: source.connections, oneWriter: !source.postgres });
      return [name, { pool, dialect: source.postgres ? "postgres" : "sqlite" }] as const;
    }),
  );

  return {
    operations: sqlOperations((args, context, kind) =>
      withCommand(sources, args, context, kind, ({ pool }, command) => pool.run(command, context)),
    ),
    async close() {
      await Promise.all([...sources.values()].map(({ pool }) => pool.close()));
    },
  };
}
