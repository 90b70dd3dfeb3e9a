// Checks what an exit passes to `datasets`.
import type { z } from "zod";
import { mapping, oneOf, wholeNumber } from "../../common/schema.ts";
import { ServiceError } from "../service.ts";
import { grouped } from "../../common/text.ts";
import type { Attributes } from "./catalog/attributes.ts";
import type { Place } from "./catalog/catalog.ts";
import { parseName } from "./catalog/names.ts";
import { recordFormats, spaceTypes } from "./formats.ts";

/** A member is stored whole, on the host's thread, so its size bounds how long one write keeps other calls waiting. */
const maxRecords = 100_000;
const maxChars = 8_000_000;

const amount = wholeNumber(0, 99_999_999).optional();
const range = mapping({ skip: amount, count: amount });
const allocation = mapping({
  dataOrg: oneOf(["PS", "PDS", "PDSE"]).optional(),
  recordFormat: oneOf(recordFormats).optional(),
  recordLength: amount,
  blockSize: amount,
  spaceType: oneOf(spaceTypes).optional(),
  primarySpace: amount,
  secondarySpace: amount,
  dirBlocks: wholeNumber(0, 999_999).optional(),
});

function parse<T>(schema: z.ZodType<T>, value: unknown, label: string): T {
  if (typeof value !== "object" || Array.isArray(value)) {
    throw new ServiceError(`${label}: the options should be an object.`);
  }
  const parsed = schema.safeParse(value);
  if (parsed.success) return parsed.data;
  throw new ServiceError(`${label}: ${parsed.error.issues[0]?.message ?? ""}`);
}

export function readPlace(name: unknown): Place {
  if (typeof name !== "string")
    throw new ServiceError('A data set\'s name should be text, such as "CMN.RULES(NAMES)".');
  // Upper-casing would turn some non-ASCII letters into valid ones: ß into SS.
  return parseName(name.replace(/[^ -~\s]/gu, "?"));
}

export function readRange(value: unknown, label: string): { start: number; end: number } {
  const { skip = 0, count = Infinity } = parse(range, value, label);
  return { start: skip, end: skip + count };
}

export function readAllocation(value: unknown, label: string): Partial<Attributes> {
  const given = parse(allocation, value, label);
  return { ...given, dataOrg: given.dataOrg ?? (given.dirBlocks ? "PDS" : "PS") };
}

export function readPattern(value: unknown, label: string): string {
  const pattern = typeof value === "string" ? value.trim().toUpperCase() : "";
  if (/^[A-Z0-9@#$*?]{1,16}$/.test(pattern)) return pattern;
  throw new ServiceError(`${label}: the pattern should be a member's name, which may contain * and ?.`);
}

/** All that a data set will hold once `added` follows `kept`. */
export function readRecords(added: unknown, kept: readonly string[], label: string): string[] {
  if (!Array.isArray(added)) throw new ServiceError(`${label}: the records should be an array, such as ["one line"].`);
  const tooMuch = (limit: string): ServiceError =>
    new ServiceError(`${label}: an exit may fill a data set or member with at most ${limit}.`);
  if (kept.length + added.length > maxRecords) throw tooMuch(`${grouped(maxRecords)} records`);
  const wrong = added.findIndex((record) => typeof record !== "string");
  if (wrong >= 0) throw new ServiceError(`${label}:${kept.length + wrong + 1}: the record should be a string.`);
  const records = kept.concat(added as string[]);
  const chars = records.reduce((sum, record) => sum + record.length, 0);
  if (chars > maxChars) throw tooMuch(`${grouped(maxChars)} characters`);
  return records;
}
