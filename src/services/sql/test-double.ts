// SQLite databases in memory, which stand in for a project's data sources in tests. The real ones are never opened.
import { DatabaseSync } from "node:sqlite";
import { HllxError, messageOf } from "../../common/errors.ts";
import { didYouMean } from "../../common/suggest.ts";
import { ServiceError, type OpenService, type TestDouble, type TestProject } from "../service.ts";
import type { Outcome, Statement } from "./connection.ts";
import { sqlOperations, withStatement } from "./index.ts";
import type { SqlSource } from "./settings.ts";
import { runOnDatabase } from "./sqlite-file.ts";
import type { Dialect } from "./tokens.ts";

declare module "../service.ts" {
  interface TestProject {
    /** By data source, the SQL that sets up its stand-in. */
    databases?: Readonly<Record<string, string>>;
  }
}

function setUp(name: string, script: string): DatabaseSync {
  const database = new DatabaseSync(":memory:");
  try {
    database.exec(script);
    return database;
  } catch (cause) {
    throw new HllxError("BAD_INPUT", `testHost's databases.${name}: ${messageOf(cause)}.`, { cause });
  }
}

function runOn(database: DatabaseSync, statement: Statement, writes: boolean): Outcome {
  try {
    database.exec(`PRAGMA query_only = ${!writes}`);
    return runOnDatabase(database, statement);
  } catch (error) {
    throw new ServiceError(messageOf(error));
  } finally {
    database.setAuthorizer(null);
    if (database.isTransaction) database.exec("ROLLBACK");
  }
}

export function openTestDatabases(project: TestProject, settings: Record<string, SqlSource>): OpenService & TestDouble {
  const sources = new Map<string, { dialect: Dialect; database?: DatabaseSync }>();
  for (const [name, { postgres }] of Object.entries(settings)) {
    sources.set(name, { dialect: postgres ? "postgres" : "sqlite" });
  }
  for (const [name, script] of Object.entries(project.databases ?? {})) {
    if (!sources.has(name)) {
      const hint = didYouMean(name, sources.keys());
      throw new HllxError("BAD_INPUT", `testHost's databases: ${name} is not a data source in hllx.yaml.${hint}`);
    }
    sources.set(name, { dialect: "sqlite", database: setUp(name, script) });
  }

  const operations = sqlOperations((args, context, writes) =>
    withStatement(sources, args, context, writes, ({ database }, statement) => {
      if (database) return runOn(database, statement, writes);
      const request = { operation: writes ? "sql.execute" : "sql.query", args };
      throw project.stubNeeded(request, { target: "database", stubArgs: 1, alternative: "give testHost databases" });
    }),
  );
  return {
    operations,
    testGrants: { sql: { read: [], write: [...sources.keys()] } },
    async runStubbed({ operation, args }, context, answer) {
      await withStatement(sources, args, context, operations[operation]?.changes(args) === true, () => undefined);
      return answer();
    },
  };
}
