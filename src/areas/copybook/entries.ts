// Reads the clauses of one data description entry.
import { excerpt } from "../../common/text.ts";
import { copybookError, type Sentence } from "./words.ts";

export interface Sign {
  readonly leading: boolean;
  readonly separate: boolean;
}

const spellings = {
  display: "DISPLAY",
  binary: "BINARY COMP COMP-4",
  native: "COMP-5",
  packed: "PACKED-DECIMAL COMP-3",
  single: "COMP-1",
  double: "COMP-2",
  pointer: "POINTER",
  functionPointer: "FUNCTION-POINTER",
  procedurePointer: "PROCEDURE-POINTER",
  index: "INDEX",
  national: "NATIONAL DISPLAY-1",
} as const;

export type UsageClause = keyof typeof spellings;

const usages = new Map(
  Object.entries(spellings).flatMap(([usage, words]) => words.split(" ").map((word) => [word, usage as UsageClause])),
);
const usageOf = (word: string): UsageClause | undefined => usages.get(word.replace("COMPUTATIONAL", "COMP"));

export interface Entry {
  level: number;
  name: string;
  line: number;
  comment?: string;
  picture?: string;
  usage?: UsageClause;
  sign?: Sign;
  occurs?: number;
  /** OCCURS DEPENDING ON. */
  varies?: boolean;
  redefines?: string;
  synchronized?: boolean;
  children: Entry[];
}

const clauseWords = new Set(
  `PIC PICTURE USAGE VALUE VALUES OCCURS REDEFINES SIGN LEADING TRAILING SYNC SYNCHRONIZED JUST JUSTIFIED BLANK
  GLOBAL EXTERNAL VOLATILE IS`.split(/\s+/),
);
const startsClause = (word: string): boolean => clauseWords.has(word) || usageOf(word) !== undefined;
const valueWord = /['"]|^(?:[+-]?[\d.,]+(?:E[+-]?\d+)?|ZERO(?:E?S)?|(?:SPACE|QUOTE|NULL|(?:HIGH|LOW)-VALUE)S?)$/;

/** Gives nothing for levels 66 and 88, which take no storage. */
export function entryOf({ words, comment }: Sentence, file: string): Entry | undefined {
  let at = 0;
  const peek = (): string => words[at]?.text ?? "";
  function fail(text: string): never {
    throw copybookError(file, (words[at] ?? words.at(-1))?.line, text);
  }
  function skip(...optional: string[]): boolean {
    const found = optional.includes(peek());
    if (found) at++;
    return found;
  }
  function expect(pattern: RegExp, what: string): string {
    const word = peek();
    if (!pattern.test(word)) fail(`expected ${what}, but found ${word ? `"${excerpt(word)}"` : "a period"}.`);
    at++;
    return word;
  }
  const name = (): string => expect(/^(?=.*[A-Z])[A-Z\d][\w-]{0,63}$/, "a name");
  const count = (): number => Number(expect(/^\d{1,9}$/, "the number of occurrences"));

  function occurs(): void {
    entry.occurs = count();
    if (skip("TO")) entry.occurs = count();
    if (entry.occurs === 0) fail(`${entry.name} must occur at least once.`);
    skip("TIMES");
    while (["DEPENDING", "ASCENDING", "DESCENDING", "INDEXED"].includes(peek())) {
      if (peek() === "DEPENDING") entry.varies = true;
      while (peek() && (peek() === "IS" || !startsClause(peek()))) {
        if (skip("DEPENDING")) entry.varies = true;
        else name();
      }
    }
  }

  function clause(): void {
    if (skip("PIC", "PICTURE")) {
      skip("IS");
      entry.picture = expect(/./, "a picture");
    } else if (skip("REDEFINES")) entry.redefines = name();
    else if (skip("OCCURS")) occurs();
    else if (skip("VALUE", "VALUES")) {
      skip("IS", "ARE");
      skip("ALL");
      expect(valueWord, "a value");
      // A doubled quote splits a literal into two words.
      while (/^['"]/.test(peek())) at++;
    } else if (skip("SIGN") || ["LEADING", "TRAILING"].includes(peek())) {
      skip("IS");
      const leading = expect(/^(?:LEADING|TRAILING)$/, "LEADING or TRAILING") === "LEADING";
      entry.sign = { leading, separate: skip("SEPARATE") };
      skip("CHARACTER");
    } else if (skip("SYNC", "SYNCHRONIZED")) {
      entry.synchronized = true;
      skip("LEFT", "RIGHT");
    } else if (skip("JUST", "JUSTIFIED")) skip("RIGHT");
    else if (skip("BLANK")) {
      skip("WHEN");
      expect(/^ZERO(?:E?S)?$/, "ZERO");
    } else if (!skip("IS", "GLOBAL", "EXTERNAL", "VOLATILE")) {
      if (skip("USAGE")) skip("IS");
      entry.usage = usageOf(peek());
      if (/^\d\d?$/.test(peek())) missingPeriod();
      if (!entry.usage) fail(`"${excerpt(peek() || "USAGE")}" is not a clause that hllx knows, in ${entry.name}.`);
      at++;
    }
  }

  function missingPeriod(): never {
    throw copybookError(file, words[at - 1]?.line, `${entry.name} has no period at its end. Code ends at column 72.`);
  }

  if (peek() === "COPY") fail("a copybook that copies another cannot be read. Put that member's text in its place.");
  const line = words[0]?.line ?? 1;
  const level = Number(expect(/^(?:0?[1-9]|[1-4]\d|66|77|88)$/, "a level number from 01 to 49"));
  const named = peek() !== "" && !startsClause(peek());
  const entry: Entry = { level, name: named ? name() : "FILLER", line, ...(comment && { comment }), children: [] };
  if (level === 66 || level === 88) {
    // Without its period, such an entry would hide the next one.
    const hidden = words.findIndex(({ text }, i) => i > at && /^\d\d?$/.test(text) && startsEntry(words[i + 1]?.text));
    if (hidden < 0) return undefined;
    at = hidden;
    missingPeriod();
  }
  while (peek()) clause();
  return entry;
}

function startsEntry(afterNumber: string | undefined): boolean {
  return (
    afterNumber !== undefined && !valueWord.test(afterNumber) && !/^(?:THRU|THROUGH|WHEN|FALSE)$/.test(afterNumber)
  );
}
