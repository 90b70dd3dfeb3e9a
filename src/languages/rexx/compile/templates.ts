// PARSE, ARG and PULL.
import type { Expression, Instruction, TemplateItem } from "../syntax/tree.ts";
import { literalValue } from "../value.ts";
import { string, value } from "./expressions.ts";
import { quote } from "./quote.ts";
import { assign } from "./variables.ts";
import type { Writer } from "./writer.ts";

type Parse = Instruction & { kind: "parse" };

const version = "REXX370 3.48 01 May 1992";

/** Only ARG has more than one string. */
function sourceOf(out: Writer, parse: Parse, index: number): string {
  if (parse.source === "ARG") return out.call("text", `r.args[${index}] ?? ""`);
  if (index > 0) return '""';
  switch (parse.source) {
    case "VALUE":
    case "VAR":
      return string(out, parse.value);
    case "PULL":
      return '(r.stack.pull() ?? "")';
    case "EXTERNAL":
      // There is no terminal, and TSO/E gives the same at the end of SYSTSIN.
      return '""';
    case "NUMERIC":
      return out.call("numericString", "r");
    case "SOURCE":
      return out.call("sourceString", "r");
    case "VERSION":
      return quote(version);
  }
}

function position(out: Writer, node: Expression): string {
  const known = node.kind === "literal" ? literalValue(node.value) : undefined;
  return typeof known === "number" && known >= 0 ? String(known) : out.call("count", "r", value(out, node));
}

function move(out: Writer, item: TemplateItem & { kind: "pattern" | "position" }): string {
  if (item.kind === "pattern") {
    return `cursor.find(${item.value.kind === "literal" ? quote(item.value.value) : string(out, item.value)});`;
  }
  const amount = position(out, item.value);
  return item.sign === "="
    ? `cursor.toColumn(${amount});`
    : `cursor.moveBy(${item.sign === "-" ? "0 - " : ""}${amount});`;
}

function share(out: Writer, targets: readonly TemplateItem[]): string[] {
  return targets.map((item, index) => {
    const piece = index === targets.length - 1 ? "cursor.rest()" : "cursor.word()";
    if (item.kind === "target") return assign(out, item.variable, out.traced("IR", ">>>", piece));
    return `${out.traced("IR", ">.>", piece)};`;
  });
}

function template(out: Writer, source: string, items: readonly TemplateItem[]): string {
  const [only] = items;
  if (items.length === 1 && only?.kind === "target") return assign(out, only.variable, out.traced("IR", ">>>", source));
  const steps = [[`const cursor = new ${out.call("Cursor", source)};`]];
  let targets: TemplateItem[] = [];
  for (const item of items) {
    if (item.kind === "target" || item.kind === "placeholder") {
      targets.push(item);
    } else {
      steps.push([move(out, item)], share(out, targets));
      targets = [];
    }
  }
  if (targets.length > 0) steps.push(["cursor.toEnd();"], share(out, targets));
  return `{ ${steps.flat().join(" ")} }`;
}

export function parseInstruction(out: Writer, parse: Parse): string {
  return parse.templates
    .map((items, index) => {
      const source = sourceOf(out, parse, index);
      return template(out, parse.upper ? out.call("upperCase", source) : source, items);
    })
    .join(" ");
}
