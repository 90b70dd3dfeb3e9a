// Finds problems in an exec without running it, for `hllx check`.
import { didYouMean } from "../../../common/suggest.ts";
import { excerpt } from "../../../common/text.ts";
import {
  isUnsupportedFunction,
  supportsCommand,
  supportsEnvironment,
  supportsFunction,
} from "../commands/supported.ts";
import { describeError } from "../errors.ts";
import { builtins } from "../functions/index.ts";
import { assignmentsOf, commandReader, unknownPart } from "./command-text.ts";
import { callsOf, environmentsByClause, labelsOf, targetOf, unknownEnvironment } from "./flow.ts";
import type { Clause, Program } from "../syntax/tree.ts";
import { allClauses, faultOf } from "../syntax/walk.ts";

interface Finding {
  line: number;
  /** An error would be one on a mainframe too. */
  severity: "error" | "warning";
  message: string;
}

interface LintOptions {
  isBuiltIn: (name: string) => boolean;
  /** The members of the exec library, in capitals. */
  members: ReadonlySet<string>;
}

interface LintResult {
  /** In the order of their lines. */
  findings: Finding[];
  /** The members that the exec calls. */
  routines: Set<string>;
}

const error = (line: number, message: string): Finding => ({ line, severity: "error", message });
const warning = (line: number, message: string): Finding => ({ line, severity: "warning", message });

export function lint(program: Program, options: LintOptions): LintResult {
  const clauses = allClauses(program.body);
  const environments = environmentsByClause(program, "TSO");
  const reached = clauses.filter((clause) => environments.has(clause));
  const routines = new Set<string>();
  const findings = [
    ...syntaxErrors(clauses, environments),
    ...missingNames(reached, labelsOf(program), options, routines),
    ...unsupportedCommands(reached, environments),
  ];
  if (clauses.length === 0) findings.push(warning(1, "the exec holds no instructions. Did its transfer fail?"));
  return { findings: findings.sort((a, b) => a.line - b.line), routines };
}

function* syntaxErrors(clauses: Clause[], reached: ReadonlyMap<Clause, unknown>): Generator<Finding> {
  // Unreachable text, such as notes after EXIT, is harmless: warn once for each block of it.
  let warned = false;
  const errorLines = new Set<number>();
  for (const clause of clauses) {
    const fault = faultOf(clause);
    if (reached.has(clause)) warned = false;
    if (!fault || errorLines.has(fault.line)) continue;
    const message = describeError(fault.number, fault.detail);
    if (reached.has(clause)) {
      errorLines.add(fault.line);
      yield error(fault.line, `${message}.`);
    } else if (!warned) {
      warned = true;
      yield warning(fault.line, `${message}. Nothing leads to this clause, so the exec still runs.`);
    }
  }
}

function* missingNames(
  clauses: Clause[],
  labels: ReadonlyMap<string, unknown>,
  { isBuiltIn, members }: LintOptions,
  routines: Set<string>,
): Generator<Finding> {
  // Comparing names is slow, and after the first few a suggestion is not what is needed.
  let suggestions = 0;
  const suggest = (name: string, ...lists: Iterable<string>[]): string =>
    ++suggestions > 20
      ? ""
      : didYouMean(
          name,
          lists.flatMap((list) => [...list]),
        );

  function* routine(name: string, quoted: boolean, line: number): Generator<Finding> {
    if ((!quoted && labels.has(name)) || isBuiltIn(name)) return;
    const member = name.toUpperCase();
    if (members.has(member)) routines.add(member);
    else if (supportsFunction(name)) return;
    else if (isUnsupportedFunction(member)) {
      yield warning(
        line,
        `the function ${member} is not supported here, so calling it gives error 43. A test can stub it.`,
      );
    } else {
      const detail = `${excerpt(name)} is not a label, a built-in function or an exec in rexx.library`;
      yield error(line, `${describeError(43, detail)}.${suggest(name, labels.keys(), Object.keys(builtins), members)}`);
    }
  }

  for (const clause of clauses) {
    for (const { name, quoted, line } of callsOf(clause)) yield* routine(name, quoted, line);
    const target = targetOf(clause);
    if (target === undefined || labels.has(target)) continue;
    const [name, hint] = [excerpt(target), suggest(target, labels.keys())];
    yield clause.kind === "trap"
      ? warning(clause.line, `there is no label ${name} to go to when ${clause.condition} is raised.${hint}`)
      : error(clause.line, `${describeError(16, name)}.${hint}`);
  }
}

function* unsupportedCommands(clauses: Clause[], environments: ReadonlyMap<Clause, string[]>): Generator<Finding> {
  const commandText = commandReader(assignmentsOf(clauses));
  const used = new Set<string>();
  for (const clause of clauses) {
    if ((clause.kind !== "command" && clause.kind !== "address") || !clause.command) continue;
    const text = commandText(clause.command);
    const verbIsKnown = !text.split(/\s/, 1).join().includes(unknownPart);
    const named = clause.kind === "address" ? clause.environment?.toUpperCase() : undefined;
    for (const environment of named === undefined ? (environments.get(clause) ?? []) : [named]) {
      if (text === "" || environment === unknownEnvironment) continue;
      if (verbIsKnown ? supportsCommand(environment, text) : supportsEnvironment(environment)) continue;
      used.add(environment);
      const command = `the ${excerpt(environment)} command "${excerpt(text)}"`;
      yield warning(clause.line, `${command} is not supported here, so its RC is -3. A test can stub it.`);
    }
  }
  for (const clause of clauses) {
    const environment = clause.kind === "address" && !clause.command ? clause.environment?.toUpperCase() : undefined;
    if (environment === undefined || supportsEnvironment(environment) || used.has(environment)) continue;
    yield warning(
      clause.line,
      `the environment ${excerpt(environment)} is not supported here, so its commands give RC -3.`,
    );
  }
}
