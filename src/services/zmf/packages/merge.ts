import { isDeepStrictEqual } from "node:util";
import { componentKey } from "./component.ts";
import type { WholePackage } from "./package.ts";

const componentPrefix = "component ";

/** The parts of a package that change independently: each tag, and each component. */
function partsOf({ components = [], ...tags }: WholePackage): Map<string, unknown> {
  const parts = components.map((component) => [componentPrefix + componentKey(component), component] as const);
  return new Map<string, unknown>([...Object.entries(tags), ...parts]);
}

/**
 * Applies an edit of the site file, from `before` to `after`, to a stored package. A part that a service has
 * changed keeps its stored value; `conflicts` names those that the edit changed too.
 */
export function mergeEdit(
  before: WholePackage,
  after: WholePackage,
  stored: WholePackage,
): { merged: WholePackage; conflicts: string[] } {
  const [old, edited, current] = [partsOf(before), partsOf(after), partsOf(stored)];
  const tags: Record<string, unknown> = {};
  const components: unknown[] = [];
  const conflicts: string[] = [];
  for (const name of new Set([...edited.keys(), ...current.keys()])) {
    const same = (a: typeof old, b: typeof old): boolean => isDeepStrictEqual(a.get(name), b.get(name));
    const value = (same(old, current) ? edited : current).get(name);
    if (!same(old, current) && !same(old, edited) && !same(edited, current)) conflicts.push(name);
    if (value === undefined) continue;
    if (name.startsWith(componentPrefix)) components.push(value);
    else tags[name] = value;
  }
  return { merged: { ...tags, ...(components.length > 0 && { components }) } as WholePackage, conflicts };
}
