// How a command reads and sets the variables that its operands name.
import { charsetOf, upperCase } from "../charset.ts";
import { symbolKind } from "../runtime/scope.ts";
import type { Variables } from "../runtime/types.ts";

export function isVariableName(name: string, charset = charsetOf("1047")): boolean {
  return symbolKind(name, charset) === "variable";
}

/** The name that a symbol stands for, as in the program's own text: `line.i` is `LINE.3` when `i` is 3. */
export function derivedName(symbol: string, variables: Variables): string {
  const parts = upperCase(symbol).split(".");
  return parts.map((part, i) => (i > 0 ? (variables.get(part) ?? part) : part)).join(".");
}

/** LINKMVS is given the names of variables, and passes their values. One that is not set passes its name. */
export function linkParameters(operands: string, variables: Variables): string[] {
  return (operands.match(/\S+/g) ?? []).map((symbol) => {
    const name = derivedName(symbol, variables);
    return variables.get(name) ?? name;
  });
}

/** Sets `PREFIX1` onwards, and the count in `PREFIX0`. */
export function setLines(variables: Variables, prefix: string, lines: readonly string[]): void {
  lines.forEach((line, i) => variables.set(`${prefix}${i + 1}`, line));
  variables.set(`${prefix}0`, lines.length);
}

/** A count as a command takes it: digits, perhaps between blanks. */
export function countOf(text: string | undefined): number | undefined {
  return text !== undefined && /^\d{1,9}$/.test(text.trim()) ? Number(text) : undefined;
}
