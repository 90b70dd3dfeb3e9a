import {
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  visit,
  type Document,
  type Node,
  type Tags,
} from "yaml";
import type { z } from "zod";
import { readText, type DecodeOptions } from "./decode.ts";
import { DiagnosticError, formatPlace, type Place } from "./diagnostics.ts";
import { messageOf, type HllxError, type HllxErrorCode } from "./errors.ts";
import { readPlainJson } from "./plain-json.ts";
import { withProgress } from "./progress.ts";
import { labelOf, type ReadOptions } from "./read-file.ts";
import { excerpt, grouped, printable } from "./text.ts";
import { expanded, parseCompact } from "./yaml-compact.ts";

/** The way to a value: keys and list positions. */
export type ValuePath = readonly PropertyKey[];

export interface Problem {
  path: ValuePath;
  message: string;
}

const problemsShown = 20;
const maxAliasCount = 10_000;

// Every scalar stays text, so that `001` and `NO` survive, but for the two spellings that JSON and YAML tools write
// for "nothing". NULL in capitals is a ZMF code.
const nothing: Tags = [
  { tag: "tag:yaml.org,2002:null", default: true, test: /^(?:~|null)?$/, resolve: () => null, stringify: () => "" },
];

const yaml = {
  schema: "failsafe",
  customTags: nothing,
  merge: true,
  prettyErrors: false,
  logLevel: "error",
  // The library compares each key with all before it, and does not say which one it found twice.
  uniqueKeys: false,
} as const;

/** A YAML or JSON file of the user's, which can say on what line any of its values stands. */
export class YamlFile {
  readonly label: string;
  /** Maps, lists, strings and nulls only. */
  readonly value: unknown;
  readonly #code: HllxErrorCode;
  readonly #text: string;
  readonly #compact: boolean;
  readonly #lines = new LineCounter();
  #document: Document | undefined;

  static read(path: string, options: ReadOptions & DecodeOptions): YamlFile {
    return new YamlFile(readText(path, options), options.label ?? labelOf(path), options.code);
  }

  /** `compact` is for a file that may be large: see `parseCompact`. */
  constructor(text: string, label: string, code: HllxErrorCode = "BAD_INPUT", { compact = false } = {}) {
    this.#compact = compact;
    this.label = label;
    this.#code = code;
    this.#text = text;
    this.value = readPlainJson(text) ?? this.#readYaml();
  }

  /** Parsed on first use, since JSON needs it only to find a line. */
  get document(): Document {
    const [text, lines] = [this.#text, this.#lines];
    return (this.#document ??= this.#compact
      ? withProgress(this.label, text.length, (onProgress) =>
          parseCompact(text, { yaml, lines, onProgress, isValid: (row) => !findBadName(row) }),
        )
      : parseDocument(text, { ...yaml, lineCounter: lines }));
  }

  #readYaml(): unknown {
    const [error] = this.document.errors;
    if (error) {
      const [offset] = error.pos;
      const line = this.#text.split("\n")[this.#lines.linePos(offset).line - 1] ?? "";
      const pasted = lineHints.find(([pattern]) => pattern.test(line))?.[1];
      throw this.#errorAt(offset, pasted ?? syntaxHints[error.code] ?? printable(error.message));
    }
    const badName = findBadName(this.document);
    if (badName) throw this.#errorAt(badName.offset, badName.problem);
    try {
      return this.document.toJS({ maxAliasCount });
    } catch (cause) {
      const tooMany = `its aliases repeat a value more than ${grouped(maxAliasCount)} times, which is the limit`;
      // The library's other ReferenceError, for an alias with no anchor, has been ruled out above.
      const problem = cause instanceof ReferenceError ? tooMany : printable(messageOf(cause));
      throw new DiagnosticError(this.#code, [{ file: this.label, text: `${problem}.` }], { cause });
    }
  }

  #errorAt(offset: number, problem: string): HllxError {
    const { line, col } = this.#lines.linePos(offset);
    return new DiagnosticError(this.#code, [{ file: this.label, line, column: col, text: `${problem}.` }]);
  }

  /** `file:line` of a value, or of the nearest thing around it that the file has. */
  where(path: ValuePath): string {
    return formatPlace(this.#placeOf(path));
  }

  #placeOf(path: ValuePath): Place {
    let node: unknown = this.document.contents;
    let offset = isNode(node) ? (node.range?.[0] ?? 0) : 0;
    for (const step of path) {
      node = expanded(isAlias(node) ? node.resolve(this.document) : node);
      let place: unknown;
      if (isMap(node)) {
        const keys = node.items.map(({ key }) => (isScalar(key) ? String(key.value) : ""));
        const exact = keys.indexOf(String(step));
        const index = exact >= 0 ? exact : keys.findIndex((key) => key.toLowerCase() === String(step).toLowerCase());
        [place, node] = [node.items[index]?.key, node.items[index]?.value];
      } else if (isSeq(node) && typeof step === "number") {
        place = node = node.items[step];
      }
      if (!isNode(place)) break;
      offset = place.range?.[0] ?? offset;
    }
    return { file: this.label, line: this.#lines.linePos(offset).line };
  }

  /** An error that lists each problem under its line. */
  error(...problems: Problem[]): HllxError {
    const shown = problems
      .slice(0, problemsShown)
      .map(({ path, message }) => ({ ...this.#placeOf(path), text: message }));
    if (problems.length > problemsShown)
      shown.push({ file: this.label, text: `and ${problems.length - problemsShown} more.` });
    return new DiagnosticError(this.#code, shown);
  }

  /** Converts the file by a schema made from the pieces in schema.ts. */
  parse<T>(schema: z.ZodType<T>): T {
    // A file is read once, so the parsers that zod would generate cost more than they save.
    const parsed = schema.safeParse(this.value, { jitless: true });
    if (parsed.success) return parsed.data;
    throw this.error(...parsed.error.issues);
  }
}

/** Finds a key given twice, a key indented with what only looks like blanks, and an alias with no anchor. */
function findBadName(document: Document): { offset: number; problem: string } | undefined {
  const anchors = new Set<string>();
  let found: ReturnType<typeof findBadName>;
  function stopAt(node: Node, problem: string): symbol {
    found = { offset: node.range?.[0] ?? 0, problem };
    return visit.BREAK;
  }
  visit(document, (_, node) => {
    if (isAlias(node)) return anchors.has(node.source) ? undefined : stopAt(node, quoteStar);
    if (isNode(node) && node.anchor) anchors.add(node.anchor);
    if (!isMap(node)) return undefined;
    const seen = new Set<string>();
    for (const { key } of node.items) {
      if (!isScalar(key) || typeof key.value !== "string") continue;
      if (seen.has(key.value)) return stopAt(key, `${excerpt(key.value)} is given twice`);
      if (key.type === "PLAIN" && key.value.startsWith("\u00a0")) return stopAt(key, noBreakIndent);
      seen.add(key.value);
    }
    return undefined;
  });
  return found;
}

const quoteStar = "a value that starts with * must be in quotes";
const noBreakIndent = "this line is indented with no-break spaces, as text from a web page can be; YAML needs blanks";

/** Causes that the parser cannot know, told from the line on which it stopped. */
const lineHints: [RegExp, string][] = [
  [/^\s*```/, "remove the ``` lines, which belong to Markdown"],
  [/^\s*\/[/*]/, "a comment starts with # here"],
  [/:\u00a0/, "the colon is followed by a no-break space; YAML needs a blank"],
];

const syntaxHints: Partial<Record<string, string>> = {
  BAD_DQ_ESCAPE: "between double quotes, a backslash must be written twice",
  BLOCK_AS_IMPLICIT_KEY: 'put a value that holds ": " in quotes, or check the indentation of the next line',
  RESOURCE_EXHAUSTION: "the values are nested too deeply",
  TAB_AS_INDENT: "this line is indented with a tab; YAML needs blanks",
  MULTIPLE_DOCS: "a second YAML document starts here; keep one to a file",
  BAD_ALIAS: quoteStar,
};
