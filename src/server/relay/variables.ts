// Converts between an area's data and the REXX variables of a relay.
import type { AreaData, BlockData, Layout } from "../../areas/layout.ts";
import { callLimits } from "../../areas/limits.ts";
import { userFieldsOf } from "../../areas/user-fields.ts";
import { HllxError } from "../../common/errors.ts";
import { excerpt, grouped } from "../../common/text.ts";
import { rexxNames, type AreaNames, type ChainNames } from "../../languages/rexx/exit/stems.ts";
import type { Variables } from "./wire.ts";

const namesOf = (layout: Layout): AreaNames =>
  rexxNames({ ...layout, fields: { ...layout.fields, ...userFieldsOf(layout) } });

/** Of the names for one value, those that the mainframe has. */
function sentOf(sent: Variables, spellings: string[], tail: string): string[] {
  return spellings.filter((spelling) => sent.has(spelling.toUpperCase() + tail));
}

function valueOf(sent: Variables, spellings: string[], tail: string): string {
  const [name = ""] = sentOf(sent, spellings, tail);
  return sent.get(name.toUpperCase() + tail) ?? "";
}

function countOf(sent: Variables, { name, stems }: ChainNames): number {
  const count = valueOf(sent, stems, ".0").trim();
  if (/^\d*$/.test(count) && Number(count) <= callLimits.chainBlocks) return Number(count);
  const limit = grouped(callLimits.chainBlocks);
  throw new HllxError("BAD_INPUT", `${name}.0 should be a count from 0 to ${limit}, not "${excerpt(count)}".`);
}

/** A variable that the layout lacks is ignored, so an installed relay outlives a field's removal. */
export function dataOf(layout: Layout, sent: Variables): AreaData {
  const { fields, chains } = namesOf(layout);
  const data: AreaData = {};
  for (const { name, spellings } of fields) data[name] = valueOf(sent, spellings, "");
  for (const chain of chains) {
    data[chain.name] = Array.from({ length: countOf(sent, chain) }, (_, index) =>
      Object.fromEntries(chain.fields.map(({ name, spellings }) => [name, valueOf(sent, spellings, `.${index + 1}`)])),
    );
  }
  return data;
}

/** The variables to set, under the names that the mainframe used. What did not change is left alone. */
export function changedVariables(layout: Layout, sent: Variables, before: AreaData, after: AreaData): Variables {
  const { fields, chains } = namesOf(layout);
  const changed: Variables = new Map();
  function set(spellings: string[], tail: string, value: string): void {
    const used = sentOf(sent, spellings, tail && ".0");
    for (const name of used.length > 0 ? used : spellings.slice(0, 1)) changed.set(name + tail, value);
  }

  for (const { name, spellings } of fields) {
    const value = (after[name] ?? "") as string;
    if (value !== (before[name] ?? "")) set(spellings, "", value);
  }
  for (const chain of chains) {
    const [old, blocks] = [before[chain.name], after[chain.name]] as [BlockData[], BlockData[]];
    if (blocks.length !== old.length) set(chain.stems, ".0", String(blocks.length));
    blocks.forEach((block, index) => {
      for (const { name, spellings } of chain.fields) {
        if (block[name] !== old[index]?.[name]) set(spellings, `.${index + 1}`, block[name] ?? "");
      }
    });
  }
  return changed;
}
