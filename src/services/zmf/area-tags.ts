// Converts between an exit's data and the request tags of the service that the exit runs for.
import type { AreaData, FieldLayout, Layout } from "../../areas/layout.ts";
import { builtInLayouts, type Layouts } from "../../areas/layouts.ts";
import { findSlot, scopeOf } from "../../areas/names.ts";
import type { Row, ServiceTable } from "./tables/service.ts";
import { group, text, type Tag, type Tags } from "./tables/tags.ts";

function addedTags(fields: Layout["fields"], builtIn: Layout["fields"] = {}): Tags {
  const added = Object.entries(fields).filter(([name]) => !Object.hasOwn(builtIn, name));
  return Object.fromEntries(added.map(([name, { length }]) => [name, text(length)]));
}

/** A service's request tags, and one more for each field or chain that the site has added to its exits' layout. */
export function requestTags({ request, area }: ServiceTable, layouts: Layouts | undefined): Tags {
  if (!area || !layouts) return request;
  const [layout, builtIn] = [layouts[area], builtInLayouts[area]];
  const tags: Record<string, Tag> = { ...addedTags(layout.fields, builtIn.fields), ...request };
  for (const [name, { fields }] of Object.entries(layout.chains)) {
    const [own, known] = [request[name], builtIn.chains[name]];
    if (own?.kind === "group") tags[name] = group({ ...own.tags, ...addedTags(fields, known?.fields) });
    if (own || known) continue;
    const [first, ...others] = Object.values(fields) as [FieldLayout, ...FieldLayout[]];
    tags[name] = others.length === 0 ? text(first.length, { repeats: true }) : group(addedTags(fields));
  }
  return tags;
}

/** The tags that are also in the layout. The host fills in the rest, and takes a chain of lines as text. */
export function dataOf(layout: Layout, row: Row): Row {
  const scope = scopeOf(layout);
  return Object.fromEntries(Object.entries(row).filter(([name]) => findSlot(scope, name)?.name === name));
}

/** The fields and chains that have a tag. Their values are not checked yet. */
export function rowOf(tags: Tags, data: AreaData): Row {
  const row: Row = {};
  for (const [name, value] of Object.entries(data)) {
    if (!Object.hasOwn(tags, name)) continue;
    row[name] =
      typeof value === "string" || tags[name]?.kind === "group" ? value : value.flatMap((line) => Object.values(line));
  }
  return row;
}
