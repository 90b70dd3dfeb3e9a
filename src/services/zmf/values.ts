// Reads tags as a table describes them, whether they came from XML, from an exit or from the site file.
import { isDate, isTime } from "../../common/dates.ts";
import { isMapping } from "../../common/schema.ts";
import { didYouMean } from "../../common/suggest.ts";
import { countChars, excerpt, grouped, trimBlanks } from "../../common/text.ts";
import { tagNameInAnyCase, zmfForm } from "./lenient.ts";
import { messageIds } from "./status.ts";
import type { Row } from "./tables/service.ts";
import type { LeafTag, Tag, Tags } from "./tables/tags.ts";
import { hasWildcards } from "../../common/wildcards.ts";

type Path = readonly (string | number)[];

// A YAML alias can make a map hold itself.
const maxPathSteps = 8;

export interface Findings {
  /** For a site file: takes any letter case, dates such as 2027-01-15 and times such as 08:30. */
  handWritten?: boolean;
  problem(path: Path, message: string, id: string): void;
  /** Gives true to keep the tag. The message is a function because finding a suggestion takes time. */
  unknown(path: Path, message: () => string, isEmpty: boolean): boolean;
}

/** The table's own name for a tag, however it was spelt. */
export function tagName(tags: Tags, spelling: string): string | undefined {
  if (Object.hasOwn(tags, spelling)) return spelling;
  return Object.keys(tags).find((name) => tags[name]?.aliases?.includes(spelling));
}

/** Checks and tidies the tags in `input`: known spellings, no trailing blanks, no empty tags, lists where they repeat. */
export function readTags(tags: Tags, input: unknown, findings: Findings, path: Path = []): Row {
  if (!isMapping(input)) {
    const name = path.findLast((step) => typeof step === "string") ?? "The request";
    findings.problem(path, `${name} should hold tags and their values.`, messageIds.badShape);
    return {};
  }
  const row = new Map<string, Row[string]>();
  for (const [spelling, given] of Object.entries(input)) {
    const at = [...path, spelling];
    const name = tagName(tags, spelling) ?? (findings.handWritten ? tagNameInAnyCase(tags, spelling) : undefined);
    const tag = name === undefined ? undefined : tags[name];
    if (name === undefined || tag === undefined) {
      const message = (): string =>
        `${excerpt(spelling)} is not a known tag.${didYouMean(spelling, Object.keys(tags))}`;
      const isEmpty = given == null || (typeof given === "string" && trimBlanks(given) === "");
      if (findings.unknown(at, message, isEmpty)) row.set(spelling, readUnknown(spelling, given, findings, at));
      continue;
    }
    const value = readTag(name, tag, given, findings, at);
    if (value === undefined) continue;
    if (row.has(name) && row.get(name) !== value) findings.problem(at, givenTwice(name), messageIds.badShape);
    row.set(name, value);
  }
  for (const name in tags) {
    if (tags[name]?.required && !row.has(name)) findings.problem(path, `${name} is required.`, messageIds.missing);
  }
  return Object.fromEntries(row);
}

function givenTwice(name: string): string {
  return `${name} is given more than once, but does not repeat.`;
}

function readTag(name: string, tag: Tag, given: unknown, findings: Findings, path: Path): Row[string] {
  const items = (Array.isArray(given) ? (given as unknown[]) : [given]).map((item) => {
    if (typeof item === "number") return String(item);
    if (typeof item !== "string") return item ?? "";
    return findings.handWritten && tag.kind !== "group" ? zmfForm(tag, trimBlanks(item)) : trimBlanks(item);
  });
  if (items.every((item) => item === "")) return undefined;
  if (tag.kind === "group") {
    return items.flatMap((item, i) => (item === "" ? [] : [readTags(tag.tags, item, findings, [...path, i])]));
  }
  const texts = items.map((item, i) => {
    const problem = typeof item === "string" ? problemOf(tag, item) : notText;
    if (problem) findings.problem([...path, i], `${name} ${problem.message}`, problem.id);
    return typeof item === "string" ? item : "";
  });
  // A blank line between the lines of a description is part of it.
  if (tag.repeats) return texts;
  const distinct = new Set(texts.filter((item) => item !== ""));
  if (distinct.size > 1) findings.problem(path, givenTwice(name), messageIds.badShape);
  return [...distinct][0];
}

/** A tag that no table describes is taken as its value's shape suggests. */
function readUnknown(name: string, given: unknown, findings: Findings, path: Path): Row[string] {
  if (!/^[A-Za-z][\w.-]*$/.test(name)) {
    findings.problem(path, `"${excerpt(name)}" cannot be the name of an XML tag.`, messageIds.badShape);
  }
  if (path.length > maxPathSteps) {
    findings.problem(path, `${excerpt(name)} is nested too deeply.`, messageIds.badShape);
    return undefined;
  }
  const tag: Tag = [given].flat().some(isMapping)
    ? { kind: "group", tags: {} }
    : { kind: "text", length: undefined, repeats: Array.isArray(given) };
  return readTag(name, tag, given, findings, path);
}

interface Problem {
  id: string;
  message: string;
}

const notText: Problem = { id: messageIds.badShape, message: "should be text." };

function problemOf(tag: LeafTag, value: string): Problem | undefined {
  if (value === "") return undefined;
  const isPattern = tag.wildcards === true && hasWildcards(value);
  const form = isPattern ? undefined : expectedForm(tag, value);
  if (form) return { id: messageIds.badValue, message: `should be ${form}, not "${excerpt(value)}".` };
  if (/[\0\p{Cs}\ufffe\uffff]/u.test(value)) {
    return { id: messageIds.badValue, message: "holds a character that XML cannot carry, such as NUL." };
  }
  const length = countChars(isPattern ? value.replaceAll("*", "") : value);
  if (tag.length === undefined || length <= tag.length) return undefined;
  return { id: messageIds.tooLong, message: `has ${grouped(length)} characters; the limit is ${tag.length}.` };
}

/** What the value should have been, if it is not. */
function expectedForm({ kind, codes = [], length }: LeafTag, value: string): string | undefined {
  switch (kind) {
    case "text":
      return undefined;
    case "codes":
      return codes.includes(value) ? undefined : `${codes.length > 1 ? "one of " : ""}${codes.join(", ")}`;
    case "integer":
      return /^\d+$/.test(value) ? undefined : "a whole number";
    case "date":
      return isDate(value) ? undefined : "a date, yyyymmdd";
    case "time":
      if (isTime(value)) return undefined;
      return length === 4 ? "a time, hhmm" : "a time, hhmmss";
  }
}
