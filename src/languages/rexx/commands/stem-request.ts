// Gathers SERXMLRC's request from the variables under a prefix, in the form that `zmf.call` takes.
import { didYouMean } from "../../../common/suggest.ts";
import { excerpt, trimBlanks } from "../../../common/text.ts";
import type { Row } from "../../../services/zmf/tables/service.ts";
import type { Variables } from "../runtime/types.ts";
import type { TagShapes } from "./session.ts";

interface Source {
  service: string;
  prefix: string;
  variables: Variables;
  /** Missing for a service that is not known here, which a test may still stub. */
  shapes: TagShapes | undefined;
  warn: (message: string) => void;
}

/** The header, and what an earlier reply left behind. */
const notRequest =
  /^(?:SERVICE|SCOPE|MESSAGE|SUBSYS|USERID|TEST|WARN|L?PRODUCT|OUTFILE|STATUS(?:MESSAGE|RETURNCODE|REASONCODE)|RESULT\..*)$/s;

/** One variable: `TAG`, `TAG.n`, or for a group `TAG.n.INNER` or `TAG.INNER.n`. */
interface Entry {
  tag: string;
  inner?: string;
  index: number | undefined;
  value: string;
}

export function readRequest(source: Source): Row {
  const { prefix, variables } = source;
  const shapes: TagShapes = { ...source.shapes, includeInResult: "many" };
  const entries = new Map<string, Entry[]>();
  for (const name of variables.names()) {
    const tail = name.slice(prefix.length).toUpperCase();
    if (!name.startsWith(prefix) || notRequest.test(tail)) continue;
    const value = trimBlanks(variables.get(name) ?? "");
    const parts = tail.split(".");
    const words = parts.filter((part) => !/^\d+$/.test(part));
    const number = parts.find((part) => /^\d+$/.test(part));
    const place = placeOf(words, shapes) ?? (source.shapes ? undefined : { tag: words.join(".") });
    if (place) {
      if (!entries.has(place.tag)) entries.set(place.tag, []);
      entries.get(place.tag)?.push({ ...place, index: number === undefined ? undefined : Number(number), value });
    } else if (value !== "") source.warn(skipped(name, words[0] ?? "", shapes, source));
  }
  const tags = [...entries].map(([tag, each]) => [tag, valueOf(each, shapes[tag])] as const);
  return Object.fromEntries(tags.filter(([, value]) => value.length > 0));
}

function spelling(word: string | undefined, shapes: TagShapes): string | undefined {
  return Object.keys(shapes).find((tag) => tag.toUpperCase() === word);
}

function placeOf([first, second, ...more]: string[], shapes: TagShapes): Pick<Entry, "tag" | "inner"> | undefined {
  const tag = spelling(first, shapes);
  if (tag !== undefined && second === undefined) return { tag };
  if (more.length > 0) return undefined;
  // A tag of a group may also appear without the group's name.
  for (const group of second === undefined ? Object.keys(shapes) : [tag ?? ""]) {
    const shape = shapes[group];
    const inner = typeof shape === "object" ? spelling(second ?? first, shape) : undefined;
    if (inner !== undefined) return { tag: group, inner };
  }
  return undefined;
}

function valueOf(entries: Entry[], shape: TagShapes[string] | undefined): string | string[] | Row[] {
  // `.0` is not needed, but where it is given it ends the list.
  const counted = entries.find(({ index, value }) => index === 0 && /^ *\d+$/.test(value));
  const items = entries
    .filter(({ index = 1 }) => index > 0 && index <= Number(counted?.value ?? Infinity))
    .sort((a, b) => (a.index ?? 0) - (b.index ?? 0));
  if (typeof shape === "object") {
    const rows = new Map<number, Row>();
    for (const { index = 1, inner, value } of items) {
      if (inner !== undefined && value !== "") rows.set(index, { ...rows.get(index), [inner]: value });
    }
    return [...rows.values()];
  }
  const values = items.filter(({ index, value }) => index !== undefined || value !== "").map(({ value }) => value);
  while (values.at(-1) === "") values.pop();
  return shape === "many" || values.length > 1 ? values : (values[0] ?? "");
}

function skipped(name: string, word: string, shapes: TagShapes, { service, prefix }: Source): string {
  const clash = ` If a tag's name is also a variable's, REXX puts that value in its place; a prefix such as ${excerpt(prefix)}ZMF_ avoids it.`;
  const hint = didYouMean(word, Object.keys(shapes)) || (prefix.endsWith(".") ? clash : "");
  return `SERXMLRC skipped ${excerpt(name)}, which is not a request tag of ${service}.${hint}`;
}
