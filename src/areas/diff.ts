import { plural, printable } from "../common/text.ts";
import { align } from "./align.ts";
import type { AreaData, BlockData } from "./layout.ts";

/** One difference. `index` counts from 0: in the old chain for a removed block, and otherwise in the new one. */
export type Change =
  | { kind: "field"; name: string; before: string; after: string }
  | { kind: "added"; name: string; index: number; after: BlockData }
  | { kind: "removed"; name: string; index: number; before: BlockData }
  | { kind: "changed"; name: string; index: number; before: BlockData; after: BlockData };

type Value = AreaData[string] | undefined;

export function sameData(a: AreaData, b: AreaData | undefined): boolean {
  if (!b) return false;
  for (const name in a) if (!sameValue(a[name], b[name])) return false;
  for (const name in b) if (!(name in a)) return false;
  return true;
}

export function sameValue(a: Value, b: Value): boolean {
  if (typeof a !== "object" || typeof b !== "object") return a === b;
  return a.length === b.length && a.every((block, i) => sameData(block, b[i]));
}

function diffChain(name: string, old: BlockData[], now: BlockData[], changes: Change[]): void {
  const keys = (blocks: BlockData[]): string[] => blocks.map((block) => JSON.stringify(block));
  let [from, index] = [0, 0];
  for (const [oldEnd, nowEnd] of [...align(keys(old), keys(now)), [old.length, now.length] as const]) {
    while (from < oldEnd || index < nowEnd) {
      const before = from < oldEnd ? old[from++] : undefined;
      const after = index < nowEnd ? now[index++] : undefined;
      if (before && after) {
        if (!sameData(before, after)) changes.push({ kind: "changed", name, index: index - 1, before, after });
      } else if (before) changes.push({ kind: "removed", name, index: from - 1, before });
      else if (after) changes.push({ kind: "added", name, index: index - 1, after });
    }
    [from, index] = [oldEnd + 1, nowEnd + 1];
  }
}

/** What differs, in layout order. A name that only one side has counts as unset on the other. */
export function diffData(before: AreaData, after: AreaData): Change[] {
  const changes: Change[] = [];
  for (const name of new Set([...Object.keys(before), ...Object.keys(after)])) {
    const [old = "", now = ""] = [before[name], after[name]];
    if (sameValue(old, now)) continue;
    if (typeof old === "string" && typeof now === "string")
      changes.push({ kind: "field", name, before: old, after: now });
    else diffChain(name, typeof old === "string" ? [] : old, typeof now === "string" ? [] : now, changes);
  }
  return changes;
}

function quoted(text = ""): string {
  return `"${printable(text)}"`;
}

function describe(change: Change): string {
  if (change.kind === "field") return `${change.name}: ${quoted(change.before)} -> ${quoted(change.after)}`;
  const block = change.kind === "removed" ? change.before : change.after;
  const fields = Object.keys(block);
  const isLine = fields.length === 1;
  const was = (field: string): string | undefined => (change.kind === "changed" ? change.before[field] : "");
  const parts = fields
    .filter((field) => isLine || block[field] !== was(field))
    .map((field) => {
      const old = change.kind === "changed" ? `${quoted(was(field))} -> ` : "";
      return `${isLine ? "" : `${field} `}${old}${quoted(block[field])}`;
    });
  const what = `${change.name} ${isLine ? "line" : "block"} ${change.index + 1} ${change.kind}`;
  return parts.length > 0 ? `${what}: ${parts.join(", ")}` : what;
}

/** A printable line for each change. Past `limit` changes, a last line counts the rest. */
export function describeChanges(changes: readonly Change[], limit = Infinity): string[] {
  const lines = changes.slice(0, limit).map(describe);
  return changes.length > limit ? [...lines, `and ${plural(changes.length - limit, "more change")}`] : lines;
}
