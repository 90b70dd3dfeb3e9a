// A form is flat, and a request is not: a tag may repeat, or belong to one block of a group such as siteInfo.
import { isMapping } from "../../common/schema.ts";
import type { Tags } from "../../services/zmf/tables/tags.ts";
import { tagName } from "../../services/zmf/values.ts";

export type Parameter = readonly [name: string, value: unknown];

/** The values of each name. A map, since the names are the caller's. */
type Values = Map<string, unknown[]>;

interface Place {
  group: string;
  member: string;
  /** Without it, a member's first value goes to the first block, its second to the second. */
  index?: number;
}

/** Where `siteInfo[0].siteName`, `siteInfo.siteName` or plain `siteName` belongs. */
function placeOf(tags: Tags, name: string): Place | undefined {
  if (tagName(tags, name) !== undefined) return undefined;
  const [, group = "", index, member] = /^(\w+)(?:[.[](\d{1,6})\]?)?[.[](\w+)\]?$/.exec(name) ?? [];
  if (member && tags[group]?.kind === "group") return { group, member, index: index ? Number(index) : undefined };
  const owner = Object.entries(tags).find(([, tag]) => tag.kind === "group" && tagName(tag.tags, name));
  return owner && { group: owner[0], member: name };
}

function add(values: Values, name: string, value: unknown): void {
  const known = values.get(name);
  if (known) known.push(value);
  else values.set(name, [value]);
}

/** OpenAPI's clients write a block in a form as JSON. Other text is left for the service to refuse. */
function blocksIn(value: unknown): unknown {
  if (typeof value !== "string") return value;
  try {
    const blocks: unknown = JSON.parse(value);
    return isMapping(blocks) || Array.isArray(blocks) ? blocks : value;
  } catch {
    return value;
  }
}

function rowOf(values: Values): Record<string, unknown> {
  return Object.fromEntries([...values].map(([name, all]) => [name, all.length === 1 ? all[0] : all.flat()]));
}

export function nest(tags: Tags, parameters: readonly Parameter[]): Record<string, unknown> {
  const top: Values = new Map();
  const groups = new Map<string, Map<number, Values>>();
  const counts = new Map<string, number>();
  for (const [typed, value] of parameters) {
    const name = typed.replace(/\[\d{0,6}\]$/, "");
    const place = placeOf(tags, name);
    if (!place) {
      add(top, name, tags[name]?.kind === "group" ? blocksIn(value) : value);
      continue;
    }
    const blocks = groups.get(place.group) ?? new Map<number, Values>();
    groups.set(place.group, blocks);
    const key = `${place.group}.${place.member}`;
    for (const item of [value].flat()) {
      const index = place.index ?? counts.get(key) ?? 0;
      if (place.index === undefined) counts.set(key, index + 1);
      const block = blocks.get(index) ?? new Map<string, unknown[]>();
      blocks.set(index, block);
      add(block, place.member, item);
    }
  }
  for (const [group, blocks] of groups) {
    for (const [, block] of [...blocks].sort(([a], [b]) => a - b)) add(top, group, rowOf(block));
  }
  return rowOf(top);
}
