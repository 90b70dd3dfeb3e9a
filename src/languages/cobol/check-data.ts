// What the data items of a program hold, as far as `hllx check` needs to know. The compiler has accepted the program.
import { is, type Token } from "./source.ts";

export interface DataItem {
  name: Token;
  level: number;
  /** A group holds text. `native` is COMP-5. */
  holds: "text" | "number" | "native" | "pointer";
  redefines?: DataItem;
  /** Itself, and every item within it. */
  all: DataItem[];
}

const pointerUsages = ["POINTER", "POINTER-32", "PROCEDURE-POINTER", "FUNCTION-POINTER"];
const clauses = ["PIC", "PICTURE", "REDEFINES", "USAGE", "OCCURS", "VALUE", "."];

export function itemsIn(tokens: readonly Token[]): DataItem[] {
  const items: DataItem[] = [];
  let parents: DataItem[] = [];
  let start = 0;
  for (const [at, token] of tokens.entries()) {
    if (!is(token, ".")) continue;
    const entry = tokens.slice(start, at + 1);
    start = at + 1;
    const [first, second] = entry;
    if (!first || !second || first.kind !== "word" || !/^(?:[0-4]?\d|77)$/.test(first.value)) continue;
    const level = first.value === "77" ? 1 : Number(first.value);
    const name = is(second, ...clauses) ? { ...second, value: "FILLER" } : second;
    const redefined = entry.find((_, index) => is(entry[index - 1], "REDEFINES"));
    const redefines = redefined && items.findLast((each) => each.name.value === redefined.value);
    parents = parents.filter((parent) => parent.level < level);
    const item: DataItem = { name, level, holds: contentOf(entry, parents.at(-1)), redefines, all: [] };
    parents.push(item);
    for (const parent of parents) parent.all.push(item);
    items.push(item);
  }
  return items;
}

function contentOf(entry: readonly Token[], parent: DataItem | undefined): DataItem["holds"] {
  const says = (...words: string[]): boolean => entry.some((token) => is(token, ...words));
  if (says(...pointerUsages) || parent?.holds === "pointer") return "pointer";
  if (says("COMP-5", "COMPUTATIONAL-5") || parent?.holds === "native") return "native";
  if (says("INDEX", "COMP-1", "COMP-2", "COMPUTATIONAL-1", "COMPUTATIONAL-2")) return "number";
  const picture = entry.find((token, at) => is(entry[at - 1], "PIC", "PICTURE", "IS") && !is(token, "IS"));
  return picture && /^[SVP9]+$/.test(picture.value) ? "number" : "text";
}
