// Gives each item of a copybook its place in its record.
import { grouped } from "../../common/text.ts";
import { notNumeric, representationOf, type Representation } from "./elementary.ts";
import { entryOf, type Entry } from "./entries.ts";
import { copybookLimits } from "./limits.ts";
import { copybookError, sentencesOf } from "./words.ts";

export interface Item extends Representation {
  /** In upper case. FILLER if it has none. */
  readonly name: string;
  readonly level: number;
  readonly line: number;
  /** From the start of its record, of its first occurrence. */
  readonly offset: number;
  /** The greatest number, if it varies. */
  readonly occurs?: number;
  readonly redefines?: string;
  /** The comment line just above it. */
  readonly comment?: string;
  readonly children: readonly Item[];
}

export interface CopybookOptions {
  /** The copybook's name in messages. */
  file: string;
  /** 8, the default, places items as GnuCOBOL does here. 4 places them as Enterprise COBOL does on z/OS. */
  pointerBytes?: 4 | 8;
}

function recordsOf(text: string, file: string): Entry[] {
  const records: Entry[] = [];
  let path: Entry[] = [];
  for (const sentence of sentencesOf(text, file)) {
    const entry = entryOf(sentence, file);
    if (!entry) continue;
    if (entry.level === 1 || entry.level === 77) {
      if (records.push(entry) > copybookLimits.records) {
        throw copybookError(file, entry.line, `more than the limit of ${copybookLimits.records} records.`);
      }
      path = [entry];
      continue;
    }
    if (records.length === 0) {
      // The program that copies such a member writes the 01 itself.
      path = [{ level: 1, name: "FILLER", line: entry.line, children: [] }];
      records.push(...path);
    }
    path = path.filter(({ level }) => level < entry.level);
    const parent = path.at(-1);
    if (!parent || parent.picture) {
      const above = parent ? `${parent.name}, which has a picture` : "a level 77 item";
      throw copybookError(file, entry.line, `${entry.name} cannot be under ${above}. Check its level number.`);
    }
    parent.children.push(entry);
    path.push(entry);
  }
  if (records.length === 0) throw copybookError(file, undefined, "has no data items. Is it a COBOL copybook?");
  return records;
}

const roundUp = (offset: number, boundary: number): number => Math.ceil(offset / boundary) * boundary;

/** The records of a copybook. */
export function parseCopybook(text: string, { file, pointerBytes = 8 }: CopybookOptions): Item[] {
  let itemsLeft: number = copybookLimits.items;
  let varying: Entry | undefined;

  /** `boundary` is the largest that the item, or any under it, is aligned on. */
  function place(entry: Entry, start: number, timesAbove: number): { item: Item; boundary: number } {
    const { name, level, line, occurs, redefines, comment } = entry;
    const fail = (problem: string): never => {
      throw copybookError(file, line, problem);
    };
    if (varying) fail(`${name} has no fixed place, because it follows ${varying.name}, which has DEPENDING ON.`);
    if (entry.varies && timesAbove > 1) fail(`${name} has DEPENDING ON inside a table, so it has no fixed place.`);
    const times = timesAbove * (occurs ?? 1);
    itemsLeft -= times;
    if (itemsLeft < 0) fail(`more than the limit of ${grouped(copybookLimits.items)} items, counting each occurrence.`);

    const children: Item[] = [];
    let offset = start;
    let boundary = 1;
    let held: Representation;
    if (entry.children.length === 0) {
      held = representationOf(entry, pointerBytes, fail);
      if (
        entry.synchronized &&
        !["text", "zoned", "packed"].includes(held.usage) &&
        !/[NG]/.test(entry.picture ?? "")
      ) {
        // On z/OS only a long floating-point number needs a doubleword.
        boundary = held.usage === "float" ? held.size : Math.min(held.size, pointerBytes);
      }
      if (!redefines) offset = roundUp(start, boundary);
    } else {
      let end = start;
      let original: Item | undefined;
      const redefinable = new Set<string>();
      for (const child of entry.children) {
        const redefined = child.redefines;
        if (redefined && !redefinable.has(redefined)) {
          throw copybookError(
            file,
            child.line,
            `${child.name} redefines ${redefined}, which is not the item before it.`,
          );
        }
        const inherited = { ...child, usage: child.usage ?? entry.usage, sign: child.sign ?? entry.sign };
        const placed = place(inherited, redefined && original ? original.offset : end, times);
        const { item } = placed;
        if (!redefined) {
          original = item;
          redefinable.clear();
        }
        redefinable.add(item.name);
        children.push(item);
        end = Math.max(end, item.offset + item.size * (item.occurs ?? 1));
        boundary = Math.max(boundary, placed.boundary);
      }
      const size = (occurs ?? 1) > 1 ? roundUp(end - start, boundary) : end - start;
      if (size !== end - start && pointerBytes === 8) {
        fail(`${name} needs slack bytes for SYNC, which GnuCOBOL does not place as z/OS does. Write them as FILLER.`);
      }
      held = { usage: "group", size, ...notNumeric };
    }
    if (offset + held.size * (occurs ?? 1) > copybookLimits.recordBytes) {
      fail(`${name} takes its record past the limit of ${grouped(copybookLimits.recordBytes)} bytes.`);
    }
    if (entry.varies) varying = entry;
    const optional = { ...(occurs && { occurs }), ...(redefines && { redefines }), ...(comment && { comment }) };
    return { item: { name, level, line, offset, ...held, ...optional, children }, boundary };
  }

  return recordsOf(text, file).map((record) => {
    varying = undefined;
    return place(record, 0, 1).item;
  });
}
