import type { Clause, Expression } from "../syntax/tree.ts";

/** Stands for a part of a command that only the running program knows. */
export const unknownPart = "…";

/** The nesting limit for terms, including the values of variables. */
const maxDepth = 1000;
/** More than a verb needs, or a message shows. */
const maxChars = 300;

/** For each simple variable that the program sets: its one value, or undefined if it may have others. */
export function assignmentsOf(clauses: Clause[]): Map<string, Expression | undefined> {
  const values = new Map<string, Expression | undefined>(["RC", "RESULT", "SIGL"].map((name) => [name, undefined]));
  for (const clause of clauses) {
    if (clause.kind === "assign") {
      values.set(clause.target.name, values.has(clause.target.name) ? undefined : clause.value);
    } else if (clause.kind === "do" && clause.repetition?.kind === "controlled") {
      values.set(clause.repetition.variable.name, undefined);
    } else if (clause.kind === "parse") {
      for (const item of clause.templates.flat()) if (item.kind === "target") values.set(item.variable.name, undefined);
    }
  }
  return values;
}

/** Evaluates as much of a command as possible without running the program. Caches each variable. */
export function commandReader(assignments: Map<string, Expression | undefined>): (command: Expression) => string {
  const [asVerb, asOperand] = [new Map<string, string>(), new Map<string, string>()];

  function text(part: Expression, isVerb: boolean, depth: number): string {
    if (depth > maxDepth) return unknownPart;
    if (part.kind === "literal") return part.value;
    if (part.kind === "binary" && (part.operator === " " || part.operator === "||")) {
      const left = text(part.left, isVerb, depth + 1) + (part.operator === " " ? " " : "");
      return (left + text(part.right, false, depth + 1)).slice(0, maxChars);
    }
    if (part.kind !== "simple") return unknownPart;
    const value = assignments.get(part.name);
    // A verb is often written without quotes. Further on, such a name is more likely one of the exit's variables.
    if (!value) return isVerb && !assignments.has(part.name) ? part.name : unknownPart;
    const known = isVerb ? asVerb : asOperand;
    if (!known.has(part.name)) {
      // Stops the recursion if the value refers to itself.
      known.set(part.name, unknownPart);
      known.set(part.name, text(value, isVerb, depth + 1));
    }
    return known.get(part.name) ?? unknownPart;
  }
  return (command) => text(command, true, 0).trim();
}
