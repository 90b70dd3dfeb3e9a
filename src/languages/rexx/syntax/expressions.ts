import { RexxError } from "../errors.ts";
import { isConstant, variableNamed, type Cursor } from "./cursor.ts";
import { syntaxLimits } from "./limits.ts";
import type { BinaryOperator, Expression, Invocation } from "./tree.ts";

type Operator = [name: BinaryOperator, priority: number];

const concatenation = 4;
// prettier-ignore
const operators: Record<string, Operator | undefined> = {
  "|": ["|", 1], "&&": ["&&", 1],
  "&": ["&", 2],
  "=": ["=", 3], "\\=": ["\\=", 3], "/=": ["\\=", 3], "<>": ["\\=", 3], "><": ["\\=", 3],
  ">": [">", 3], "<": ["<", 3], ">=": [">=", 3], "<=": ["<=", 3], "\\<": [">=", 3], "\\>": ["<=", 3],
  "==": ["==", 3], "\\==": ["\\==", 3], "/==": ["\\==", 3],
  ">>": [">>", 3], "<<": ["<<", 3], ">>=": [">>=", 3], "<<=": ["<<=", 3], "\\<<": [">>=", 3], "\\>>": ["<<=", 3],
  "||": ["||", concatenation],
  "+": ["+", 5], "-": ["-", 5],
  "*": ["*", 6], "/": ["/", 6], "%": ["%", 6], "//": ["//", 6],
  "**": ["**", 7],
};

export function literal(value: string): Expression {
  return { kind: "literal", value };
}

/** Reads to the end of the clause, or to one of the keywords outside parentheses. */
export function expression(cursor: Cursor, keywords: readonly string[] = []): Expression {
  const value = binary(cursor, keywords, 0);
  if (!cursor.atEnd() && !cursor.atWord(keywords)) refuseRest(cursor);
  return value;
}

export function optionalExpression(cursor: Cursor): { value?: Expression } {
  return cursor.atEnd() ? {} : { value: expression(cursor) };
}

/** The arguments of CALL, which run to the end of the clause. */
export function callArguments(cursor: Cursor): Invocation["args"] {
  const args = argumentList(cursor);
  if (!cursor.atEnd()) refuseRest(cursor);
  return args;
}

/** A string of any kind as a term, if one comes next. */
export function takeString(cursor: Cursor): Expression | undefined {
  const token = cursor.peek();
  if (token?.kind !== "string" && token?.kind !== "bytes") return undefined;
  cursor.skip();
  if (token.kind === "string") return literal(token.value);
  return { kind: "bytes", bytes: (token.value.match(/../g) ?? []).map((pair) => parseInt(pair, 16)) };
}

function refuseRest(cursor: Cursor): never {
  const mark = cursor.mark();
  if (mark === ",") throw new RexxError(37, "a comma is outside a list of arguments");
  if (mark === ")") throw new RexxError(37, 'a ")" has no "("');
  return cursor.expected(35, "an operator");
}

function countOperator(cursor: Cursor): void {
  if (++cursor.operators <= syntaxLimits.operators) return;
  throw new RexxError(39, `a clause may have ${syntaxLimits.operators} operators`);
}

/** Blanks and comments may come between the characters of an operator, so each is a token. */
function peekOperator(cursor: Cursor, keywords: readonly string[]): { operator: Operator; tokens: number } | undefined {
  const token = cursor.peek();
  if (!token || cursor.atWord(keywords)) return undefined;
  if (token.kind !== "mark" || token.value === "(") {
    return { operator: [token.afterBlank ? " " : "||", concatenation], tokens: 0 };
  }
  let longest;
  let spelling = "";
  for (let tokens = 1; tokens <= 3 && cursor.mark(tokens - 1); tokens++) {
    spelling += cursor.mark(tokens - 1);
    const operator = operators[spelling];
    if (operator) longest = { operator, tokens };
  }
  return longest;
}

/** All operators group from the left, also `**`. */
function binary(cursor: Cursor, keywords: readonly string[], above: number): Expression {
  let left = prefixed(cursor, keywords);
  for (;;) {
    const found = peekOperator(cursor, keywords);
    if (!found || found.operator[1] <= above) return left;
    const [operator, priority] = found.operator;
    cursor.skip(found.tokens);
    countOperator(cursor);
    left = { kind: "binary", operator, left, right: binary(cursor, keywords, priority) };
  }
}

function prefixed(cursor: Cursor, keywords: readonly string[]): Expression {
  const operator = cursor.mark();
  if (operator !== "+" && operator !== "-" && operator !== "\\") return term(cursor, keywords);
  cursor.skip();
  countOperator(cursor);
  return { kind: "prefix", operator, operand: prefixed(cursor, keywords) };
}

function term(cursor: Cursor, keywords: readonly string[]): Expression {
  const token = cursor.peek();
  if (!token || cursor.atWord(keywords)) return cursor.expected(35, "a term");
  if (token.kind === "mark") {
    if (token.value === "(") return parenthesized(cursor, () => binary(cursor, [], 0));
    return cursor.expected(token.value === "," || token.value === ")" ? 37 : 35, "a term");
  }
  if (token.kind !== "bytes" && cursor.mark(1) === "(" && !cursor.peek(1)?.afterBlank) {
    cursor.skip();
    const args = parenthesized(cursor, () => argumentList(cursor));
    return { kind: "function", name: token.value, quoted: token.kind === "string", args };
  }
  const string = takeString(cursor);
  if (string) return string;
  cursor.skip();
  return isConstant(token.value) ? literal(token.value) : variableNamed(token.value);
}

function parenthesized<Inner>(cursor: Cursor, read: () => Inner): Inner {
  if (++cursor.parentheses > syntaxLimits.nestedParentheses) {
    throw new RexxError(39, `parentheses may be nested ${syntaxLimits.nestedParentheses} deep`);
  }
  cursor.skip();
  const inner = cursor.atEnd() ? undefined : read();
  if (inner === undefined || cursor.atEnd()) throw new RexxError(36, 'a "(" has no ")"');
  if (!cursor.takeMark(")")) refuseRest(cursor);
  cursor.parentheses--;
  return inner;
}

function argumentList(cursor: Cursor): Invocation["args"] {
  const args: Invocation["args"] = [];
  do {
    const omitted = cursor.atEnd() || cursor.mark() === "," || cursor.mark() === ")";
    args.push(omitted ? undefined : binary(cursor, [], 0));
    if (args.length > syntaxLimits.operators)
      throw new RexxError(39, `a call may have ${syntaxLimits.operators} arguments`);
  } while (cursor.takeMark(","));
  while (args.length > 0 && args.at(-1) === undefined) args.pop();
  return args;
}
