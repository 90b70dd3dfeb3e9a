// The entries of hllx.yaml that change one field or chain and leave the rest of it as it is.
import type { ChainLayout, FieldLayout } from "../../../areas/layout.ts";
import type { Row } from "../../../common/yaml-text.ts";

/** A COBOL name as an LE name, which every language can spell. */
export const leNameOf = (cobolName: string): string => cobolName.replaceAll("-", "_");

export const sameName = (a: string | undefined, b: string): boolean =>
  a !== undefined && leNameOf(a).toLowerCase() === leNameOf(b).toLowerCase();

/** All that hllx.yaml can say of a field. */
export function wholeField({ length, le, format, readOnly, about }: FieldLayout): Row {
  return { length: String(length), le, format, readOnly: readOnly ? "true" : undefined, about: about || undefined };
}

/**
 * The length is always there, since the entry may replace a bare length. With a length, the entry for a user field or
 * a later one defines a field of the site's own, so that one is written `whole`.
 */
export function fieldEntry(field: FieldLayout, change: Partial<FieldLayout>, whole = field.later): Row {
  const changed = { ...field, ...change };
  return whole ? wholeField(changed) : { length: String(changed.length), le: change.le };
}

/** With `fields`, the entry for a later chain defines a chain of the site's own, so it must have all of them. */
export function chainEntry(chain: ChainLayout, fields: Row): Row {
  if (!chain.later) return { fields };
  const all = Object.fromEntries(Object.entries(chain.fields).map(([name, field]) => [name, wholeField(field)]));
  for (const [name, entry] of Object.entries(fields)) {
    const given = Object.entries(entry as Row).filter(([, value]) => value !== undefined);
    all[name] = { ...all[name], ...Object.fromEntries(given) };
  }
  return { about: chain.about, readOnly: chain.readOnly ? "true" : undefined, fields: all };
}
