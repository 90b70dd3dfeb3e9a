import { isConstant, type Cursor } from "./cursor.ts";
import { expression, literal, takeString } from "./expressions.ts";
import type { Expression, Instruction, ParseSource, TemplateItem, Variable } from "./tree.ts";

/** What follows the word PARSE. */
export function parseInstruction(cursor: Cursor): Instruction {
  const upper = cursor.takeWord("UPPER") !== undefined;
  const source = cursor.keyword("ARG", "EXTERNAL", "NUMERIC", "PULL", "SOURCE", "VALUE", "VAR", "VERSION");
  return parseFrom(cursor, source, upper);
}

export function parseFrom(cursor: Cursor, source: ParseSource, upper: boolean): Instruction {
  const value = source === "VAR" ? cursor.variable() : source === "VALUE" ? valueBeforeWith(cursor) : undefined;
  const templates: TemplateItem[][] = [];
  do {
    const items: TemplateItem[] = [];
    while (!cursor.atEnd() && cursor.mark() !== ",") items.push(templateItem(cursor));
    templates.push(items);
  } while (cursor.takeMark(","));
  return { kind: "parse", upper, source, ...(value && { value }), templates };
}

function valueBeforeWith(cursor: Cursor): Expression {
  const value = cursor.atEnd() || cursor.atWord(["WITH"]) ? literal("") : expression(cursor, ["WITH"]);
  if (!cursor.takeWord("WITH")) cursor.expected(38, "WITH");
  return value;
}

function templateItem(cursor: Cursor): TemplateItem {
  const sign = cursor.mark();
  if (sign === "+" || sign === "-" || sign === "=") {
    cursor.skip();
    return { kind: "position", sign, value: takeReference(cursor, 38) ?? column(cursor) };
  }
  const pattern = takeString(cursor) ?? takeReference(cursor, 38);
  if (pattern) return { kind: "pattern", value: pattern };
  if (cursor.takeWord(".")) return { kind: "placeholder" };
  const token = cursor.peek();
  if (token?.kind !== "symbol") return cursor.expected(38, "a variable, a pattern or a position");
  if (isConstant(token.value)) return { kind: "position", sign: "=", value: column(cursor) };
  return { kind: "target", variable: cursor.variable() };
}

function column(cursor: Cursor): Expression {
  const token = cursor.peek();
  if (token?.kind !== "symbol" || !/^(\d+(\.\d*)?|\.\d+)(E[+-]?\d+)?$/.test(token.value)) {
    return cursor.expected(38, "a number");
  }
  cursor.skip();
  return literal(token.value);
}

/** `(name)`, if it comes next. The error for something other than a name depends on the instruction. */
export function takeReference(cursor: Cursor, errorNumber: number): Variable | undefined {
  if (!cursor.takeMark("(")) return undefined;
  if (cursor.peek()?.kind !== "symbol") cursor.expected(errorNumber, "the name of a variable");
  const variable = cursor.variable();
  if (!cursor.takeMark(")")) cursor.expected(46, '")"');
  return variable;
}
