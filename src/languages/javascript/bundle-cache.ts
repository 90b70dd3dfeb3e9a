// Bundles kept on disk between runs. An entry that is stale, damaged or of another version is simply made again.
import { hash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { Plugin } from "esbuild";
import { isFromSource, ownModule } from "../../common/own-files.ts";
import { BundleInputs, stillHold, type Fact } from "./bundle-inputs.ts";

const format = 1;
const maxEntryBytes = 50_000_000;

interface Entry<T> {
  facts: Fact[];
  value: T;
}

let ownStamp: string | undefined;

/** Changes with hllx's code and with esbuild. */
function stampOwnCode(): string {
  const index = ownModule("index");
  const folder = dirname(index);
  // A checkout changes a file at a time. An installed hllx is replaced whole, so one file speaks for all.
  const names = isFromSource ? readdirSync(folder, { recursive: true, encoding: "utf8" }) : [];
  const files = names.filter((name) => name.endsWith(".ts")).map((name) => join(folder, name));
  const stamps = [index, ...files, createRequire(index).resolve("esbuild")].map((path) => {
    const stats = statSync(path, { throwIfNoEntry: false });
    return [path, stats?.size, stats?.mtimeMs, stats?.ctimeMs];
  });
  return hash("sha256", JSON.stringify(stamps));
}

/** An entry's first line. It ties the text to its key, and shows any damage. */
function seal(key: string, text: string): string {
  return `hllx bundle ${format} ${hash("sha256", key + text)}`;
}

/**
 * What `make` gave last time, if nothing that it read has changed. `make` puts the plugins first in its build, and
 * `key` holds all else that its result depends on. Without a folder, nothing is kept.
 */
export function cached<T>(
  folder: string | undefined,
  key: unknown[],
  make: (plugins: Plugin[]) => Promise<T>,
): Promise<T> {
  if (folder === undefined) return make([]);
  const inputs = new BundleInputs();
  return keep(
    folder,
    JSON.stringify(key),
    () => make([inputs.plugin]),
    () => inputs.facts(),
  );
}

/** The same, for what is made from hllx's own modules alone. */
export function cachedOwn<T>(folder: string | undefined, name: string, make: () => Promise<T>): Promise<T> {
  return folder === undefined ? make() : keep(folder, name, make, () => []);
}

async function keep<T>(
  folder: string,
  key: string,
  make: () => Promise<T>,
  factsOf: () => Fact[] | undefined,
): Promise<T> {
  const path = join(folder, hash("sha256", key).slice(0, 32));
  const fullKey = (ownStamp ??= stampOwnCode()) + key;
  const entry = read<T>(path, fullKey);
  if (entry && stillHold(entry.facts)) return entry.value;

  const value = await make();
  const facts = factsOf();
  if (facts) write(path, fullKey, { facts, value });
  return value;
}

function read<T>(path: string, key: string): Entry<T> | undefined {
  try {
    const stats = statSync(path);
    if (!stats.isFile() || stats.size > maxEntryBytes) return undefined;
    const [first, text = ""] = readFileSync(path, "utf8").split("\n");
    return first === seal(key, text) ? (JSON.parse(text) as Entry<T>) : undefined;
  } catch {
    return undefined;
  }
}

function write(path: string, key: string, entry: Entry<unknown>): void {
  const text = JSON.stringify(entry);
  const draft = `${path}.${process.pid}`;
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    try {
      writeFileSync(draft, `${seal(key, text)}\n${text}`, { flag: "wx", mode: 0o600 });
      renameSync(draft, path);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch {
    // A read-only project or a full disk costs only the time to bundle again.
  }
}
