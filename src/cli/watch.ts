import { existsSync, watch, type FSWatcher } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { HllxError } from "../common/errors.ts";
import { languageByFileName } from "../languages/index.ts";
import { printError } from "./terminal.ts";

/** One save is often several writes. */
const settleMs = 60;

/** Does the work now and after each save of a file that it has named, until the process is ended. */
export async function watchAndRun(work: (dependOn: (files: string[]) => void) => Promise<void>): Promise<never> {
  const files = new Set<string>();
  // Folders, because many editors save by putting a new file in the old one's place.
  const folders = new Map<string, FSWatcher>();
  let saved = Promise.withResolvers<undefined>();
  let failed = false;

  function dependOn(named: string[]): void {
    for (const file of named) {
      files.add(file);
      const folder = dirname(file);
      if (folders.has(folder) || !existsSync(folder)) continue;
      const watcher = watch(folder, (_event, name) => {
        // A module that does not bundle cannot say what it imports.
        if (!name || files.has(join(folder, name)) || (failed && languageByFileName(name))) saved.resolve(undefined);
      });
      folders.set(
        folder,
        watcher.on("error", () => folders.delete(folder)),
      );
    }
  }

  try {
    for (let first = true; ; first = false) {
      try {
        await work(dependOn);
        failed = false;
      } catch (error) {
        // No save will mend a wrong argument.
        if (!(error instanceof HllxError) || (first && error.code === "BAD_INPUT")) throw error;
        printError(error.message);
        failed = true;
      }
      printError("Waiting for a save. Ctrl+C ends this.\n");
      await saved.promise;
      await sleep(settleMs);
      saved = Promise.withResolvers();
    }
  } finally {
    for (const watcher of folders.values()) watcher.close();
  }
}
