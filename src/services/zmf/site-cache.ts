// A checked copy of a large site file, as an SQLite file. It is never changed, and can be deleted at any time.
import { createHash, randomUUID } from "node:crypto";
import { readdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { DatabaseSync, type SQLInputValue } from "node:sqlite";
import { deserialize, serialize } from "node:v8";
import { HllxError, messageOf } from "../../common/errors.ts";
import { ownVersion } from "../../common/own-files.ts";
import { hasWildcards } from "../../common/wildcards.ts";
import { outlineOf, type Outline } from "../datasets/catalog/declarations.ts";
import { digestOf } from "./packages/store.ts";
import { Rows, type Filters, type RowList } from "./rows.ts";
import { sections, type Sections } from "./site-sections.ts";
import { siteLabel, type Site, type SiteOptions } from "./site.ts";
import { tables } from "./tables/index.ts";
import type { Row, ServiceTable, Values } from "./tables/service.ts";
import { untypedTable } from "./untyped.ts";

/** Raise it whenever a site file would give another copy. A copy of another version is not found, and so is made again. */
const cacheVersion = 4;
const abandonedAfterMs = 3_600_000;
/** The rows of a pattern are not kept. After this many, the whole list is kept instead, so that a host stays quick. */
const maxRowsByPattern = 10_000;

const schema = `
  CREATE TABLE rows (list TEXT, key TEXT, position INTEGER, data TEXT, PRIMARY KEY (list, key, position)) WITHOUT ROWID;
  CREATE TABLE parts (name TEXT PRIMARY KEY, data BLOB);
  PRAGMA user_version = ${cacheVersion}`;

export interface CacheOptions extends SiteOptions {
  site: string;
  stateDir: string;
}

export const cacheFolder = (stateDir: string): string => join(stateDir, "cache");

export const sha256 = (data: string | Buffer): string => createHash("sha256").update(data).digest("hex");

/** How the paths of all that is kept for one site file start. */
export function cachePrefix(options: CacheOptions): string {
  return join(cacheFolder(options.stateDir), `site-${sha256(siteLabel(options.site, options)).slice(0, 8)}`);
}

/** Where the copy of a site file belongs. `digest` is the `sha256` of the file's bytes. */
export function cachePath(digest: string, options: CacheOptions): string {
  const edition = [digest, cacheVersion, ownVersion(), process.versions.v8, options.codePage, [...tables.values()]];
  return `${cachePrefix(options)}-${sha256(JSON.stringify(edition)).slice(0, 32)}.db`;
}

/** The tag by which a list's rows are found. */
function keyTagOf({ key = [] }: ServiceTable): string {
  return key.includes("applName") ? "applName" : (key[0] ?? "");
}

/** Writes a copy, which appears whole or not at all, and removes the older copies of the same file. */
export function writeCache(path: string, site: Site): void {
  const draft = `${path}.${randomUUID()}.tmp`;
  try {
    writeFileSync(draft, "", { mode: 0o600 });
    const database = new DatabaseSync(draft);
    try {
      fill(database, site);
    } finally {
      database.close();
    }
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
  removeOlder(path);
}

function fill(database: DatabaseSync, site: Site): void {
  database.exec(`PRAGMA journal_mode = MEMORY; BEGIN; ${schema}`);
  const addRow = database.prepare("INSERT INTO rows VALUES (?, ?, ?, ?)");
  for (const table of [...tables.values(), ...site.untypedLists.map(untypedTable)]) {
    const tag = keyTagOf(table);
    for (const [position, row] of (site.rows(table).all as readonly Row[]).entries()) {
      addRow.run(table.name, typeof row[tag] === "string" ? row[tag] : "", position, JSON.stringify(row));
    }
  }
  const addPart = database.prepare("INSERT INTO parts VALUES (?, ?)");
  const { packages, datasets } = site.sections;
  const derived = {
    warnings: site.warnings,
    untypedLists: site.untypedLists,
    packagesDigest: digestOf(packages),
    datasetsOutline: outlineOf(datasets),
  };
  for (const [name, value] of Object.entries({ ...derived, ...site.sections })) {
    addPart.run(name, serialize(value));
  }
  database.exec("COMMIT");
}

/** A process that has an older copy open goes on reading it. */
function removeOlder(path: string): void {
  const prefix = basename(path).replace(/[^-]*$/, "");
  for (const name of readdirSync(dirname(path))) {
    const other = join(dirname(path), name);
    if (other === path || !name.startsWith(prefix)) continue;
    try {
      // A recent draft may be one that another process is writing.
      if (name.endsWith(".db") || Date.now() - statSync(other).mtimeMs > abandonedAfterMs) rmSync(other);
    } catch {
      // Another process has removed it, or holds it on a system that then forbids removal.
    }
  }
}

/** A site that reads each part of its copy when that part is first needed. */
export class CachedSite implements Site {
  readonly path: string;
  readonly sections = {} as Sections;
  readonly warnings: string[];
  readonly untypedLists: string[];
  readonly packagesDigest: string;
  readonly datasetsOutline: Outline;
  readonly #database: DatabaseSync;
  readonly #lists = new Map<string, RowList>();

  /** Gives nothing if the copy is missing or cannot be read. */
  static open(path: string): CachedSite | undefined {
    let database: DatabaseSync | undefined;
    try {
      database = new DatabaseSync(path, { readOnly: true });
      return new CachedSite(path, database);
    } catch {
      database?.close();
      return undefined;
    }
  }

  private constructor(path: string, database: DatabaseSync) {
    this.path = path;
    this.#database = database;
    this.warnings = this.#part("warnings") as string[];
    this.untypedLists = this.#part("untypedLists") as string[];
    this.packagesDigest = this.#part("packagesDigest") as string;
    this.datasetsOutline = this.#part("datasetsOutline") as Outline;
    for (const name of Object.keys(sections)) {
      let value: unknown;
      Object.defineProperty(this.sections, name, { enumerable: true, get: () => (value ??= this.#part(name)) });
    }
  }

  rows<Table extends ServiceTable>(table: Table): RowList<Values<Table["result"]>> {
    const list = this.#lists.get(table.name) ?? this.#listOf(table);
    this.#lists.set(table.name, list);
    return list as unknown as RowList<Values<Table["result"]>>;
  }

  close(): void {
    this.#database.close();
  }

  #listOf(table: ServiceTable): RowList {
    const read = (test: string, ...values: string[]): Rows => {
      const sql = `SELECT data FROM rows WHERE list = ? ${test} ORDER BY position`;
      return new Rows(this.#read(sql, [table.name, ...values], (data) => JSON.parse(data as string) as Row));
    };
    const byKey = new Map<string, Rows>();
    let whole: Rows | undefined;
    let rowsByPattern = 0;
    function candidates(key: string | undefined): Rows {
      if (whole || !key || /^\*+$/.test(key) || rowsByPattern > maxRowsByPattern) return (whole ??= read(""));
      if (hasWildcards(key)) {
        const matching = read("AND key GLOB ?", key.replaceAll("[", "[[]"));
        rowsByPattern += matching.all.length;
        return matching;
      }
      const rows = byKey.get(key) ?? read("AND key = ?", key);
      // Keys come from requests, so only those that the file has are kept.
      if (rows.all.length > 0) byKey.set(key, rows);
      return rows;
    }
    return {
      get all() {
        return candidates(undefined).all;
      },
      select: (filters?: Filters<Row>) => candidates(filters?.[keyTagOf(table)]).select(filters),
    };
  }

  #part(name: string): unknown {
    return this.#read("SELECT data FROM parts WHERE name = ?", [name], (data): unknown =>
      deserialize(data as Buffer),
    )[0];
  }

  #read<T>(sql: string, values: SQLInputValue[], decode: (data: unknown) => T): T[] {
    try {
      const rows = this.#database.prepare(sql).all(...values);
      return rows.map(({ data }) => decode(data));
    } catch (cause) {
      const advice = "This is only a copy of the site file: delete it, and issue RELOAD.";
      throw new HllxError("BAD_STATE", `${this.path}: ${messageOf(cause)}. ${advice}`, { cause });
    }
  }
}
