// The host's side of `sql`.
import { resolve } from "node:path";
import { ServiceError, type CallContext, type OpenService, type Operations } from "../service.ts";
import { didYouMean } from "../../common/suggest.ts";
import { excerpt } from "../../common/text.ts";
import { denial } from "../allow.ts";
import type { Connection, Outcome, Statement } from "./connection.ts";
import { ConnectionPool } from "./pool.ts";
import type { SqlSource } from "./settings.ts";
import { connectSqlite } from "./sqlite.ts";
import { readStatement } from "./statement.ts";
import type { Dialect } from "./tokens.ts";

/** Checks a request, and whether it is granted, and then has `work` carry it out on its data source. */
export async function withStatement<Source extends { dialect: Dialect }, T>(
  sources: ReadonlyMap<string, Source>,
  [name, text, values]: readonly unknown[],
  caller: CallContext,
  writes: boolean,
  work: (source: Source, statement: Statement) => T | Promise<T>,
): Promise<T> {
  if (typeof name !== "string") throw new ServiceError("The first argument should be the name of a data source.");
  const { read = [], write = [] } = caller.allow?.sql ?? {};
  const granted = [...read, ...write];
  const label = excerpt(name);
  const source = sources.get(name);
  if (!source) throw new ServiceError(`${label} is not a data source in hllx.yaml.${didYouMean(name, granted)}`);
  if (writes && !write.includes(name)) throw denial(caller, `write to ${label}`, `sql: { write: [${label}] }`);
  if (!granted.includes(name)) throw denial(caller, `read ${label}`, `sql: [${label}]`);
  try {
    return await work(source, readStatement(text, values, source.dialect, writes));
  } catch (error) {
    throw error instanceof ServiceError ? new ServiceError(`${label}: ${error.message}`, error.rc) : error;
  }
}

export function sqlOperations(
  run: (args: readonly unknown[], context: CallContext, writes: boolean) => Promise<Outcome>,
): Operations {
  return {
    "sql.query": { changes: () => false, run: async (args, context) => (await run(args, context, false)).rows },
    "sql.execute": { changes: () => true, run: (args, context) => run(args, context, true) },
  };
}

export function openSql({ dir, sql }: { dir: string; sql: Record<string, SqlSource> }): OpenService {
  async function connect({ sqlite = "", postgres }: SqlSource): Promise<Connection> {
    if (postgres) return (await import("./postgres.ts")).connectPostgres(postgres.env);
    return connectSqlite(resolve(dir, sqlite.replaceAll("\\", "/")));
  }

  const sources = new Map(
    Object.entries(sql).map(([name, source]) => {
      const pool = new ConnectionPool(() => connect(source), source.connections);
      return [name, { pool, dialect: source.postgres ? "postgres" : "sqlite" }] as const;
    }),
  );

  return {
    operations: sqlOperations((args, context, writes) =>
      withStatement(sources, args, context, writes, ({ pool }, statement) => pool.run(statement, context)),
    ),
    async close() {
      await Promise.all([...sources.values()].map(({ pool }) => pool.close()));
    },
  };
}
