import { createHash } from "node:crypto";
import { countChars, grouped, trimBlanks } from "../../../common/text.ts";
import { widthOf, type Attributes } from "./attributes.ts";
import { CatalogError } from "./errors.ts";

/** The lines of a text. A last line end does not start another. */
export function toRecords(text: string): string[] {
  const records = text.split("\n");
  if (records.at(-1) === "") records.pop();
  return records;
}

export function toText(records: readonly string[]): string {
  return records.length === 0 ? "" : `${records.join("\n")}\n`;
}

export function hashToken(records: readonly string[]): string {
  return createHash("sha256").update(toText(records)).digest("hex").slice(0, 16).toUpperCase();
}

/** The records as they are stored: fixed ones lose their padding. Refuses, naming `label`, any that cannot be held. */
export function fitRecords(records: readonly string[], attributes: Attributes, label: string): string[] {
  const { recordFormat, recordLength } = attributes;
  const width = widthOf(attributes);
  return records.map((given, i) => {
    const record = recordFormat.startsWith("F") ? trimBlanks(given) : given;
    const refuse = (problem: string): CatalogError => new CatalogError("badRecord", `${label}:${i + 1}: ${problem}.`);
    if (record.length > width && countChars(record) > width) {
      const room = `${recordFormat} ${recordLength} holds ${grouped(width)}`;
      throw refuse(`the record has ${grouped(countChars(record))} characters; ${room}`);
    }
    if (/[\0\n\p{Cs}]/u.test(record)) throw refuse("the record holds a line end, a NUL or half a character");
    return record;
  });
}
