import type { Clause, Program } from "../syntax/tree.ts";
import { allClauses, allTerms, branchesOf, expressionsOf } from "../syntax/walk.ts";

/** Marks an environment that is known only at run time. No real name contains a line end. */
export const unknownEnvironment = "\n";

/** The current environment and the one that a bare ADDRESS goes back to. */
type Addresses = readonly [current: string, previous: string];

/** Limits the ADDRESS states tracked for one clause, to bound the time. */
const maxStatesPerClause = 8;

export function labelsOf(program: Program): Map<string, Clause> {
  const labels = new Map<string, Clause>();
  for (const clause of allClauses(program.body)) {
    if (clause.kind === "label" && !labels.has(clause.name)) labels.set(clause.name, clause);
  }
  return labels;
}

/** The routines that a clause calls, by CALL or as functions. */
export function callsOf(clause: Clause): { name: string; quoted: boolean; line: number }[] {
  const calls: ReturnType<typeof callsOf> = clause.kind === "call" ? [clause] : [];
  for (const { expression, line } of expressionsOf(clause)) {
    for (const term of allTerms(expression)) {
      if (term.kind === "function") calls.push({ name: term.name, quoted: term.quoted, line });
    }
  }
  return calls;
}

/** The label that a SIGNAL or a trap names literally. */
export function targetOf(clause: Clause): string | undefined {
  if (clause.kind === "trap" && clause.on) return clause.label;
  return clause.kind === "signal" && clause.target.kind === "literal" ? clause.target.value : undefined;
}

/** Which clauses may come next within a routine. Flow continues past a syntax error, so later problems are found. */
function link(body: Clause[], after: Clause[], successors: Map<Clause, Clause[]>): void {
  for (const [index, clause] of body.entries()) {
    const following = body[index + 1];
    const next = following ? [following] : after;
    const branches = branchesOf(clause);
    if (branches.length === 0) {
      const leaves = clause.kind === "exit" || clause.kind === "return" || clause.kind === "signal";
      if (!leaves) successors.set(clause, next);
      continue;
    }
    const loops = clause.kind === "do" && (clause.repetition ?? clause.while ?? clause.until) !== undefined;
    for (const branch of branches) link(branch, loops ? [clause] : next, successors);
    const entries = branches.flatMap((branch) => branch.slice(0, 1));
    const fallsThrough = loops || entries.length < branches.length;
    successors.set(clause, fallsThrough ? entries.concat(next) : entries);
  }
}

function addressesAfter(clause: Clause, [current, previous]: Addresses): Addresses {
  if (clause.kind !== "address" || clause.command) return [current, previous];
  if (!clause.value) return [clause.environment?.toUpperCase() ?? previous, current];
  return [clause.value.kind === "literal" ? clause.value.value.toUpperCase() : unknownEnvironment, current];
}

/** The environments that may be current at each clause. A clause that can never be reached is not in the map. */
export function environmentsByClause(program: Program, first: string): Map<Clause, string[]> {
  const labels = labelsOf(program);
  const successors = new Map<Clause, Clause[]>();
  link(program.body, [], successors);

  const states = new Map<Clause, Addresses[]>();
  const environments = new Map<Clause, string[]>();
  const pending: [Clause, Addresses][] = [];
  function reach(clause: Clause | undefined, addresses: Addresses): void {
    if (!clause) return;
    const known = states.get(clause) ?? [];
    if (known.length >= maxStatesPerClause) return;
    if (known.some(([current, previous]) => current === addresses[0] && previous === addresses[1])) return;
    states.set(clause, known.concat([addresses]));
    const names = known.length === 0 ? [] : (environments.get(clause) ?? []);
    if (!names.includes(addresses[0])) environments.set(clause, names.concat(addresses[0]));
    pending.push([clause, addresses]);
  }

  let anyLabel: Addresses | undefined;
  function follow(): void {
    for (let step = pending.pop(); step; step = pending.pop()) {
      const [clause, addresses] = step;
      const target = targetOf(clause);
      if (target !== undefined) reach(labels.get(target), addresses);
      else if (clause.kind === "interpret" || clause.kind === "signal") anyLabel ??= addresses;
      for (const { name, quoted } of callsOf(clause)) if (!quoted) reach(labels.get(name), addresses);
      for (const next of successors.get(clause) ?? []) reach(next, addressesAfter(clause, addresses));
    }
  }

  reach(program.body[0], [first, first]);
  follow();
  // INTERPRET and SIGNAL VALUE may lead to labels that nothing names.
  if (anyLabel) for (const label of labels.values()) if (!states.has(label)) reach(label, anyLabel);
  follow();
  return environments;
}
