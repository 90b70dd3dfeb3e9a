// Which files are REXX, and where an external routine is found.
import { readdirSync, statSync } from "node:fs";
import { basename, extname, join } from "node:path";
import type { CodePage } from "../../../common/code-pages.ts";
import { checkedText, decodeText, findDamage } from "../../../common/decode.ts";
import { readBytes } from "../../../common/read-file.ts";
import { scriptFile } from "../../javascript/bundle-imports.ts";
import { withoutStrayBytes } from "./stray-bytes.ts";

const maxExecBytes = 2_000_000;
const rexxExtension = /^(?:\.(?:rexx?|rx|exec|txt|.*\(.+\)))?$/i;

export interface ExecOptions {
  codePage: CodePage;
  /** The folders that are searched for external routines. */
  library: readonly string[];
}

/** A member that was transferred in binary has no line ends, so it is split into the usual 80-byte records. */
export function readExec(path: string, label: string, codePage?: CodePage): string {
  const options = { label, maxBytes: maxExecBytes, codePage, recordLength: 80, code: "BAD_EXIT" } as const;
  const bytes = readBytes(path, options);
  const text = decodeText(bytes, options);
  return findDamage(bytes, text) ? checkedText(withoutStrayBytes(bytes, codePage), path, options) : text;
}

/** True for a REXX extension or none. Otherwise, as in TSO/E, the first line must have a comment with the word REXX. */
export function isRexx(path: string, codePage?: CodePage): boolean {
  if (scriptFile.test(path)) return false;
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
    // loadConfig has already warned about a missing folder.
    return [];
  }
}

/** The path of each exec in these folders, by member name. If a name occurs twice, the first folder wins. */
export function membersOf(folders: readonly string[], codePage?: CodePage): Map<string, string> {
  const members = new Map<string, string>();
  for (const path of folders.flatMap(filesIn)) {
    const name = memberName(path);
    if (members.has(name) || !statSync(path, { throwIfNoEntry: false })?.isFile()) continue;
    if (isRexx(path, codePage)) members.set(name, path);
  }
  return members;
}
