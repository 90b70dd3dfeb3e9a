import type { AreaData, BlockData } from "../../../areas/layout.ts";
import { countChars } from "../../../common/text.ts";
import type { Start } from "../../../exit/runtime/wire.ts";
import type { Value } from "../value.ts";
import type { AreaNames } from "./stems.ts";

/** The common variables that are inputs to an exec. */
export const commonNames = ["function", "externalName", "callOrigin", "userid", "zmfSubs", "db2Subs", "evSrvActive"];

function padded(text: string, length: number): string {
  return text.padEnd(length + text.length - countChars(text));
}

/** Puts back the empty fields and chains, which the host does not send. */
export function withEmpty({ fields, chains }: AreaNames, given: AreaData): AreaData {
  const data: AreaData = { ...given };
  for (const { name } of fields) data[name] = given[name] ?? "";
  for (const { name } of chains) data[name] = given[name] ?? [];
  return data;
}

/** The variables that are set when an exec starts, by derived name. */
export function variablesIn(names: AreaNames, { facts, data }: Start, externalName: string): [string, Value][] {
  const variables: [string, Value][] = [
    ["FUNCTION", facts.point],
    ["EXTERNALNAME", padded(externalName, 8)],
    ["CALLORIGIN", facts.origin],
    ["USERID", padded(facts.userid, 8)],
    ["ZMFSUBS", facts.subsys],
    ["DB2SUBS", padded(facts.db2Subsys, 4)],
    ["PROCEED", "YES"],
    ["SHORTMSG", ""],
    ["LONGMSG", ""],
    ["CURSORFIELD", ""],
    ["DATACHANGED", "NO"],
    ["DATALOCKED", "NO"],
  ];
  for (const { name, length, spellings } of names.fields) {
    const value = padded(data[name] as string, length);
    for (const spelling of spellings) variables.push([spelling.toUpperCase(), value]);
  }
  for (const { name: chain, stems, fields } of names.chains) {
    const blocks = data[chain] as BlockData[];
    for (const stem of stems) variables.push([`${stem.toUpperCase()}.0`, blocks.length]);
    blocks.forEach((block, index) => {
      for (const { name, length, spellings } of fields) {
        const value = padded(block[name] ?? "", length);
        for (const stem of spellings) variables.push([`${stem.toUpperCase()}.${index + 1}`, value]);
      }
    });
  }
  return variables;
}
