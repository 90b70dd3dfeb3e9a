import type { z } from "zod";
import { mapping, text } from "../schema.ts";

/** A variable of one project, which its .env file may hold. The value is read only to connect. */
export class ProjectVariable {
  readonly name: string;
  /** The `version` of hllx.yaml, which decides how `sslmode` is read. */
  readonly configVersion: number;
  readonly #read: (name: string) => string;

  constructor(name: string, read: (name: string) => string, configVersion = 1) {
    this.name = name;
    this.configVersion = configVersion;
    this.#read = read;
  }

  read(): string {
    return this.#read(this.name);
  }
}

/** The variable that holds a URL. A plain name is looked up in the process alone. */
export type UrlVariable = string | ProjectVariable;

export function nameOf(variable: UrlVariable): string {
  return typeof variable === "string" ? variable : variable.name;
}

// The message leaves the value out: it may be a URL with its password.
const variableName = text("the name of an environment variable").regex(
  /^[A-Za-z_]\w*$/,
  "postgres takes the name of an environment variable that holds the URL, as in { env: TICKETS_URL }. Keep the URL itself out of this file.",
);

/** Where a PostgreSQL URL is to be found. */
export const postgresSchema = mapping<{ env: z.ZodType<UrlVariable> }>({ env: variableName }, { shorthand: "env" });

export type PostgresSettings = z.output<typeof postgresSchema>;
