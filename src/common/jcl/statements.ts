// Turns the records of a job into JCL statements, each with its in-stream data.
import { HllxError } from "../errors.ts";
import { excerpt, grouped } from "../text.ts";

export interface Statement {
  readonly line: number;
  /** Empty if the statement has none. */
  readonly name: string;
  readonly operation: string;
  /** As typed, without comments, and with continued lines joined. */
  readonly operands: string;
  data?: { readonly firstLine: number; readonly records: readonly string[] };
}

export const jclLimits = {
  statements: 10_000,
  operandChars: 10_000,
  steps: 255,
  symbols: 500,
  symbolChars: 255,
} as const;

const textColumns = 71;
const operations = new Set(
  "JOB EXEC DD PROC PEND SET EXPORT IF ELSE ENDIF INCLUDE JCLLIB OUTPUT SCHEDULE NOTIFY COMMAND".split(" "),
);

export function jclError(label: string, line: number, cause: string): HllxError {
  return new HllxError("BAD_INPUT", `${label}:${line}: ${cause}`);
}

/** A manual marks the lines that it leaves out with dots. */
const isFiller = (record: string): boolean => /^(?:\.\.\.|…)?$/.test(record.slice(0, textColumns).trim());

/** Whether the first statement is JCL. */
export function isJcl(text: string): boolean {
  const records = text.slice(0, 4096).split("\n");
  const first = records.find((record) => !isFiller(record) && !record.startsWith("/*")) ?? "";
  return /^ *\/\/(?:\*|[\w@#$.]* +(?:JOB|EXEC|DD|PROC|SET|EXPORT|JCLLIB)(?: |$))/i.test(first.replaceAll("\t", " "));
}

/** A job that was copied from a page may be indented as a whole. */
function withoutMargin(records: readonly string[]): readonly string[] {
  const margin = /^ */.exec(records.find((record) => !isFiller(record)) ?? "")?.[0] ?? "";
  return margin ? records.map((record) => (record.startsWith(margin) ? record.slice(margin.length) : record)) : records;
}

/** The operands by keyword. The first positional one is under the empty name. */
export function readOperands(operands: string): Map<string, string> {
  const parts = [""];
  let depth = 0;
  for (const [token] of operands.matchAll(/'[^']*'|[^'(),]+|./g)) {
    depth += Number(token === "(") - Number(token === ")");
    parts.push(token === "," && depth === 0 ? "" : (parts.pop() ?? "") + token);
  }
  const named = parts.toReversed().map((part): [string, string] => {
    const [head = "", keyword = ""] = /^([\w@#$.]+)=/.exec(part) ?? [];
    return [keyword.toUpperCase(), part.slice(head.length)];
  });
  return new Map(named);
}

/** A value without the parentheses or apostrophes around it. */
export function unquoted(value: string): string {
  const inner = value.replace(/^\((.*)\)$/, "$1");
  return /^'(?:[^']|'')*'$/.test(inner) ? inner.slice(1, -1).replaceAll("''", "'") : inner;
}

export function readStatements(given: readonly string[], label: string): Statement[] {
  const records = withoutMargin(given);
  const statements: Statement[] = [];
  /** The index of the next record, and so the line of the last one read. */
  let next = 0;
  const peek = (): string => (records[next] ?? "").slice(0, textColumns).replaceAll("\t", " ");
  const isMarked = (): boolean => (records[next - 1] ?? "").charAt(textColumns).trim() !== "";

  function continuation(what: string): string {
    const line = next;
    while (peek().startsWith("//*")) next++;
    const text = peek();
    next++;
    if (/^\/\/ +\S/.test(text)) return text;
    throw jclError(label, line, `${what}, but no line that starts with // and a blank continues it.`);
  }

  function joinOperands(first: string): string {
    let operands = "";
    for (let text = first; operands.length <= jclLimits.operandChars;) {
      const field = /^(?:[^ ']|'[^']*')*/.exec(text)?.[0] ?? "";
      operands += field;
      if (text[field.length] === "'") {
        // Quoted text runs to column 71, and goes on in column 16.
        const padding = " ".repeat(Math.max(0, textColumns - (records[next - 1] ?? "").length));
        text = text.slice(field.length) + padding + continuation("an apostrophe is open").replace(/^\/\/ {1,13}/, "");
        if (text.length > jclLimits.operandChars) break;
      } else if (field.endsWith(",")) {
        text = continuation("the statement ends with a comma").slice(2).trimStart();
      } else if (field === text && isMarked()) {
        throw jclError(label, next, "the statement runs past column 71. Break it after a comma.");
      } else {
        // A mark in column 72 continues the comment.
        while (isMarked() && /^\/\/ +\S/.test(peek()) && !operations.has(peek().split(/ +/)[1] ?? "")) next++;
        return operands;
      }
    }
    throw jclError(label, next, `the statement is longer than ${grouped(jclLimits.operandChars)} characters.`);
  }

  function readData(operands: Map<string, string>): Statement["data"] {
    const kind = operands.get("")?.toUpperCase();
    if (kind !== "*" && kind !== "DATA") return undefined;
    const delimiter = unquoted(operands.get("DLM") ?? "") || "/*";
    const ends = (record: string): boolean => record.startsWith(delimiter) || (kind === "*" && record.startsWith("//"));
    const start = next;
    while (next < records.length && !ends(records[next] ?? "")) next++;
    const data = { firstLine: start + 1, records: records.slice(start, next) };
    if (records[next]?.startsWith(delimiter)) next++;
    return data;
  }

  function readStatement(text: string): Statement {
    const line = next + 1;
    // The system supplies this statement for data that has none.
    if (!text.startsWith("//")) return { line, name: "SYSIN", operation: "DD", operands: "*" };
    next++;
    const [head = "", name = "", typed = ""] = /^\/\/(\S*) *([A-Za-z]*(?=[ (]|$)|\S*) */.exec(text) ?? [];
    const operation = typed.toUpperCase();
    if (!operations.has(operation)) {
      const advice = "A continued statement needs a comma above it, and data that starts with // needs DD DATA.";
      throw jclError(label, line, `"${excerpt(text.trim(), 30)}" is not a JCL statement. ${advice}`);
    }
    if (operation === "IF") for (let rest = text; !/[ )]THEN(?: |$)/i.test(rest);) rest = continuation("IF lacks THEN");
    const hasOperands = !["IF", "ELSE", "ENDIF", "PEND"].includes(operation);
    const operands = hasOperands ? joinOperands(text.slice(head.length)) : "";
    return { line, name: name.toUpperCase(), operation, operands };
  }

  let ended = false;
  while (next < records.length) {
    const text = peek();
    if (isFiller(text) || /^\/\/?\*/.test(text)) {
      next++;
      continue;
    }
    // The system skips what lies between the null statement and the next job.
    ended = text.trim() === "//" || (ended && !/^\/\/\S+ +JOB(?: |$)/i.test(text));
    if (ended) {
      next++;
      continue;
    }
    const statement = readStatement(text);
    if (statement.operation === "DD") statement.data = readData(readOperands(statement.operands));
    if (statements.push(statement) > jclLimits.statements) {
      throw jclError(label, statement.line, `more than the limit of ${grouped(jclLimits.statements)} JCL statements.`);
    }
  }
  return statements;
}
