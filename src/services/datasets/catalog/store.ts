import type { DatabaseSync, SQLInputValue } from "node:sqlite";
import { openDatabase, queriesOf, transaction, type Query } from "../../../common/database.ts";
import type { Attributes } from "./attributes.ts";
import { sortKey } from "./names.ts";
import { hashToken, toRecords, toText } from "./records.ts";
import { usageOf, type Usage } from "./space.ts";
import type { Content } from "./statistics.ts";

export const migrations = [
  `-- The totals are kept by triggers, so that asking for them costs the same at any size.
   CREATE TABLE data_sets (
     name TEXT PRIMARY KEY, attributes TEXT NOT NULL, reference_date TEXT,
     appl_name TEXT AS (attributes ->> '$.baseline.applName'), lib_type TEXT AS (attributes ->> '$.baseline.libType'),
     delta_lib TEXT AS (attributes ->> '$.baseline.deltaLib'),
     members INTEGER NOT NULL DEFAULT 0, cells INTEGER NOT NULL DEFAULT 0,
     pages INTEGER NOT NULL DEFAULT 0, directory INTEGER NOT NULL DEFAULT 0
   ) STRICT;
   CREATE INDEX baselines ON data_sets (appl_name, lib_type);
   -- A sequential data set's records are its member ''.
   CREATE TABLE members (
     data_set TEXT NOT NULL REFERENCES data_sets ON DELETE CASCADE, sort_key TEXT NOT NULL, name TEXT NOT NULL,
     size INTEGER NOT NULL, token TEXT NOT NULL, entry TEXT NOT NULL,
     cells INTEGER NOT NULL, pages INTEGER NOT NULL, directory INTEGER NOT NULL, content TEXT NOT NULL,
     PRIMARY KEY (data_set, sort_key)
   ) STRICT;
   -- A list reads this alone, in order, and not a page of content for each member.
   CREATE INDEX directories ON members (data_set, sort_key, name, size, token, entry);
   CREATE TRIGGER member_added AFTER INSERT ON members BEGIN
     UPDATE data_sets SET members = members + 1, cells = cells + new.cells, pages = pages + new.pages,
       directory = directory + new.directory WHERE name = new.data_set;
   END;
   CREATE TRIGGER member_removed AFTER DELETE ON members BEGIN
     UPDATE data_sets SET members = members - 1, cells = cells - old.cells, pages = pages - old.pages,
       directory = directory - old.directory WHERE name = old.data_set;
   END;
   -- What the site file last said of each member, and of each allocation (part '*').
   CREATE TABLE declarations (
     data_set TEXT NOT NULL, part TEXT NOT NULL, digest TEXT NOT NULL,
     state TEXT NOT NULL CHECK (state IN ('follows', 'changed', 'conflict')),
     PRIMARY KEY (data_set, part)
   ) STRICT, WITHOUT ROWID;
   CREATE INDEX conflicts ON declarations (data_set) WHERE state = 'conflict';
   CREATE TABLE site (fingerprint TEXT NOT NULL) STRICT;
   INSERT INTO site VALUES ('');`,
];

export interface StoredDataSet {
  name: string;
  attributes: Attributes;
  referenceDate: string | undefined;
  members: number;
  usage: Usage;
}

/** A member as its directory shows it. */
export interface Entry extends Omit<Content, "records"> {
  name: string;
  /** The number of records. */
  size: number;
  hashToken: string;
}

type DataSetRow = Usage & { name: string; attributes: string; reference_date: string | null; members: number };

/** The catalogue's tables, with none of its rules. */
export class Store {
  readonly #database: DatabaseSync;
  readonly query: Query;

  constructor(path: string) {
    this.#database = openDatabase(path, migrations);
    this.query = queriesOf(this.#database);
  }

  write<T>(work: () => T): T {
    return transaction(this.#database, work);
  }

  /** Lets several reads see one moment, whatever other processes write. */
  snapshot<T>(work: () => T): T {
    if (this.#database.isTransaction) return work();
    this.#database.exec("BEGIN");
    try {
      return work();
    } finally {
      this.#database.exec("COMMIT");
    }
  }

  dataSets(condition: string, ...values: SQLInputValue[]): StoredDataSet[] {
    return this.query<DataSetRow>(`SELECT * FROM data_sets WHERE ${condition} ORDER BY name`, ...values).map((row) => ({
      name: row.name,
      attributes: JSON.parse(row.attributes) as Attributes,
      referenceDate: row.reference_date ?? undefined,
      members: row.members,
      usage: { cells: row.cells, pages: row.pages, directory: row.directory },
    }));
  }

  dataSet(name: string): StoredDataSet | undefined {
    return this.dataSets("name = ?", name)[0];
  }

  putDataSet(name: string, attributes: Attributes): void {
    const sql =
      "INSERT INTO data_sets (name, attributes) VALUES (?, ?) ON CONFLICT DO UPDATE SET attributes = excluded.attributes";
    this.query(sql, name, JSON.stringify(attributes));
  }

  removeDataSet(name: string): void {
    this.query("DELETE FROM data_sets WHERE name = ?", name);
  }

  /** The members whose names start with `prefix`, or with `exact` are it. */
  entries(name: string, prefix = "", exact = false): Entry[] {
    const sql =
      "SELECT name, size, token, entry FROM members WHERE data_set = ? AND sort_key BETWEEN ? AND ? ORDER BY sort_key";
    const from = sortKey(prefix);
    return this.query<{ name: string; size: number; token: string; entry: string }>(
      sql,
      name,
      from,
      exact ? from : `${from}~`,
    ).map((row) => ({ name: row.name, size: row.size, hashToken: row.token, ...(JSON.parse(row.entry) as object) }));
  }

  member(name: string, member: string): Content | undefined {
    const sql = "SELECT entry, content FROM members WHERE data_set = ? AND sort_key = ?";
    const [row] = this.query<{ entry: string; content: string }>(sql, name, sortKey(member));
    return row && { records: toRecords(row.content), ...(JSON.parse(row.entry) as object) };
  }

  putMember(name: string, attributes: Attributes, member: string, { records, statistics, load }: Content): void {
    const { cells, pages, directory } = usageOf(records, attributes, (statistics ?? load) !== undefined);
    const entry = [member, records.length, hashToken(records), JSON.stringify({ statistics, load })];
    this.removeMember(name, member);
    const sql = "INSERT INTO members VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)";
    this.query(sql, name, sortKey(member), ...entry, cells, pages, directory, toText(records));
  }

  removeMember(name: string, member: string): void {
    this.query("DELETE FROM members WHERE data_set = ? AND sort_key = ?", name, sortKey(member));
  }

  close(): void {
    this.#database.close();
  }
}
