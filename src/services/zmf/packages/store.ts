import { createHash } from "node:crypto";
import { join } from "node:path";
import type { DatabaseSync } from "node:sqlite";
import { isDeepStrictEqual } from "node:util";
import { openDatabase, queriesOf, transaction, type Query } from "../../../common/database.ts";
import type { Log } from "../../../common/log.ts";
import type { ResourceOpener } from "../local/handler.ts";
import { Refusal } from "../status.ts";
import { hasWildcards } from "../../../common/wildcards.ts";
import type { Component, ComponentKey, HeldComponent } from "./component.ts";
import { mergeEdit } from "./merge.ts";
import { migrations } from "./migrations.ts";
import {
  maxPackageNumber,
  packageName,
  statusCodes,
  type NewPackage,
  type Package,
  type WholePackage,
} from "./package.ts";

export const packagesFile = "packages.db";

const columns = {
  package: "name",
  applName: "application",
  creator: "creator",
  workChangeRequest: "work_request",
  release: "release",
} as const;

/** A pattern for each of the indexed tags. An absent pattern matches every package. */
export type PackageFilters = { readonly [Name in keyof typeof columns]?: string | undefined };

export type Booking = Record<"siteName" | "date", string> & { count: number };

/** The packages and components of a project, which all its processes share. */
export class PackageStore {
  readonly #database: DatabaseSync;
  readonly #query: Query;

  constructor(stateDir: string) {
    this.#database = openDatabase(join(stateDir, packagesFile), migrations);
    this.#query = queriesOf(this.#database);
    // A list in order of name reads pages all over the file, and needs more than the default cache of 2 MB. This is a cap, in KiB.
    this.#database.exec("PRAGMA cache_size = -64000");
  }

  /** Runs `work` with no other writer, in this process or another. If it throws, nothing is stored. */
  transaction<T>(work: () => T): T {
    return transaction(this.#database, work);
  }

  get(name: string): Package | undefined {
    return this.#data<Package>("SELECT data FROM packages WHERE name = ?", name)[0];
  }

  /** The packages that match every filter, in order of name. */
  select(filters: PackageFilters = {}): Package[] {
    const tests = ["1"];
    const values: string[] = [];
    for (const [tag, column] of Object.entries(columns)) {
      const pattern = filters[tag as keyof typeof columns];
      if (!pattern || /^\*+$/.test(pattern)) continue;
      const isPattern = hasWildcards(pattern);
      // A whole name is the narrowest key; the + keeps SQLite from choosing another index over it.
      const operand = tag !== "package" && filters.package && !hasWildcards(filters.package) ? `+${column}` : column;
      tests.push(`${operand} ${isPattern ? "GLOB" : "="} ?`);
      values.push(isPattern ? toGlob(pattern) : pattern);
    }
    return this.#data(`SELECT data FROM packages WHERE ${tests.join(" AND ")} ORDER BY name`, ...values);
  }

  /** The number that an application's next package gets: one past its highest, and at least `first`. */
  nextNumber(applName: string, first = 1): number {
    const last = this.#query("SELECT max(name) AS name FROM packages WHERE application = ?", applName)[0]?.name;
    return Math.max(first, typeof last === "string" ? Number(last.slice(-6)) + 1 : 1);
  }

  /** Stores a new package under its application's next number. */
  create(fields: NewPackage, firstNumber = 1): Package {
    return this.transaction(() => {
      const number = this.nextNumber(fields.applName, firstNumber);
      if (number > maxPackageNumber) {
        throw new Refusal("HLX0301E", `Application ${fields.applName} has used all its package numbers.`);
      }
      const created = { ...fields, ...packageName(fields.applName, number) };
      this.save(created);
      return created;
    });
  }

  /** Stores a package, and leaves its components as they are. To change one, `get` and `save` it in one transaction. */
  save(item: Package): void {
    this.transaction(() => {
      this.#query(
        `INSERT INTO packages (name, application, status, creator, work_request, release, data)
         VALUES (?, ?, ?, ?, ?, ?, ?)
         ON CONFLICT DO UPDATE SET (status, creator, work_request, release, data) =
           (excluded.status, excluded.creator, excluded.work_request, excluded.release, excluded.data)`,
        item.package,
        item.applName,
        item.packageStatus,
        item.creator ?? null,
        item.workChangeRequest ?? null,
        item.release ?? null,
        JSON.stringify({ ...item, components: undefined }),
      );
      this.#query("DELETE FROM installs WHERE package = ?", item.package);
      if (item.packageStatus === statusCodes.deleted) return;
      const book = "INSERT INTO installs VALUES (?, ?, ?) ON CONFLICT DO NOTHING";
      for (const { siteName = "", installDate } of item.siteInfo ?? []) {
        if (installDate) this.#query(book, item.package, siteName, installDate);
      }
    });
  }

  withComponents(item: Package): WholePackage {
    const components = this.components(item.package);
    return components.length > 0 ? { ...item, components } : item;
  }

  /** Stores a package, with exactly these components. */
  saveWhole(item: WholePackage): void {
    this.transaction(() => {
      this.save(item);
      this.#query("DELETE FROM components WHERE package = ?", item.package);
      for (const component of item.components ?? []) this.saveComponent(item.package, component);
    });
  }

  /** A package's components, in the order in which they were added. */
  components(packageName: string): Component[] {
    return this.#data("SELECT data FROM components WHERE package = ? ORDER BY id", packageName);
  }

  component(packageName: string, { componentName, componentType }: ComponentKey): Component | undefined {
    const sql = "SELECT data FROM components WHERE package = ? AND name = ? AND type = ?";
    return this.#data<Component>(sql, packageName, componentName, componentType)[0];
  }

  /** Adds a component to a stored package, or replaces the one of the same name and type. */
  saveComponent(packageName: string, component: Component): void {
    const sql = `INSERT INTO components (package, name, type, data) VALUES (?, ?, ?, ?)
      ON CONFLICT DO UPDATE SET data = excluded.data`;
    this.#write(sql, packageName, component.componentName, component.componentType, JSON.stringify(component));
  }

  removeComponent(packageName: string, { componentName, componentType }: ComponentKey): void {
    const sql = "DELETE FROM components WHERE package = ? AND name = ? AND type = ?";
    this.#write(sql, packageName, componentName, componentType);
  }

  /** Each copy of a component in the packages of an application, whatever their status, in order of package. */
  copiesOf(applName: string, { componentName, componentType }: ComponentKey): HeldComponent[] {
    const sql = `SELECT json_set(data, '$.package', package) AS data FROM components
      WHERE name = ? AND type = ? AND package BETWEEN ? AND ? ORDER BY package`;
    const range = [0, maxPackageNumber].map((number) => packageName(applName, number).package);
    return this.#data(sql, componentName, componentType, ...range);
  }

  /** The names of the packages, of any application, that hold a component that matches the patterns. */
  packagesHolding(namePattern: string, typePattern = "*"): string[] {
    const sql = "SELECT DISTINCT package FROM components WHERE name GLOB ? AND type GLOB ? ORDER BY +package";
    return this.#query(sql, toGlob(namePattern), toGlob(typePattern)).map((row) => row.package as string);
  }

  /** What has been checked in to an area of a release, in order of name. */
  areaComponents(release: string, area: string): HeldComponent[] {
    return this.#data(
      "SELECT data FROM area_components WHERE release = ? AND area = ? ORDER BY name, type",
      release,
      area,
    );
  }

  areaComponent(release: string, area: string, key: ComponentKey): HeldComponent | undefined {
    const sql = "SELECT data FROM area_components WHERE release = ? AND area = ? AND name = ? AND type = ?";
    return this.#data<HeldComponent>(sql, release, area, key.componentName, key.componentType)[0];
  }

  saveAreaComponent(release: string, area: string, item: HeldComponent): void {
    const sql = "INSERT OR REPLACE INTO area_components VALUES (?, ?, ?, ?, ?)";
    this.#write(sql, release, area, item.componentName, item.componentType, JSON.stringify(item));
  }

  /** How many packages each site is to install on each day from `first` to `last`. Empty days are left out. */
  bookings(first: string, last: string): Booking[] {
    const sql = "SELECT site AS siteName, date, count FROM bookings WHERE date BETWEEN ? AND ? AND count > 0";
    return this.#query(sql, first, last);
  }

  /** The digest of the packages that were last taken from the site file. */
  seeded(): string {
    return String(this.#query("SELECT digest FROM seeding")[0]?.digest);
  }

  /** Stores the site file's packages, if they have changed. Gives a warning for each edit that is not applied. */
  seed(seeds: readonly WholePackage[]): string[] {
    const digest = digestOf(seeds);
    if (this.seeded() === digest) return [];
    return this.transaction(() => {
      const listed = new Set(seeds.map((seed) => seed.package));
      for (const { name, data, seed } of this.#query("SELECT name, data, seed FROM packages WHERE seed NOT NULL")) {
        if (!listed.has(name as string) && isDeepStrictEqual(this.withComponents(parse(data)), parse(seed))) {
          this.#query("DELETE FROM packages WHERE name = ?", name as string);
        }
      }
      this.#query("UPDATE seeding SET digest = ?", digest);
      return seeds.flatMap((seed) => this.#takeSeed(seed));
    });
  }

  #takeSeed(seed: WholePackage): string[] {
    const name = seed.package;
    const json = JSON.stringify(seed);
    const row = this.#query("SELECT data, seed FROM packages WHERE name = ?", name)[0];
    if (row?.seed === json) return [];
    if (row?.seed === null) return [`${name} was created by a service, so the site file's ${name} is not used.`];
    const { merged, conflicts } = row
      ? mergeEdit(parse(row.seed), seed, this.withComponents(parse(row.data)))
      : { merged: seed, conflicts: [] };
    this.saveWhole(merged);
    this.#query("UPDATE packages SET seed = ? WHERE name = ?", json, name);
    return conflicts.map(
      (part) => `${name}: a service has changed ${part}, so the site file's edit of it is not used.`,
    );
  }

  close(): void {
    this.#database.close();
  }

  #data<T>(sql: string, ...values: string[]): T[] {
    return this.#query(sql, ...values).map((row) => JSON.parse(row.data as string) as T);
  }

  #write(sql: string, ...values: string[]): void {
    this.transaction(() => this.#query(sql, ...values));
  }
}

/** Only * and ? are special in our patterns. */
function toGlob(pattern: string): string {
  return pattern.replaceAll("[", "[[]");
}

function parse(json: unknown): Package {
  return JSON.parse(json as string) as Package;
}

export function digestOf(seeds: readonly Package[]): string {
  return seeds.length === 0 ? "" : createHash("sha256").update(JSON.stringify(seeds)).digest("hex");
}

export function logSeedWarnings(warnings: readonly string[], log: Log): void {
  for (const warning of warnings) log.warn({ warning }, "A stored package differs from the site file");
}

export const packageStore: ResourceOpener<PackageStore> = ({ stateDir, log }, site) => {
  const store = new PackageStore(stateDir);
  try {
    if (store.seeded() !== site.synced?.packages) logSeedWarnings(store.seed(site.sections.packages), log);
    return store;
  } catch (error) {
    store.close();
    throw error;
  }
};
