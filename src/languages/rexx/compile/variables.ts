// Code that reads and sets variables.
import type { TailPart, Variable } from "../syntax/tree.ts";
import { literalValue } from "../value.ts";
import { quote } from "./quote.ts";
import type { Writer } from "./writer.ts";

/** A part of a tail that has no value stands for its name, and raises no NOVALUE. */
function tailPart(out: Writer, part: TailPart): string {
  return part.kind === "constant"
    ? quote(literalValue(part.value))
    : `(${out.cell(part.name)}.value ?? ${quote(part.name)})`;
}

function tailOf(out: Writer, { stem, tail }: Variable & { kind: "compound" }): string {
  const code = tail.map((part) => tailPart(out, part)).join(' + "." + ');
  if (!out.plan.traced || tail.every((part) => part.kind === "constant")) return code;
  return `${out.traced("I", ">C>", `${quote(stem)} + ${code}`)}.slice(${stem.length})`;
}

export function read(out: Writer, variable: Variable): string {
  if (variable.kind === "compound") return out.call("compound", "r", out.stem(variable.stem), tailOf(out, variable));
  const holder = variable.kind === "stem" ? out.stem(variable.name) : out.cell(variable.name);
  return `(${holder}.value ?? ${out.call("unset", "r", quote(variable.name))})`;
}

/** A statement. The value is found before the tail, which a function in it may change. */
export function assign(out: Writer, variable: Variable, value: string): string {
  const line = out.plan.interpretedAt ?? out.line;
  if (variable.kind === "stem") return `${out.stem(variable.name)}.reset(${value}, ${line});`;
  if (variable.kind === "compound") {
    return `{ const value = ${value}; ${out.stem(variable.stem)}.set(${tailOf(out, variable)}, value, ${line}); }`;
  }
  const cell = out.cell(variable.name);
  return `{ ${cell}.value = ${value}; ${cell}.line = ${line}; }`;
}

export function drop(out: Writer, variable: Variable): string {
  return assign(out, variable, variable.kind === "compound" ? "null" : "undefined");
}

/** The derived name, found without the segment's cells, which do not exist before EXPOSE is done. */
export function derivedName({ kind, name }: Variable): string {
  return kind === "compound" ? `r.variables.derive(${quote(name)})` : quote(name);
}
