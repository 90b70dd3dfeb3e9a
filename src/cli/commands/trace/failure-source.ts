import { realpathSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { readText } from "../../../common/decode.ts";
import { firstChars } from "../../../common/text.ts";
import { loadConfig, type Config } from "../../../config/load.ts";
import { bundleExit } from "../../../languages/index.ts";
import type { Bundle } from "../../../languages/language.ts";
import type { StoredCall } from "../../../trace/stored.ts";
import type { Source } from "../../../trace/view/viewed-call.ts";

const linesAround = 4;
const maxLineChars = 300;
const maxFileBytes = 5_000_000;

/**
 * Gives a function that finds the source lines around a call's failure. It builds each module once, and runs none.
 * A record may come from anybody, so a file is read only if it is part of a module that still has the recorded hash.
 */
export function openSources(dir: string): (call: StoredCall) => Promise<Source | undefined> {
  const bundles = new Map<string, Promise<Bundle>>();
  let loaded: Config | undefined;

  return async ({ module, moduleHash, startedAt, result }) => {
    const [, file, digits] = /^([^\n]{1,500}?):(\d{1,7}): /.exec(result.failure?.message ?? "") ?? [];
    if (file === undefined || module === "") return undefined;
    const line = Number(digits);
    const without = (reason: string): Source => {
      return { file, line, firstLine: line, lines: [], note: `${module} ${reason}, so its lines are not shown.` };
    };
    try {
      const config = (loaded ??= loadConfig(dir, { optional: true }));
      const building = bundles.get(module) ?? bundleExit(resolve(config.dir, module), config);
      bundles.set(module, building);
      const bundle = await building;
      if (bundle.hash !== moduleHash) return without("or one of its imports has changed since this call");
      const path = realpathSync(resolve(bundle.dir, file));
      if (!bundle.files.some((each) => realpathSync(each) === path)) return undefined;

      const firstLine = Math.max(1, line - linesAround);
      const lines = readText(path, { maxBytes: maxFileBytes, codePage: config.codePage })
        .trimEnd()
        .split(/\r\n?|\n/)
        .slice(firstLine - 1, line + linesAround)
        .map((text) => firstChars(text.replaceAll("\t", "  "), maxLineChars));
      // A new comment or blank line moves the lines, but leaves the hash as it was.
      const wasSaved = statSync(path).mtimeMs > Date.parse(startedAt);
      const note = "This file was saved after the call. Its code is the same, but the lines may have moved.";
      return { file, line, firstLine, lines, note: wasSaved ? note : undefined };
    } catch {
      return without("cannot be built in this project now");
    }
  };
}
