import type { Clause, Expression, Fault } from "./tree.ts";

/** The lists of clauses nested in a clause, in the order written. */
export function branchesOf(clause: Clause): Clause[][] {
  switch (clause.kind) {
    case "bad":
      return [clause.skipped ?? []];
    case "do":
      return [clause.body];
    case "if":
      return [clause.then, clause.else ?? []];
    case "select":
      return [...clause.whens.map((when) => when.then), clause.otherwise ?? []];
    default:
      return [];
  }
}

/** Every clause at any depth, in the order written. */
export function allClauses(body: Clause[], found: Clause[] = []): Clause[] {
  for (const clause of body) {
    found.push(clause);
    for (const branch of branchesOf(clause)) allClauses(branch, found);
  }
  return found;
}

export function faultOf(clause: Clause): Fault | undefined {
  if (clause.kind === "bad") return clause.fault;
  return clause.kind === "do" || clause.kind === "select" ? clause.end.fault : undefined;
}

/** The expressions that a clause itself evaluates, each with its line. */
export function expressionsOf(clause: Clause): { expression: Expression; line: number }[] {
  if (clause.kind === "select") return clause.whens.map(({ condition, line }) => ({ expression: condition, line }));
  return ownExpressions(clause)
    .filter((expression) => expression !== undefined)
    .map((expression) => ({ expression, line: clause.line }));
}

function ownExpressions(clause: Clause): (Expression | undefined)[] {
  switch (clause.kind) {
    case "address":
      return [clause.command, clause.value];
    case "call":
      return clause.args;
    case "command":
      return [clause.command];
    case "if":
      return [clause.condition];
    case "signal":
      return [clause.target];
    case "do": {
      const { repetition } = clause;
      const count = repetition?.kind === "count" ? [repetition.count] : [];
      const limits =
        repetition?.kind === "controlled" ? [repetition.start, ...repetition.limits.map(({ value }) => value)] : [];
      return [...count, ...limits, clause.while, clause.until];
    }
    default:
      return "value" in clause ? [clause.value] : [];
  }
}

/** An expression and all its parts, from the left. */
export function allTerms(expression: Expression, found: Expression[] = []): Expression[] {
  found.push(expression);
  if (expression.kind === "prefix") allTerms(expression.operand, found);
  if (expression.kind === "binary") allTerms(expression.right, allTerms(expression.left, found));
  if (expression.kind === "function") for (const arg of expression.args) if (arg) allTerms(arg, found);
  return found;
}
