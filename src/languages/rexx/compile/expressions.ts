import type { Arithmetic, Comparison, Expression, Variable } from "../syntax/tree.ts";
import { literalValue } from "../value.ts";
import { invoke } from "./invocations.ts";
import { quote } from "./quote.ts";
import { derivedName, read } from "./variables.ts";
import type { Writer } from "./writer.ts";

/** Code and its type: any value, a string, or a JavaScript condition not yet converted to 0 or 1. */
interface Code {
  readonly code: string;
  readonly gives: "value" | "string" | "truth";
}

type Binary = Expression & { kind: "binary" };

/** V8 parses nested code by recursion, so its depth must be bounded. */
const maxDepth = 250;

const arithmetic = {
  "+": "add",
  "-": "subtract",
  "*": "multiply",
  "/": "divide",
  "%": "integerDivide",
  "//": "remainder",
  "**": "power",
} as const satisfies Record<Arithmetic, string>;

function asValue({ code, gives }: Code): string {
  return gives === "truth" ? `(${code} ? 1 : 0)` : code;
}

function asTruth(out: Writer, { code, gives }: Code): string {
  return gives === "truth" ? code : out.call("truth", code);
}

function step(out: Writer, tag: string, code: Code, letters = "I"): Code {
  return out.plan.traced ? { code: out.traced(letters, tag, asValue(code)), gives: "value" } : code;
}

function comparison(out: Writer, operator: Comparison, left: string, right: string): string {
  const not = operator.startsWith("\\") ? "!" : "";
  if (operator === "=" || operator === "\\=") return not + out.call("equal", left, right, "r.numeric");
  if (operator === "==" || operator === "\\==") return not + out.call("strictlyEqual", left, right);
  if (/^(<<|>>)/.test(operator))
    return `(${out.call("compareStrictly", left, right, "r.charset")} ${operator.slice(1)} 0)`;
  return `(${out.call("compare", left, right, "r.numeric", "r.charset")} ${operator} 0)`;
}

function joins(node: Expression): node is Binary {
  return node.kind === "binary" && (node.operator === "||" || node.operator === " ");
}

/** A chain of concatenations becomes one `+` expression, unless TRACE must show each step. */
function concatenation(out: Writer, last: Binary): Code {
  const links = [last];
  let first = last.left;
  for (; !out.plan.traced && joins(first); first = first.left) links.push(first);
  const start = compile(out, first);
  const parts = start.gives === "string" ? [start.code] : ['""', asValue(start)];
  for (const { operator, right } of links.reverse()) {
    if (operator === " ") parts.push('" "');
    parts.push(asValue(compile(out, right)));
  }
  return { code: out.call("joined", parts.join(" + ")), gives: "string" };
}

function binary(out: Writer, node: Binary): Code {
  const { operator } = node;
  if (operator === "||" || operator === " ") return concatenation(out, node);
  const left = compile(out, node.left);
  const right = compile(out, node.right);
  if (operator === "&" || operator === "|" || operator === "&&") {
    // REXX always evaluates both sides, as JavaScript's bitwise operators do.
    return {
      code: `(${asTruth(out, left)} ${operator === "&&" ? "^" : operator} ${asTruth(out, right)})`,
      gives: "truth",
    };
  }
  if (operator in arithmetic) {
    return {
      code: out.call(arithmetic[operator as Arithmetic], asValue(left), asValue(right), "r.numeric"),
      gives: "value",
    };
  }
  return { code: comparison(out, operator as Comparison, asValue(left), asValue(right)), gives: "truth" };
}

function prefix(out: Writer, operator: "+" | "-" | "\\", operand: Code): Code {
  if (operator === "\\") return { code: `!${asTruth(out, operand)}`, gives: "truth" };
  return { code: out.call(operator === "-" ? "negate" : "plus", asValue(operand), "r.numeric"), gives: "value" };
}

/** TRACE shows a variable that has no value as a literal. */
function variable(out: Writer, node: Variable): string {
  const code = read(out, node);
  if (!out.plan.traced) return code;
  const isUnset = `r.variables.get(${derivedName(node)}) === undefined`;
  return out.call(
    "traceValue",
    "r",
    '"I"',
    `r.settings.trace === "I" && ${isUnset} ? ">L>" : ">V>"`,
    out.nesting,
    code,
  );
}

function term(out: Writer, node: Expression): Code {
  switch (node.kind) {
    case "literal": {
      const literal = literalValue(node.value);
      return step(out, ">L>", { code: quote(literal), gives: typeof literal === "string" ? "string" : "value" });
    }
    case "bytes":
      return step(out, ">L>", { code: out.call("fromBytes", "r", `[${node.bytes.join(", ")}]`), gives: "string" });
    case "prefix":
      return step(out, ">P>", prefix(out, node.operator, compile(out, node.operand)));
    case "binary":
      return step(out, ">O>", binary(out, node));
    case "function": {
      const args = node.args.map((arg) => arg && asValue(compile(out, arg)));
      return step(out, ">F>", { code: invoke(out, node, args, "FUNCTION"), gives: "value" });
    }
    default:
      return { code: variable(out, node), gives: "value" };
  }
}

function compile(out: Writer, node: Expression): Code {
  if (out.operands >= maxDepth)
    return { code: out.fail(39, `operations are nested more than ${maxDepth} deep`), gives: "value" };
  out.operands++;
  const code = term(out, node);
  out.operands--;
  return code;
}

function whole(out: Writer, node: Expression): Code {
  return step(out, ">>>", compile(out, node), "R");
}

export function value(out: Writer, node: Expression): string {
  return asValue(whole(out, node));
}

/** Code for a JavaScript string; the empty one if there is no expression. */
export function string(out: Writer, node: Expression | undefined): string {
  if (!node) return '""';
  const code = whole(out, node);
  return code.gives === "string" ? code.code : out.call("text", asValue(code));
}

export function condition(out: Writer, node: Expression): string {
  return asTruth(out, whole(out, node));
}
