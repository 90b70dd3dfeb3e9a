// The host's side of `sql`.
import { resolve } from "node:path";
import { ServiceError, type CallContext, type OpenService, type Operation, type Operations } from "../service.ts";
import { didYouMean } from "../../common/suggest.ts";
import { excerpt } from "../../common/text.ts";
import { denial } from "../allow.ts";
import type { Command, Connection, Outcome } from "./connection.ts";
import { ConnectionPool } from "./pool.ts";
import type { SqlSource } from "./settings.ts";
import { connectSqlite } from "./sqlite.ts";
import { readStatement } from "./statement.ts";
import type { Dialect } from "./tokens.ts";

export const kinds = ["query", "execute", "begin", "commit", "rollback"] as const;
export type Kind = (typeof kinds)[number];

/** Checks a request, and whether it is granted, and then has `work` carry it out on its data source. */
export async function withCommand<Source extends { dialect: Dialect }, T>(
  sources: ReadonlyMap<string, Source>,
  [name, text, values]: readonly unknown[],
  caller: CallContext,
  kind: Kind,
  work: (source: Source, command: Command) => T | Promise<T>,
): Promise<T> {
  const writes = kind === "execute" || kind === "begin";
  if (typeof name !== "string") throw new ServiceError("The first argument should be the name of a data source.");
  const { read = [], write = [] } = caller.allow?.sql ?? {};
  const granted = [...read, ...write];
  const label = excerpt(name);
  const source = sources.get(name);
  if (!source) throw new ServiceError(`${label} is not a data source in hllx.yaml.${didYouMean(name, granted)}`);
  if (writes && !write.includes(name)) throw denial(caller, `write to ${label}`, `sql: { write: [${label}] }`);
  if (!granted.includes(name)) throw denial(caller, `read ${label}`, `sql: [${label}]`);
  try {
    const isStatement = kind === "query" || kind === "execute";
    return await work(source, isStatement ? readStatement(text, values, source.dialect, writes) : kind);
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
      if (kind === "query") return outcome.rows;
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
