import type { Encoding } from "../../../common/decode.ts";
import { messageOf } from "../../../common/errors.ts";
import { isCsvRow } from "../../../common/other-formats.ts";
import { readPlainJson } from "../../../common/plain-json.ts";
import { didYouMean } from "../../../common/suggest.ts";
import { excerpt, printable } from "../../../common/text.ts";
import type { Entry } from "../store.ts";
import { readEntry, type ParsedEntry } from "./entries.ts";
import { readLines } from "./lines.ts";

const header = { format: "hllx-vpool", version: 1 };
const fields = ["pool", "name", "length", "value"];

export const headerLine = `${JSON.stringify(header)}\n`;

/** Escapes even the controls that JSON allows, so that the line is safe on a terminal. */
export function toLine({ pool, name, length, value }: Entry): string {
  return `${printable(JSON.stringify({ pool, name, length, value }))}\n`;
}

/** A line that was typed or made by a script: names in any letter case, and numbers with or without quotes. */
function normalize(parsed: Record<string, unknown>, text: string): Record<string, unknown> {
  if (fields.every((field) => typeof parsed[field] === (field === "length" ? "number" : "string"))) return parsed;
  const asTyped = (readPlainJson(text) ?? parsed) as Record<string, unknown>;
  const entries = Object.entries(parsed).map(([key, value]): [string, unknown] => {
    const field = key.toLowerCase();
    if (field === "length" || field === "version") {
      return [field, typeof value === "string" && /^\d{1,9}$/.test(value) ? Number(value) : value];
    }
    return [field, typeof value === "number" ? asTyped[key] : value];
  });
  return new Map(entries).size === entries.length ? Object.fromEntries(entries) : parsed;
}

function parse(text: string): Record<string, unknown> | string {
  try {
    const parsed: unknown = JSON.parse(text);
    if (typeof parsed === "object" && parsed && !Array.isArray(parsed))
      return normalize(parsed as Record<string, unknown>, text);
    return `Each line must be one JSON object, but this is ${excerpt(text)}.`;
  } catch (error) {
    return `The line is not JSON: ${excerpt(messageOf(error).replace(/ \(line \d+ column \d+\)/, ""), 120)}.`;
  }
}

function checkHeader({ format, version }: Record<string, unknown>): string | undefined {
  if (format === header.format && version === header.version) return undefined;
  return format === header.format && typeof version === "number" && version > header.version
    ? `Version ${version} is from a newer hllx; this one reads up to ${header.version}. Upgrade hllx.`
    : `The header must be ${JSON.stringify(header)}.`;
}

function checkFields(given: Record<string, unknown>): string | undefined {
  const unknown = Object.keys(given).find((field) => !fields.includes(field));
  if (unknown !== undefined) return `"${excerpt(unknown)}" is not a field.${didYouMean(unknown, fields)}`;
  const missing = fields.find((field) => !(field in given));
  return missing && `"${missing}" is missing. A variable has pool, name, length and value.`;
}

/** A header may be absent, or come again, so that exports can be filtered with grep and joined with cat. */
export async function* readJsonLines(chunks: AsyncIterable<Buffer>, encoding: Encoding): AsyncGenerator<ParsedEntry> {
  let hasJson = false;
  for await (const line of readLines(chunks, encoding)) {
    if ("problem" in line) {
      yield line;
      return;
    }
    const { number } = line;
    // This drops a byte-order mark too.
    const text = line.text.trim();
    if (text === "") continue;
    if (number === 1 && text === "[") {
      yield { number, problem: "This is a JSON array. Write one object to a line, as `jq -c '.[]'` does." };
      return;
    }
    hasJson ||= text.startsWith("{");
    if (!hasJson && isCsvRow(text)) {
      const example = toLine({ pool: "WSER58", name: "A", length: 5, value: "hello" }).trim();
      yield { number, problem: `This is CSV. Give KSDS records, or JSON Lines with a variable to a line: ${example}` };
      return;
    }
    const given = parse(text);
    if (typeof given === "string") {
      yield { number, problem: given };
    } else if ("format" in given) {
      const problem = checkHeader(given);
      if (!problem) continue;
      yield { number, problem };
      return;
    } else {
      const problem = checkFields(given);
      yield problem ? { number, problem } : readEntry(number, given);
    }
  }
}
