// The history of a baseline member. Level 0 is the member itself; each delta in the stack gives the next older level.
import { plural } from "../../../common/text.ts";
import { completeAttributes, descriptorBytes, maxBlockSize, widthOf, type Attributes } from "./attributes.ts";
import { applyDelta, makeDelta, readDeltas } from "./deltas.ts";
import { CatalogError } from "./errors.ts";
import { hashToken } from "./records.ts";
import type { Content } from "./statistics.ts";

/** A version has three digits. */
const maxLevel = 999;

export interface History {
  /** Absent when the member has been deleted. */
  current: Content | undefined;
  /** The records of the delta library's member. */
  stack: string[];
  /** The delta library's member, for messages. */
  label: string;
}

/** An allocation that can hold the deltas of a library exactly. */
export function deltaAttributes(name: string, base: Attributes): Attributes {
  const recordLength = Math.min(Math.max(80, widthOf(base)) + descriptorBytes, maxBlockSize - descriptorBytes);
  return completeAttributes(name, { recordFormat: "VB", recordLength });
}

/** A level's content, and the number of the oldest level that there is. */
export function rebuild({ current, stack, label }: History, level: number): { content?: Content; oldest: number } {
  const deltas = readDeltas(stack, label);
  if (level > deltas.length) return { oldest: deltas.length };
  let content = current;
  for (const delta of deltas.slice(0, level)) content = applyDelta(content?.records ?? [], delta, label);
  return { content, oldest: deltas.length };
}

/** The stack once `records` have become level 0, and each other level one older. */
export function stackAfterAdding(history: History, records: string[]): string[] {
  const { current, stack, label } = history;
  if (!current) return stackAfterReplacing(history, records);
  if (readDeltas(stack, label).length >= maxLevel) {
    throw new CatalogError("noLevel", `${label} already has ${plural(maxLevel, "older level")}, which is the limit.`);
  }
  return makeDelta(records, current).concat(stack);
}

/** Level 1, and the stack once it has become level 0. */
export function withoutNewestLevel({ current, stack, label }: History): { content: Content; stack: string[] } {
  const [top] = readDeltas(stack, label);
  if (!top) throw new CatalogError("noLevel", `${label} has no older level.`);
  return { content: applyDelta(current?.records ?? [], top, label), stack: stack.slice(top.records.length) };
}

/** The stack once `records` have taken the place of level 0. The older levels stay what they were. */
export function stackAfterReplacing({ current, stack, label }: History, records: string[]): string[] {
  const [top] = readDeltas(stack, label);
  const old = current?.records ?? [];
  if (top?.newerToken !== hashToken(old)) return stack;
  return makeDelta(records, applyDelta(old, top, label)).concat(stack.slice(top.records.length));
}
