import type { z } from "zod";
import { mapping, text } from "../schema.ts";

// The message leaves the value out: it may be a URL with its password.
const variableName = text("the name of an environment variable").regex(
  /^[A-Za-z_]\w*$/,
  "postgres takes the name of an environment variable that holds the URL, as in { env: TICKETS_URL }. Keep the URL itself out of this file.",
);

/** Where a PostgreSQL URL is to be found. */
export const postgresSchema = mapping({ env: variableName }, { shorthand: "env" });

export type PostgresSettings = z.output<typeof postgresSchema>;
