// SQLite databases in memory, which stand in for a project's data sources in tests. The real ones are never opened.
import { DatabaseSync } from "node:sqlite";
import { HllxError, messageOf } from "../../common/errors.ts";
import { didYouMean } from "../../common/suggest.ts";
import { ServiceError, type OpenService, type TestDouble, type TestProject } from "../service.ts";
import { nothing, type Connection } from "./connection.ts";
import { sqlOperations, withCommand, type Kind } from "./index.ts";
import { ConnectionPool } from "./pool.ts";
import type { SqlSource } from "./settings.ts";
import { runOnDatabase } from "./sqlite-file.ts";
import type { Dialect } from "../../common/sql-tokens.ts";

declare module "../service.ts" {
  interface TestProject {
    /** By data source, the SQL that sets up its stand-in. */
    databases?: Readonly<Record<string, string>>;
  }
}

function setUp(name: string, script: string): DatabaseSync {
  const database = new DatabaseSync(":memory:", { enableDoubleQuotedStringLiterals: true });
  try {
    database.exec(script);
    return database;
  } catch (cause) {
    throw new HllxError("BAD_INPUT", `testHost's databases.${name}: ${messageOf(cause)}.`, { cause });
  }
}

function connectTo(database: DatabaseSync): Connection {
  return {
    isUsable: true,
    get inTransaction() {
      return database.isTransaction;
    },
    async run(command) {
      try {
        return runOnDatabase(database, command);
      } catch (error) {
        throw new ServiceError(messageOf(error));
      }
    },
    async close() {
      if (database.isTransaction) database.exec("ROLLBACK");
    },
  };
}

export function openTestDatabases(project: TestProject, settings: Record<string, SqlSource>): OpenService & TestDouble {
  const sources = new Map<string, { dialect: Dialect; pool?: ConnectionPool }>();
  for (const [name, { postgres }] of Object.entries(settings)) {
    sources.set(name, { dialect: postgres ? "postgres" : "sqlite" });
  }
  for (const [name, script] of Object.entries(project.databases ?? {})) {
    if (!sources.has(name)) {
      const hint = didYouMean(name, sources.keys());
      throw new HllxError("BAD_INPUT", `testHost's databases: ${name} is not a data source in hllx.yaml.${hint}`);
    }
    const database = setUp(name, script);
    sources.set(name, { dialect: "sqlite", pool: new ConnectionPool(async () => connectTo(database), { size: 1 }) });
  }

  const operations = sqlOperations((args, context, kind) =>
    withCommand(sources, args, context, kind, ({ pool }, command) => {
      if (pool) return pool.run(command, context);
      // Stubs answer the statements, so there is nothing to begin, end or describe.
      if (typeof command === "string" || command.describes) return nothing;
      const request = { operation: `sql.${kind}`, args };
      throw project.stubNeeded(request, { target: "database", stubArgs: 1, alternative: "give testHost databases" });
    }),
  );
  return {
    operations,
    testGrants: { sql: { read: [], write: [...sources.keys()] } },
    async runStubbed({ operation, args }, context, answer) {
      await withCommand(sources, args, context, operation.slice("sql.".length) as Kind, () => nothing);
      return answer();
    },
  };
}
