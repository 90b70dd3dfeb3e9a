// The instructions that contain no other clauses. Each becomes one line of code.
import { splitSetting, tracesClauses } from "../runtime/trace.ts";
import type { Clause, Expression, NameReference, Variable } from "../syntax/tree.ts";
import { string, value } from "./expressions.ts";
import { invoke } from "./invocations.ts";
import { quote } from "./quote.ts";
import { parseInstruction } from "./templates.ts";
import { assign, derivedName, drop, read } from "./variables.ts";
import type { Writer } from "./writer.ts";

type Simple = Exclude<Clause, { kind: "do" | "if" | "select" | "label" | "bad" }>;

const numericSetters = { DIGITS: "withDigits", FUZZ: "withFuzz", FORM: "withForm" } as const;

function optional(out: Writer, node: Expression | undefined): string[] {
  return node ? [value(out, node)] : [];
}

function command(out: Writer, node: Expression, source: string, environment?: string): string {
  const where = environment === undefined ? [] : [quote(environment)];
  return `${out.wait(out.call("command", "r", value(out, node), quote(source), ...where))};`;
}

function address(out: Writer, clause: Clause & { kind: "address" }): string {
  if (clause.command) return command(out, clause.command, clause.text, clause.environment);
  const name = clause.environment === undefined ? optional(out, clause.value) : [quote(clause.environment)];
  return `${out.call("address", "r", ...name)};`;
}

function trap(out: Writer, { on, how, condition, label }: Clause & { kind: "trap" }): string {
  if (!on) return `${out.call("setTrap", "r", quote(condition))};`;
  // The other conditions come only from commands, and a routine with a command waits in any case.
  if (condition === "SYNTAX" || condition === "NOVALUE") out.usage.trapLabels.add(label);
  return `${out.call("setTrap", "r", quote(condition), `{ how: ${quote(how)}, label: ${quote(label)} }`)};`;
}

function signal(out: Writer, target: Expression): string {
  if (target.kind === "literal") out.reaches.add(target.value);
  else out.signalsAnywhere = true;
  return `return ${out.call("signal", "r", target.kind === "literal" ? quote(target.value) : value(out, target))};`;
}

function leaveOrIterate(out: Writer, kind: "leave" | "iterate", name: string | undefined): string {
  const loop = out.loops.findLast(({ variable }) => name === undefined || variable === name);
  if (loop) return `break ${kind === "leave" ? "loop" : "pass"}${loop.id};`;
  return `${out.fail(28, name === undefined ? "no loop is active" : `no active loop has the variable ${name}`)};`;
}

function dropName(out: Writer, { variable, indirect }: NameReference): string {
  if (!indirect) return drop(out, variable);
  return `${out.call("forEachName", "r", read(out, variable), "(name) => r.variables.drop(name)")};`;
}

function upper(out: Writer, variable: Variable): string {
  if (variable.kind === "stem") return `${out.fail(32, `UPPER cannot change ${variable.name}`)};`;
  // A variable without a value stays so, but NOVALUE is raised for it.
  const change = assign(out, variable, out.call("upperCase", out.call("text", read(out, variable))));
  return `if (r.variables.get(${derivedName(variable)}) === undefined) ${read(out, variable)}; else ${change}`;
}

function trace(out: Writer, node: Expression | undefined): string {
  if (node && (node.kind !== "literal" || tracesClauses(splitSetting(node.value).letter))) out.usage.traces = true;
  return `${out.call("trace", "r", ...(node?.kind === "literal" ? [quote(node.value)] : optional(out, node)))};`;
}

function interpret(out: Writer, node: Expression): string {
  out.usage.interprets = true;
  const next = out.wait(out.call("interpret", "r", value(out, node)));
  return `{ const next = ${next}; if (next !== ${out.helper("endOfInterpret")}) return next; }`;
}

/** A PROCEDURE that directly follows a label. */
export function procedure(out: Writer, names: readonly NameReference[]): string {
  const steps = names.map(({ variable, indirect }) => {
    const name = derivedName(variable);
    const expose = `r.variables.expose(${name}, callers);`;
    if (!indirect) return expose;
    const list = `r.variables.get(${name}) ?? ${out.call("unset", "r", name)}`;
    return `${expose} ${out.call("forEachName", "r", list, "(name) => r.variables.expose(name, callers)")};`;
  });
  return [`const callers = ${out.call("procedure", "r")};`, ...steps].join(" ");
}

export function instruction(out: Writer, clause: Simple): string {
  switch (clause.kind) {
    case "address":
      return address(out, clause);
    case "assign":
      return assign(out, clause.target, value(out, clause.value));
    case "call": {
      const args = clause.args.map((arg) => arg && value(out, arg));
      return `${out.call("setResult", "r", invoke(out, clause, args, "SUBROUTINE"))};`;
    }
    case "command":
      return command(out, clause.command, clause.text);
    case "drop":
      return clause.names.map((name) => dropName(out, name)).join(" ");
    case "exit":
      return `${out.call("exit", "r", ...optional(out, clause.value))};`;
    case "interpret":
      return interpret(out, clause.value);
    case "iterate":
    case "leave":
      return leaveOrIterate(out, clause.kind, clause.name);
    case "nop":
      return ";";
    case "numeric":
      return `r.numeric = ${out.call(numericSetters[clause.setting], "r.numeric", ...optional(out, clause.value))};`;
    case "options":
      // TSO/E's options all concern double-byte characters, and it ignores words that it does not know.
      return `${string(out, clause.value)};`;
    case "parse":
      return parseInstruction(out, clause);
    case "procedure":
      return `${out.fail(17, "it must be the first instruction of a called routine")};`;
    case "push":
    case "queue":
      return `r.stack.${clause.kind}(${string(out, clause.value)});`;
    case "return":
      return `return ${out.call("finish", "r", ...optional(out, clause.value))};`;
    case "say":
      return `r.say(${string(out, clause.value)});`;
    case "signal":
      return signal(out, clause.target);
    case "trace":
      return trace(out, clause.value);
    case "trap":
      return trap(out, clause);
    case "upper":
      return clause.variables.map((variable) => upper(out, variable)).join(" ");
  }
}
