// Pieces for describing a YamlFile, whose scalars are all text. Their messages read well after "file:line: ".
import * as z from "zod";
import { didYouMean } from "./suggest.ts";
import { excerpt, grouped } from "./text.ts";

interface Issue {
  input?: unknown;
  path?: PropertyKey[];
}

/** "X should be …", naming the setting and what was found instead. */
function expected(what: string): (issue: Issue) => string {
  return ({ input, path = [] }) => {
    const key = path.findLast((step) => typeof step === "string");
    const name = key === undefined ? "the file" : excerpt(key);
    if (input === undefined) return `${name} is missing; it should be ${what}.`;
    return `${name} should be ${what}${typeof input === "string" ? `, not "${excerpt(input)}"` : ""}.`;
  };
}

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Text, without the blanks around it. */
export function text(what = "text"): z.ZodString {
  return z.string({ error: expected(what) }).trim();
}

/** Text that fits a pattern once it is in capitals, and has been through `convert`. */
export function upperName(pattern: RegExp, what: string, convert = (value: string) => value): z.ZodString {
  return text(what)
    .toUpperCase()
    .overwrite(convert)
    .regex(pattern, { error: expected(what) });
}

const truths: Record<string, boolean> = { true: true, yes: true, y: true, on: true };
const falsehoods: Record<string, boolean> = { false: false, no: false, n: false, off: false };

export function flag(): z.ZodType<boolean> {
  const words = new Map(Object.entries({ ...truths, ...falsehoods }));
  return z.preprocess(
    (value) => (typeof value === "string" ? (words.get(value.trim().toLowerCase()) ?? value) : value),
    z.boolean({ error: expected("true or false") }),
  );
}

export function wholeNumber(min: number, max: number): z.ZodType<number> {
  const error = expected(`a whole number from ${grouped(min)} to ${grouped(max)}`);
  return z.preprocess(
    (value) =>
      typeof value === "string" && /^\s*\d[\d_]*(?:\.0+)?\s*$/.test(value) ? Number(value.replaceAll("_", "")) : value,
    z.int({ error, abort: true }).min(min, { error }).max(max, { error }),
  );
}

/** One of some words, in any letter case. */
export function oneOf<const Word extends string>(words: readonly Word[]): z.ZodType<Word> {
  const spelling = (value: unknown): unknown =>
    typeof value === "string"
      ? (words.find((word) => word.toLowerCase() === value.trim().toLowerCase()) ?? value)
      : value;
  return z.preprocess(spelling, z.enum(words, { error: expected(`one of ${words.join(", ")}`) }));
}

/** A list. A lone value counts as a list of one. */
export function list<T>(item: z.ZodType<T>): z.ZodType<T[]> {
  return z.preprocess(
    (value) => (typeof value === "string" ? [value] : value),
    z.array(item, { error: expected("a list") }),
  );
}

/** A map whose keys are the user's own. */
export function dictionary<T>(item: z.ZodType<T>): z.ZodType<Record<string, T>> {
  return z.preprocess(
    (value, context) => {
      // Zod would drop this key silently.
      if (isMapping(value) && Object.hasOwn(value, "__proto__")) {
        context.addIssue({ code: "custom", path: ["__proto__"], message: "__proto__ cannot be used as a name." });
      }
      return value ?? {};
    },
    z.record(z.string(), item, { error: expected("a map of names to values") }),
  );
}

/**
 * A map with known keys, in any letter case. An unknown key is an error that suggests the nearest, and a key with
 * no value counts as absent. With `shorthand`, plain text stands for a map with only that key.
 */
export function mapping<Shape extends z.ZodRawShape>(
  shape: Shape,
  { shorthand }: { shorthand?: keyof Shape & string } = {},
): z.ZodType<z.output<z.ZodObject<Shape>>> {
  const keys = Object.keys(shape);
  const spellings = new Map(keys.map((key) => [key.toLowerCase(), key]));
  const schema = z.preprocess(
    (value, context) => {
      if (shorthand && typeof value === "string") return { [shorthand]: value };
      if (!isMapping(value)) return value ?? {};
      const known: Record<string, unknown> = {};
      for (const [typed, item] of Object.entries(value)) {
        const key = spellings.get(typed.toLowerCase());
        const report = (message: string): void => context.addIssue({ code: "custom", path: [typed], message });
        if (key === undefined) {
          const hint = didYouMean(typed, keys) || (keys.length <= 16 ? ` The names here are ${keys.join(", ")}.` : "");
          report(`${excerpt(typed)} is not a name that is known here.${hint}`);
        } else if (key in known) report(`${key} is given twice.`);
        else if (item !== null) known[key] = item;
      }
      return known;
    },
    z.strictObject(shape, { error: expected("a map of names to values") }),
  );
  // The schema for editors cannot see into the function above.
  return shorthand ? schema.meta({ shorthand }) : schema;
}

/** Between double quotes, YAML reads the \n of "exits\new.ts" as a line end. */
export function filePath(what: string): z.ZodString {
  return text(what).regex(/^\P{Cc}*$/u, "this path holds a control character. Write it with / in place of \\.");
}
