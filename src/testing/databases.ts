import { DatabaseSync } from "node:sqlite";
import { HllxError, messageOf } from "../common/errors.ts";
import { ServiceError, type CallContext } from "../services/service.ts";
import { didYouMean } from "../common/suggest.ts";
import type { Outcome } from "../services/sql/connection.ts";
import { withStatement } from "../services/sql/index.ts";
import type { SqlSource } from "../services/sql/settings.ts";
import { runOnDatabase } from "../services/sql/sqlite-file.ts";
import type { Dialect } from "../services/sql/tokens.ts";

interface Source {
  dialect: Dialect;
  database?: DatabaseSync;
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

/** The stand-ins for a project's data sources. The real ones are never opened. */
export class Databases {
  readonly #sources = new Map<string, Source>();

  constructor(sources: Record<string, SqlSource>, scripts: Readonly<Record<string, string>> = {}) {
    for (const [name, { postgres }] of Object.entries(sources)) {
      this.#sources.set(name, { dialect: postgres ? "postgres" : "sqlite" });
    }
    for (const [name, script] of Object.entries(scripts)) {
      if (!this.#sources.has(name)) {
        const hint = didYouMean(name, Object.keys(sources));
        throw new HllxError("BAD_INPUT", `testHost's databases: ${name} is not a data source in hllx.yaml.${hint}`);
      }
      this.#sources.set(name, { dialect: "sqlite", database: setUp(name, script) });
    }
  }

  /** Refuses what the real service would refuse before it turns to the database. */
  async check(args: readonly unknown[], caller: CallContext, writes: boolean): Promise<void> {
    await withStatement(this.#sources, args, caller, writes, () => undefined);
  }

  /** Gives nothing if the source has no stand-in. */
  run(args: readonly unknown[], caller: CallContext, writes: boolean): Promise<Outcome | undefined> {
    return withStatement(this.#sources, args, caller, writes, ({ database }, statement) => {
      if (!database) return undefined;
      try {
        database.exec(`PRAGMA query_only = ${!writes}`);
        return runOnDatabase(database, statement);
      } catch (error) {
        throw new ServiceError(messageOf(error));
      } finally {
        database.setAuthorizer(null);
        if (database.isTransaction) database.exec("ROLLBACK");
      }
    });
  }
}
