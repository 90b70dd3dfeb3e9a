// Which files are REXX, and where an external routine is found.
import { readdirSync, statSync } from "node:fs";
import { basename, extname, join } from "node:path";
import type { CodePage } from "../../../common/code-pages.ts";
import { readText } from "../../../common/decode.ts";

const maxExecBytes = 2_000_000;
const rexxExtension = /^(?:\.(?:rexx?|rx|exec|txt|.*\(.+\)))?$/i;
const scriptExtension = /^\.(?:[cm]?[jt]sx?|json)$/i;

/** A member that was sent in binary has no line ends, and exec libraries mostly have records of 80. */
export function readExec(path: string, label: string, codePage?: CodePage): string {
  return readText(path, { label, maxBytes: maxExecBytes, codePage, recordLength: 80, code: "BAD_EXIT" });
}

/** By its extension, or by having none; failing that, as TSO/E tells: by REXX in a comment on the first line. */
export function isRexx(path: string, codePage?: CodePage): boolean {
  if (scriptExtension.test(extname(path))) return false;
  if (rexxExtension.test(extname(path))) return true;
  try {
    return /^\s*(?:\d{8})? *\/\*.*REXX/i.test(readExec(path, path, codePage));
  } catch {
    return false;
  }
}

/** HXRPCRE for `hxrpcre`, `HXRPCRE.rexx` and `CMN.EXEC(HXRPCRE)`. */
export function memberName(path: string): string {
  return (/\(([^()]+)\)/.exec(basename(path))?.[1] ?? basename(path, extname(path))).toUpperCase();
}

function filesIn(folder: string): string[] {
  try {
    const names = readdirSync(folder).filter((name) => !name.startsWith("."));
    return names.sort().map((name) => join(folder, name));
  } catch {
    // Reading hllx.yaml has warned of it.
    return [];
  }
}

/** The path of each exec in these folders, by member name. As in a concatenation, the first of a name counts. */
export function membersOf(folders: readonly string[], codePage?: CodePage): Map<string, string> {
  const members = new Map<string, string>();
  for (const path of folders.flatMap(filesIn)) {
    const name = memberName(path);
    if (members.has(name) || !statSync(path, { throwIfNoEntry: false })?.isFile()) continue;
    if (isRexx(path, codePage)) members.set(name, path);
  }
  return members;
}
