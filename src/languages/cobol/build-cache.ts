// Removes old builds. Other processes share the folder, so each marks the builds that it may still run.
import { readdirSync, rmSync, statSync, utimesSync } from "node:fs";
import { join } from "node:path";

const hourMs = 3_600_000;
const keptForMs = 7 * 24 * hourMs;

const used = new Set<string>();
let timer: NodeJS.Timeout | undefined;

function touch(folder: string): void {
  try {
    utimesSync(folder, new Date(), new Date());
  } catch {
    // It was deleted, or the cache is read-only.
    used.delete(folder);
  }
}

/** Keeps a build until a week after this process has ended. */
export function keepBuild(folder: string): void {
  used.add(folder);
  touch(folder);
  timer ??= setInterval(() => used.forEach(touch), hourMs).unref();
}

/** Also removes the drafts that a killed process has left. */
export function removeUnusedBuilds(cache: string): void {
  for (const name of readdirSync(cache)) {
    const folder = join(cache, name);
    try {
      if (Date.now() - statSync(folder).mtimeMs > keptForMs) rmSync(folder, { recursive: true });
    } catch {
      // Another process has removed it.
    }
  }
}
