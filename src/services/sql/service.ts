import { resolve } from "node:path";
import { text } from "../../common/schema.ts";
import { readWrite, type ReadWrite } from "../allow.ts";
import type { ReplayRules, Service } from "../service.ts";
import { kinds, openSql } from "./index.ts";
import { sqlSchema, type SqlSource } from "./settings.ts";
import { openTestDatabases } from "./test-double.ts";

declare module "../service.ts" {
  interface Allow {
    /** Names of data sources. */
    readonly sql: ReadWrite;
  }
}

type Sources = Record<string, SqlSource>;

/** A data source in PostgreSQL cannot be copied. */
const replayRules: ReplayRules<Sources> = {
  live: {
    copy(sources, place) {
      const copies = Object.entries(sources).flatMap(([name, source], index) => {
        if (source.sqlite === undefined) return [];
        const file = `source-${index}.sqlite`;
        place.copyDatabase(file, resolve(place.dir, source.sqlite.replaceAll("\\", "/")));
        return [[name, { ...source, sqlite: resolve(place.folder, file) }] as const];
      });
      return Object.fromEntries(copies);
    },
    serves: ({ args }, sources) => sources[String(args[0])]?.postgres === undefined,
    // So that a statement which runs on the copy is inside the transaction that the record has begun.
    writeFor: (request) => (/^sql\.(?:begin|commit|rollback)$/.test(request.operation) ? request : undefined),
  },
};

export const sqlService = {
  name: "sql" as const,
  operationNames: kinds,
  settings: sqlSchema,
  grants: readWrite(text("the name of a data source").min(1, "the name of a data source is empty.")),
  open: ({ dir }, sql) => openSql({ dir, sql }),
  openForTest: openTestDatabases,
  loadReplayRules: async () => replayRules,
} satisfies Service<Sources>;
