import { excerpt } from "../../../common/text.ts";
import { dataSetPattern, memberPattern } from "../../../exit/datasets.ts";
import { CatalogError } from "./errors.ts";

/** Only ASCII is folded: ß must not become SS. */
export function inCapitals(name: string): string {
  return name.replace(/[a-z]/g, (letter) => letter.toUpperCase());
}

export function checkDataSetName(name: string): string {
  if (dataSetPattern.test(name)) return name;
  const rule = "up to 44 characters, in parts of 1 to 8 capitals, digits, @, #, $ or - with dots between them";
  throw new CatalogError(
    "badName",
    `"${excerpt(name)}" is not a data set name, which has ${rule}. No part starts with a digit or -.`,
  );
}

export function checkMemberName(name: string): string {
  if (memberPattern.test(name)) return name;
  const rule = "1 to 8 capitals, digits, @, # or $, and does not start with a digit";
  throw new CatalogError("badName", `"${excerpt(name)}" is not a member name, which has ${rule}.`);
}

/** Reads `LIBRARY` or `LIBRARY(MEMBER)` as people type it: in any case, and perhaps in TSO's quotes. */
export function parseName(typed: string): { name: string; member: string | undefined } {
  const bare = typed
    .trim()
    .replace(/^'(.*)'$/, "$1")
    .toUpperCase();
  const [, name = bare, member] = /^([^(]*)\((.*)\)$/.exec(bare) ?? [];
  return { name: checkDataSetName(name), member: member === undefined ? undefined : checkMemberName(member) };
}

export function fullName(name: string, member: string | undefined): string {
  return member ? `${name}(${member})` : name;
}

/** Text that sorts as the name does in EBCDIC, the order of a directory: $, #, @, letters, digits. */
export function sortKey(member: string): string {
  return member.replace(/[$\d]/g, (char) => (char === "$" ? "!" : String.fromCharCode(97 + Number(char))));
}
