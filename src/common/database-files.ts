// The files of state databases: how one is created, and how we notice that one was deleted, replaced or emptied.
import { randomUUID } from "node:crypto";
import { chmodSync, existsSync, linkSync, mkdirSync, renameSync, rmSync, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import { DatabaseSync } from "node:sqlite";

const sqliteCorrupt = 11;
const sqliteNotADatabase = 26;

/** The primary result code, if the error is SQLite's. */
export function resultCodeOf(error: unknown): number | undefined {
  const { errcode } = Object(error) as { errcode?: number };
  return errcode === undefined ? undefined : errcode & 0xff;
}

export function isDamage(error: unknown): boolean {
  const code = resultCodeOf(error);
  return code === sqliteCorrupt || code === sqliteNotADatabase;
}

/** Tells a file from another of the same name, for as long as the first is open. Undefined if there is none. */
export function identityOf(path: string): bigint | undefined {
  return statSync(path, { bigint: true, throwIfNoEntry: false })?.ino;
}

/** SQLite would take such a file for a new database, and delete its `-wal` file. It reads one byte as none. */
function refuseEmpty(path: string): void {
  if ((statSync(path, { throwIfNoEntry: false })?.size ?? Infinity) > 1) return;
  throw new Error("the file is empty, so its data is lost. Restore it from a backup, or delete it to start again");
}

/** Throws unless `path` still names the file that had this identity. */
function requireSame(path: string, identity: bigint | undefined, label: string): void {
  const now = identityOf(path);
  if (now === identity) return;
  const change = now === undefined ? "deleted" : "replaced";
  throw new Error(`${label} was ${change} while in use. Stop hllx, restore the state folder, and start it again`);
}

/** Returns a check that throws once writes to this open database would no longer reach the files at its path. */
export function checkOfOpenFile(path: string): () => void {
  const wal = `${path}-wal`;
  const [identity, walIdentity] = [identityOf(path), identityOf(wal)];
  return () => {
    requireSame(path, identity, "the file");
    requireSame(wal, walIdentity, "its -wal file");
    refuseEmpty(path);
  };
}

/** Makes sure that there is a file for SQLite to open, and refuses one that shows signs of lost data. */
export function prepareFile(path: string, replaceable: boolean): void {
  for (const watch of watchesOf(path)) watch.checkUnchanged();
  // In this order, so that a database that another process is creating does not look like a lone -wal file.
  const hasWal = existsSync(`${path}-wal`);
  if (existsSync(path)) return refuseEmpty(path);
  if (hasWal) {
    const wal = `${basename(path)}-wal`;
    if (!replaceable) throw new Error(`the file is missing, but ${wal} is there. Restore the file, or delete ${wal}`);
    for (const suffix of ["-wal", "-shm"]) rmSync(path + suffix, { force: true });
  }
  create(path);
}

/** The file gets its name only when it has a header, so neither a crash nor a second creator can leave it empty. */
function create(path: string): void {
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  const draft = `${path}.${randomUUID()}.tmp`;
  try {
    const database = new DatabaseSync(draft);
    try {
      chmodSync(draft, 0o600);
      database.exec("PRAGMA fullfsync = ON; PRAGMA journal_mode = MEMORY; PRAGMA journal_mode = WAL");
    } finally {
      database.close();
    }
    try {
      linkSync(draft, path);
    } catch {
      // Either another process was first, or this file system has no hard links.
      if (!existsSync(path)) renameSync(draft, path);
    }
  } finally {
    rmSync(draft, { force: true });
  }
}

const watches = new Set<FileWatch>();

export const watchesOf = (path: string): FileWatch[] => [...watches].filter((watch) => watch.path === path);

/** Remembers which file a database is, even while no store has it open. Until `close`, no other is opened in its place. */
export class FileWatch {
  readonly path: string;
  /** The checks of this process's open connections. */
  readonly connections = new Map<DatabaseSync, () => void>();
  /** What a store met when it used a damaged page of the file. */
  damage: unknown;
  #known: { identity: bigint | undefined; handle: DatabaseSync } | undefined;

  constructor(path: string) {
    this.path = path;
    watches.add(this);
    this.remember();
  }

  remember(): void {
    if (this.#known || !existsSync(this.path)) return;
    try {
      // An open file keeps its identity. SQLite opens it, because closing it through node:fs would drop SQLite's locks.
      this.#known = { handle: new DatabaseSync(this.path, { readOnly: true }), identity: identityOf(this.path) };
    } catch {
      // The store that needs this file reports why it does not open.
    }
  }

  /** For a file that never opened, which the operator may replace without a restart. */
  forget(): void {
    this.#known?.handle.close();
    this.#known = undefined;
    this.damage = undefined;
  }

  checkUnchanged(): void {
    if (this.#known) requireSame(this.path, this.#known.identity, "the file");
    for (const [database, check] of this.connections) {
      if (database.isOpen) check();
      else this.connections.delete(database);
    }
  }

  /** Throws if the database is lost. */
  check(): void {
    this.checkUnchanged();
    refuseEmpty(this.path);
    this.remember();
  }

  /** SQLite's error, if the header or schema is damaged or a store has met damage. Reading every page would be too slow. */
  findDamage(): unknown {
    if (this.damage || !this.#known) return this.damage;
    let database: DatabaseSync | undefined;
    try {
      // Not read-only, because such a connection would leave a -wal file behind.
      database = new DatabaseSync(this.path);
      database.exec("SELECT 1 FROM sqlite_schema LIMIT 1");
    } catch (error) {
      if (!isDamage(error)) return undefined;
      if (this.connections.size === 0) this.forget();
      return error;
    } finally {
      database?.close();
    }
    return undefined;
  }

  close(): void {
    this.forget();
    watches.delete(this);
  }
}

/** Watches belong to one thread, so ask this before another thread opens the folder's databases. */
export function hasLostDatabase(stateDir: string): boolean {
  try {
    for (const watch of watches) if (dirname(watch.path) === stateDir) watch.check();
    return false;
  } catch {
    return true;
  }
}
