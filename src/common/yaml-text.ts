// Writes values as YAML text. The library's writer would do, but is many times slower on a large import.
import { printable } from "./text.ts";

export type Value = string | Value[] | Row;

export interface Row {
  [name: string]: Value | undefined;
}

/** Text that every YAML tool reads back unchanged without quotes. */
const plain = /^(?!(?:null|true|false)$)(?:[A-Za-z](?:[\w .()/-]*[\w.)])?|0|[1-9]\d{0,8})$/i;

/** A value on one line. With `json`, it is also valid JSON. */
export function inline(value: Value, json = false): string {
  if (typeof value === "string") return !json && plain.test(value) ? value : printable(JSON.stringify(value));
  if (Array.isArray(value)) return `[${value.map((item) => inline(item, json)).join(", ")}]`;
  return `{ ${pairs(value, json).join(", ")} }`;
}

export function pairs(row: Row, json = false): string[] {
  return Object.entries(row).flatMap(([name, value]) =>
    value === undefined ? [] : `${inline(name, json)}: ${inline(value, json)}`,
  );
}

/** A row as a block map, each line after a line end. A map of several plain values within it takes one line. */
export function blockMap(row: Row, indent: string): string {
  const entry = ([name, value]: [string, Value | undefined]): string => {
    if (value === undefined) return "";
    const nested = isRow(value) && (Object.values(value).some(isRow) || pairs(value).length === 1);
    return `\n${indent}${inline(name)}:${nested ? blockMap(value, `${indent}  `) : ` ${inline(value)}`}`;
  };
  return Object.entries(row).map(entry).join("");
}

export function isRow(value: Value | undefined): value is Row {
  return typeof value === "object" && !Array.isArray(value);
}

/** Rows as the items of a block list, each after a line end. A short row takes one line. */
export function items(rows: readonly Row[], indent: string): string {
  const item = (row: Row): string => {
    const line = `\n${indent}- ${inline(row)}`;
    return line.length <= 120 ? line : `\n${indent}- ${pairs(row).join(`\n${indent}  `)}`;
  };
  return rows.map(item).join("");
}
