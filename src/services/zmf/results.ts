import { trimBlanks } from "../../common/text.ts";
import type { Row } from "./tables/service.ts";
import type { Tag, Tags } from "./tables/tags.ts";

/**
 * A copy of a handler's row as replies give it: in the table's order, with the tags that only the site file knows
 * after the rest, and with no empty tags.
 */
export function shapeResult(tags: Tags, row: Row, included?: ReadonlySet<string>): Row {
  const shaped: Row = {};
  const extras = Object.keys(row).filter((name) => !Object.hasOwn(tags, name));
  for (const name of [...Object.keys(tags), ...extras]) {
    const given = row[name];
    if (given === undefined || included?.has(name) === false) continue;
    const value = shapeValue(tags[name], given);
    if (value.length > 0) shaped[name] = value;
  }
  return shaped;
}

function shapeValue(tag: Tag | undefined, value: string | string[] | Row[]): string | string[] | Row[] {
  const shapeText = (text: string): string =>
    tag?.kind === "integer" && tag.padded && text !== "" ? text.padStart(tag.length ?? 0, "0") : trimBlanks(text);
  if (typeof value === "string") return shapeText(value);
  if (value.every((item) => typeof item === "string")) return value.map(shapeText);
  return value.map((row) => shapeResult(tag?.kind === "group" ? tag.tags : {}, row));
}
