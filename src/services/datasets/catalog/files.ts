import { readdirSync, statSync, type Stats } from "node:fs";
import { join, parse } from "node:path";
import type { CodePage } from "../../../common/code-pages.ts";
import { readText } from "../../../common/decode.ts";
import { DiagnosticError } from "../../../common/diagnostics.ts";
import { HllxError, messageOf } from "../../../common/errors.ts";
import { labelOf } from "../../../common/read-file.ts";
import { widthOf, type Attributes } from "./attributes.ts";
import { checkMemberName, inCapitals } from "./names.ts";
import { fitRecords, toRecords } from "./records.ts";

const maxFileBytes = 64_000_000;
const problemsShown = 20;
/** What file managers and editors leave behind. */
const ignoredFiles = /^\.|~$|^(?:thumbs\.db|desktop\.ini)$/i;

/** Gives the name of a path for messages. */
type NameOf = (path: string) => string;

/** Undefined if the path cannot be examined; reading it then reports the cause. */
export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** The paths of a folder's files, and of its other entries. Ignored files are in neither list. */
export function listFolder(folder: string, nameOf: NameOf = labelOf): { files: string[]; others: string[] } {
  let names: string[];
  try {
    names = readdirSync(folder);
  } catch (cause) {
    const problem = messageOf(cause).replace(folder, () => nameOf(folder));
    throw new HllxError("BAD_INPUT", `${nameOf(folder)}: ${problem}.`, { cause });
  }
  const paths = names
    .filter((name) => !ignoredFiles.test(name))
    .sort()
    .map((name) => join(folder, name));
  const { files = [], others = [] } = Object.groupBy(paths, (path) =>
    statOf(path)?.isFile() === false ? "others" : "files",
  );
  return { files, others };
}

export function readRecords(path: string, attributes: Attributes, codePage: CodePage, label = labelOf(path)): string[] {
  const recordLength = attributes.recordFormat.startsWith("F") ? widthOf(attributes) : undefined;
  const text = readText(path, { label, maxBytes: maxFileBytes, codePage, recordLength });
  return fitRecords(toRecords(text), attributes, label);
}

/** Reads files as members, each named after its file without the extension. Names every file that is wrong. */
export function readMembers(
  paths: readonly string[],
  attributes: Attributes,
  codePage: CodePage,
  nameOf: NameOf = labelOf,
): Map<string, string[]> {
  const members = new Map<string, string[]>();
  const sources = new Map<string, string>();
  const problems: string[] = [];
  for (const path of paths) {
    const member = inCapitals(parse(path).name);
    let prefix = `${nameOf(path)}: `;
    try {
      const duplicate = sources.get(checkMemberName(member));
      if (duplicate) throw new HllxError("BAD_INPUT", `${duplicate} would be the member ${member} too.`);
      sources.set(member, nameOf(path));
      prefix = "";
      members.set(member, readRecords(path, attributes, codePage, nameOf(path)));
    } catch (error) {
      if (!(error instanceof HllxError)) throw error;
      problems.push(prefix + error.message);
    }
  }
  if (problems.length === 0) return members;
  const more = problems.length > problemsShown ? [`And ${problems.length - problemsShown} more.`] : [];
  throw new DiagnosticError(
    "BAD_INPUT",
    [...problems.slice(0, problemsShown), ...more].map((text) => ({ text })),
  );
}
