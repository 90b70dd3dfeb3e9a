import type { z } from "zod";
import { postgresSchema } from "../../common/postgres/settings.ts";
import { dictionary, mapping, text, wholeNumber } from "../../common/schema.ts";

const source = mapping({
  sqlite: text("the path of a database file")
    .regex(/^\P{Cc}+$/u, "sqlite should be the path of a database file, written with / in place of \\.")
    .optional(),
  postgres: postgresSchema.optional(),
  connections: wholeNumber(2, 256).default(16),
}).refine(
  ({ sqlite, postgres }) => (sqlite === undefined) !== (postgres === undefined),
  "a data source needs either sqlite: FILE or postgres: { env: VARIABLE }.",
);

/** The `sql` section of hllx.yaml: data sources by name. */
export const sqlSchema = dictionary(source);

export type SqlSource = z.output<typeof source>;
