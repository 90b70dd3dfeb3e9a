// EXECIO lines|* DISKR|DISKRU|DISKW ddname [linenum] [( [FIFO|LIFO|SKIP] [STEM name] [OPEN] [FINIS] [)]]
import { excerpt } from "../../../common/text.ts";
import { upperCase } from "../charset.ts";
import type { RexxContext } from "../runtime/types.ts";
import { resolveKeyword } from "./keywords.ts";
import { countOf, derivedName, isVariableName } from "./variables.ts";

/** Ends EXECIO with RC 20. */
export class ExecioError extends Error {}

export interface Execio {
  /** Infinity for `*`. */
  count: number;
  mode: "DISKR" | "DISKRU" | "DISKW";
  ddname: string;
  firstLine: number | undefined;
  order: "FIFO" | "LIFO" | "SKIP";
  /** What stands before each line's number, with its dot if it has one. */
  stem?: string;
  opens?: boolean;
  closes?: boolean;
}

function wrong(expected: string, found: string | undefined): never {
  throw new ExecioError(`expected ${expected}, but found ${found === undefined ? "nothing" : `"${excerpt(found)}"`}.`);
}

export function readExecio(operands: string, { variables, charset }: RexxContext): Execio {
  const [head = "", ...rest] = upperCase(operands).split("(");
  const [lines, mode, ddname, line, extra] = head.match(/\S+/g) ?? [];
  const count = lines === "*" ? Infinity : (countOf(lines) ?? wrong("a number of lines or *", lines));
  if (mode !== "DISKR" && mode !== "DISKRU" && mode !== "DISKW") wrong("DISKR, DISKRU or DISKW", mode);
  if (ddname === undefined) wrong("a ddname", ddname);
  const stray = mode === "DISKW" ? line : extra;
  if (stray !== undefined) wrong('"(" before the options', stray);
  const firstLine =
    line === undefined ? undefined : countOf(line) || wrong('a line number, or "(" before the options', line);

  const request: Execio = { count, mode, ddname, firstLine, order: "FIFO" };
  const options: string[] = rest.join("(").replace(/\)$/, "").match(/\S+/g) ?? [];
  const known = mode === "DISKW" ? "STEM OPEN FINIS" : "FIFO LIFO SKIP STEM OPEN FINIS";
  for (let word; (word = options.shift());) {
    const option = resolveKeyword(word, known);
    if (option === "OPEN") request.opens = true;
    else if (option === "FINIS") request.closes = true;
    else if (option === "STEM") {
      const name = options.shift();
      request.stem =
        name && isVariableName(name, charset) ? derivedName(name, variables) : wrong("a name after STEM", name);
    } else if (option === "FIFO" || option === "LIFO" || option === "SKIP") request.order = option;
    else wrong(`${mode === "DISKW" ? "" : "FIFO, LIFO, SKIP, "}STEM, OPEN or FINIS`, word);
  }
  return request;
}
