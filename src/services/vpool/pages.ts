// How both stores read a selection: in pages, between two keys.
import { poolLimits } from "./arguments.ts";
import type { Pattern } from "./store.ts";

export const pageRows = 500;

/** The highest name that fits. */
export function lastFit({ text, generic }: Pattern): string {
  return generic ? text + "\u{10ffff}".repeat(poolLimits.name) : text;
}
