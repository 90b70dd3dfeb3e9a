import { RexxError } from "../errors.ts";
import type { Cursor } from "./cursor.ts";
import { callArguments, expression, literal, optionalExpression } from "./expressions.ts";
import { parseFrom, parseInstruction, takeReference } from "./templates.ts";
import type { Do, Expression, Instruction, NameReference, Repetition, Variable } from "./tree.ts";

export function assignment(cursor: Cursor): Instruction {
  const target = cursor.variable();
  cursor.skip();
  return { kind: "assign", target, value: cursor.atEnd() ? literal("") : expression(cursor) };
}

/** Reads what follows the keyword of an instruction that contains no others. */
export const instructions: Record<string, ((cursor: Cursor) => Instruction) | undefined> = {
  ADDRESS: address,
  ARG: (cursor) => parseFrom(cursor, "ARG", true),
  CALL: (cursor) => trap(cursor, "CALL") ?? call(cursor),
  DROP: (cursor) => ({ kind: "drop", names: names(cursor) }),
  EXIT: (cursor) => ({ kind: "exit", ...optionalExpression(cursor) }),
  INTERPRET: (cursor) => ({ kind: "interpret", value: expression(cursor) }),
  ITERATE: (cursor) => ({ kind: "iterate", ...loopName(cursor) }),
  LEAVE: (cursor) => ({ kind: "leave", ...loopName(cursor) }),
  NOP: () => ({ kind: "nop" }),
  NUMERIC: numeric,
  OPTIONS: (cursor) => ({ kind: "options", ...optionalExpression(cursor) }),
  PARSE: parseInstruction,
  PROCEDURE: procedure,
  PULL: (cursor) => parseFrom(cursor, "PULL", true),
  PUSH: (cursor) => ({ kind: "push", ...optionalExpression(cursor) }),
  QUEUE: (cursor) => ({ kind: "queue", ...optionalExpression(cursor) }),
  RETURN: (cursor) => ({ kind: "return", ...optionalExpression(cursor) }),
  SAY: (cursor) => ({ kind: "say", ...optionalExpression(cursor) }),
  SIGNAL: (cursor) => trap(cursor, "SIGNAL") ?? { kind: "signal", target: nameOrValue(cursor) },
  TRACE: (cursor) => (cursor.atEnd() ? { kind: "trace" } : { kind: "trace", value: nameOrValue(cursor) }),
  UPPER: upper,
};

/** VALUE and an expression. The word may be left out when the expression starts with neither symbol nor string. */
function takeValue(cursor: Cursor): Expression | undefined {
  return cursor.mark() || (cursor.peek(1) && cursor.takeWord("VALUE")) ? expression(cursor) : undefined;
}

function name(cursor: Cursor): string {
  return cursor.takeName() ?? cursor.expected(19, "a name");
}

function nameOrValue(cursor: Cursor): Expression {
  return takeValue(cursor) ?? literal(name(cursor));
}

function address(cursor: Cursor): Instruction {
  if (cursor.atEnd()) return { kind: "address" };
  const value = takeValue(cursor);
  if (value) return { kind: "address", value };
  const environment = name(cursor);
  return { kind: "address", environment, ...(!cursor.atEnd() && { command: expression(cursor) }) };
}

function call(cursor: Cursor): Instruction {
  const quoted = cursor.peek()?.kind === "string";
  return { kind: "call", name: name(cursor), quoted, args: callArguments(cursor) };
}

function trap(cursor: Cursor, how: "CALL" | "SIGNAL"): Instruction | undefined {
  const state = cursor.takeWord("ON", "OFF");
  if (!state) return undefined;
  const on = state === "ON";
  const condition =
    how === "CALL"
      ? cursor.keyword("ERROR", "FAILURE", "HALT")
      : cursor.keyword("ERROR", "FAILURE", "HALT", "NOVALUE", "SYNTAX");
  if (!on || cursor.atEnd()) return { kind: "trap", how, on, condition, label: condition };
  cursor.keyword("NAME");
  return { kind: "trap", how, on, condition, label: name(cursor) };
}

function names(cursor: Cursor): NameReference[] {
  const list: NameReference[] = [];
  do {
    const reference = takeReference(cursor, 20);
    list.push({ variable: reference ?? cursor.variable(), indirect: reference !== undefined });
  } while (!cursor.atEnd());
  return list;
}

function procedure(cursor: Cursor): Instruction {
  if (cursor.atEnd()) return { kind: "procedure", expose: [] };
  cursor.keyword("EXPOSE");
  return { kind: "procedure", expose: names(cursor) };
}

function upper(cursor: Cursor): Instruction {
  const variables: Variable[] = [];
  do {
    const variable = cursor.variable();
    if (variable.kind === "stem") throw new RexxError(32, `UPPER cannot change the stem ${variable.name}`);
    variables.push(variable);
  } while (!cursor.atEnd());
  return { kind: "upper", variables };
}

function numeric(cursor: Cursor): Instruction {
  const setting = cursor.keyword("DIGITS", "FORM", "FUZZ");
  if (setting !== "FORM" || cursor.atEnd()) return { kind: "numeric", setting, ...optionalExpression(cursor) };
  return { kind: "numeric", setting, value: takeValue(cursor) ?? literal(cursor.keyword("SCIENTIFIC", "ENGINEERING")) };
}

/** The control variable that END, LEAVE or ITERATE may name. */
export function loopName(cursor: Cursor): { name?: string } {
  if (cursor.atEnd()) return {};
  if (cursor.peek()?.kind !== "symbol") cursor.expected(20, "the name of a control variable");
  return { name: name(cursor) };
}

const loopKeywords = ["TO", "BY", "FOR", "WHILE", "UNTIL"];

/** What follows the word DO. */
export function doHeader(cursor: Cursor): Pick<Do, "repetition" | "while" | "until"> {
  const repetition = takeRepetition(cursor);
  const keyword = cursor.takeWord("WHILE", "UNTIL");
  const test = keyword && expression(cursor, loopKeywords);
  if (!cursor.atEnd()) cursor.expected(27, "the end of the clause");
  return { ...(repetition && { repetition }), ...(test && (keyword === "WHILE" ? { while: test } : { until: test })) };
}

function takeRepetition(cursor: Cursor): Repetition | undefined {
  if (cursor.peek()?.kind === "symbol" && cursor.mark(1) === "=") return controlled(cursor);
  if (cursor.atEnd() || cursor.atWord(["WHILE", "UNTIL"])) return undefined;
  if (cursor.atWord(loopKeywords)) cursor.expected(27, "a control variable");
  if (!cursor.takeWord("FOREVER")) return { kind: "count", count: expression(cursor, loopKeywords) };
  if (!cursor.atEnd() && !cursor.atWord(["WHILE", "UNTIL"])) cursor.expected(25, "WHILE or UNTIL");
  return { kind: "forever" };
}

function controlled(cursor: Cursor): Repetition {
  const variable = cursor.variable();
  cursor.skip();
  const start = expression(cursor, loopKeywords);
  const limits: (Repetition & { kind: "controlled" })["limits"] = [];
  for (;;) {
    const keyword = cursor.takeWord("TO", "BY", "FOR");
    if (!keyword) return { kind: "controlled", variable, start, limits };
    if (limits.some((limit) => limit.keyword === keyword)) throw new RexxError(27, `${keyword} appears twice`);
    limits.push({ keyword, value: expression(cursor, loopKeywords) });
  }
}
