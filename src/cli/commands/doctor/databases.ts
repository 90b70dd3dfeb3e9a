// The trials of a project's databases. None of them creates, migrates or changes one.
import { accessSync, constants, existsSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { isDamage, prepareFile } from "../../../common/database-files.ts";
import { sqliteBusy, versionOf } from "../../../common/database.ts";
import { nameOf, type UrlVariable } from "../../../common/postgres/settings.ts";
import { excerpt } from "../../../common/text.ts";
import type { Config } from "../../../config/load.ts";
import { migrations as users } from "../../../server/users/sqlite-users.ts";
import { migrations as catalog } from "../../../services/datasets/catalog/store.ts";
import { allowSchema } from "../../../services/index.ts";
import { outerContext } from "../../../services/service.ts";
import { openSql } from "../../../services/sql/index.ts";
import type { SqlSource } from "../../../services/sql/settings.ts";
import { migrations as vpool } from "../../../services/vpool/sqlite-store.ts";
import { migrations as packages } from "../../../services/zmf/packages/migrations.ts";
import { migrations as state } from "../../../trace/database.ts";
import { attempt, withAdvice, type Finding } from "./finding.ts";

const waitMs = 8000;
const stateFormats = { catalog, packages, state, users, vpool };

function tryStateFile(path: string, migrations: readonly string[]): string {
  // With the file or its -wal there, this creates nothing: it only refuses the signs of lost data.
  prepareFile(path, false);
  try {
    accessSync(path, constants.R_OK | constants.W_OK);
  } catch (error) {
    throw withAdvice(error, "Let this user read and write it.");
  }
  const restore = "Stop hllx, and restore it from a backup.";
  // Not read-only, which would leave -wal and -shm files behind.
  const database = new DatabaseSync(path, { timeout: waitMs });
  try {
    const version = versionOf(database, migrations);
    const verdict = String(database.prepare("PRAGMA quick_check(1)").get()?.quick_check);
    if (verdict !== "ok") throw new Error(`it is damaged (${excerpt(verdict.replace(/\s+/g, " "), 100)}). ${restore}`);
    return `format ${version}, intact`;
  } catch (error) {
    const { errcode } = error as { errcode?: number };
    if (errcode === undefined) throw error;
    if (isDamage(error)) throw withAdvice(error, restore);
    const isLocked = (errcode & 0xff) === sqliteBusy;
    throw withAdvice(error, isLocked ? "End the program that holds it." : "Check its folder's permissions and disk.");
  } finally {
    database.close();
  }
}

async function trySharedDatabase(variable: UrlVariable): Promise<string> {
  const { openReadingSession } = await import("../../../common/postgres/session.ts");
  const { logIn } = await import("../../../common/postgres/login.ts");
  const found = `PostgreSQL in ${nameOf(variable)}`;
  const session = await openReadingSession(variable);
  await session?.close();
  if (session) return `${found} has hllx's tables`;
  const client = await logIn(variable);
  const { rows } = await client
    .query<{ may: boolean | null }>("SELECT has_schema_privilege(current_schema(), 'CREATE') AS may")
    .finally(() => client.end());
  if (rows[0]?.may) return `${found} answers; hllx will make its tables`;
  throw new Error(`${found} has no hllx tables, and this role may not make them. Grant it CREATE on its schema.`);
}

/** Reads through the service that exits use, so it meets the same checks of the file or the role. */
async function trySource(dir: string, name: string, source: SqlSource): Promise<string> {
  const service = openSql({ dir, sql: { [name]: source } });
  const ending = new AbortController();
  const timer = setTimeout(() => ending.abort(), waitMs);
  const allow = allowSchema.parse({ sql: [name] });
  const context = outerContext({ userid: "HLLX", origin: "XML", allow, signal: ending.signal });
  try {
    const query = source.postgres ? "SELECT 1" : "SELECT count(*) FROM sqlite_schema";
    await service.operations["sql.query"]?.run([name, query, []], context);
    return source.postgres ? `PostgreSQL in ${nameOf(source.postgres.env)} answers` : `${source.sqlite} can be read`;
  } catch (cause) {
    if (!ending.signal.aborted) throw cause;
    throw new Error(`it did not answer in ${waitMs / 1000} s. Look for a program that has locked it.`, { cause });
  } finally {
    clearTimeout(timer);
    ending.abort();
    await service.close?.();
  }
}

export async function tryStateFiles(stateDir: string): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [name, migrations] of Object.entries(stateFormats)) {
    const path = join(stateDir, `${name}.db`);
    // hllx makes these two again by itself, whatever is left of them.
    const isReplaceable = name === "state" || name === "users";
    if (!existsSync(path) && (isReplaceable || !existsSync(`${path}-wal`))) continue;
    findings.push(await attempt(`.hllx/${name}.db`, () => tryStateFile(path, migrations)));
  }
  return findings;
}

export function tryConfiguredDatabases({ dir, sql, vpool: { postgres }, where }: Config): Promise<Finding[]> {
  /** The place in hllx.yaml tells the user what to correct. */
  async function trySetting(path: string[], trial: () => Promise<string>): Promise<Finding> {
    const finding = await attempt(path.join("."), trial);
    return finding.status === "ok" ? finding : { ...finding, message: `${where(path)}: ${finding.message}` };
  }
  return Promise.all([
    ...(postgres ? [trySetting(["vpool", "postgres"], () => trySharedDatabase(postgres.env))] : []),
    ...Object.entries(sql).map(([name, source]) => trySetting(["sql", name], () => trySource(dir, name, source))),
  ]);
}
