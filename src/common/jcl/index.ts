// Finds what a JCL job gives to one program.
import { HllxError } from "../errors.ts";
import { excerpt, grouped } from "../text.ts";
import { jclError, jclLimits, readStatements } from "./statements.ts";
import { readSteps, substitute, type Step, type Submitter, type Symbols } from "./steps.ts";

export { isJcl } from "./statements.ts";

export interface JobOptions extends Submitter {
  /** The file's name in messages. */
  label: string;
  /** The one step to take, whatever its conditions. */
  step?: string;
  warn: (message: string) => void;
}

export interface Program {
  name: string;
  /** Where it reads its input. */
  ddname: string;
  /** The most input that a job may give it, after symbols are replaced. */
  maxChars: number;
}

export interface StepInput extends Pick<Step, "name" | "line" | "parm" | "user"> {
  /** The in-stream data, each record at its line of the job. The other lines are empty. */
  readonly records: string[];
  readonly firstLine: number;
}

const titleOf = ({ name }: Step): string => (name ? `step ${excerpt(name)}` : "the step");

/** The input of each step that runs the program, in order. Throws BAD_INPUT unless all of them can be run. */
export function readJob(records: readonly string[], program: Program, options: JobOptions): StepInput[] {
  const { label, step: wanted, warn } = options;
  const steps = readSteps(readStatements(records, label), label, options);
  const chosen = wanted === undefined ? stepsOf(program, steps) : namedSteps(wanted, program, steps, label);
  if (chosen.length === 0) {
    const others = excerpt([...new Set(steps.flatMap((step) => step.program ?? []))].join(", "));
    const cause = `this is JCL, but no step has PGM=${program.name} or a procedure with ${program.ddname}.`;
    throw new HllxError("BAD_INPUT", `${label}: ${cause}${others && ` It runs ${others}.`}`);
  }
  const conditional = wanted === undefined && chosen.find((step) => step.conditional);
  if (conditional && chosen.length > 1) {
    const cause = `${titleOf(conditional)} depends on COND, RESTART or IF, which are not evaluated.`;
    throw jclError(label, conditional.line, `${cause} Choose one with --step: ${namesOf(chosen)}.`);
  }
  let room = program.maxChars;
  const inputs = chosen.map((step) =>
    inputOf(step, program, label, (length) => {
      if ((room -= length) >= 0) return;
      throw jclError(label, step.line, `the job has more than ${grouped(program.maxChars)} characters of input.`);
    }),
  );
  if (conditional)
    warn(`${label}:${conditional.line}: ${titleOf(conditional)} is run whatever COND, RESTART or IF say.`);
  for (const step of wanted === undefined ? steps.filter((other) => !chosen.includes(other)) : []) {
    warn(`${label}:${step.line}: ${titleOf(step)} (${excerpt(step.program ?? "a procedure")}) is not run.`);
  }
  return inputs;
}

/** Refuses `--step` for a file that is not a job. */
export function refuseStep({ label, step }: Pick<JobOptions, "label" | "step">): void {
  if (step !== undefined) throw new HllxError("BAD_INPUT", `${label}: --step is for a JCL job, and this is not one.`);
}

const namesOf = (steps: Step[]): string => excerpt(steps.map(({ name }) => name || "(no name)").join(", "), 200);

/** A catalogued procedure's program is unknown, so it is taken only when no step names the program. */
function stepsOf({ name, ddname }: Program, steps: Step[]): Step[] {
  const named = steps.filter(({ program }) => program === name);
  return named.length > 0 ? named : steps.filter(({ program, dds }) => !program && dds.has(ddname));
}

function namedSteps(wanted: string, program: Program, steps: Step[], label: string): Step[] {
  const named = steps.filter(({ name }) => `${name}.`.startsWith(`${wanted.toUpperCase()}.`));
  const [first, second] = stepsOf(program, named);
  if (first && second) throw jclError(label, second.line, `--step also fits the step on line ${first.line}.`);
  const possible = stepsOf(program, steps);
  if (first || possible.length === 0) return first ? [first] : [];
  const cause = `no step ${excerpt(wanted)} runs ${program.name}. These do: ${namesOf(possible)}.`;
  throw new HllxError("BAD_INPUT", `${label}: ${cause}`);
}

function inputOf(step: Step, { ddname }: Program, label: string, count: (length: number) => void): StepInput {
  const { name, line, parm, user } = step;
  const concatenation = step.dds.get(ddname);
  if (!concatenation) throw jclError(label, line, `${titleOf(step)} has no //${ddname} DD *.`);
  const records: string[] = [];
  let firstLine: number | undefined;
  for (const { data, operands, symbols, ...dd } of concatenation) {
    if (operands.get("")?.toUpperCase() === "DUMMY") break;
    if (!data) {
      const dataSet = operands.get("DSN") ?? operands.get("DSNAME") ?? operands.get("PATH");
      const cause = `${ddname} is ${dataSet ? excerpt(dataSet) : "not in the job"}, and only in-stream data is read.`;
      throw jclError(label, dd.line, `${cause} Give that file itself, or put it after DD *.`);
    }
    firstLine ??= data.firstLine;
    const gap = data.firstLine - 1 - records.length;
    count(gap);
    for (let i = 0; i < gap; i++) records.push("");
    for (const [i, record] of data.records.entries()) {
      const text = symbols.size > 0 ? withSymbols(record, symbols) : record;
      if (text === undefined)
        throw jclError(
          label,
          data.firstLine + i,
          `SYMBOLS= needs lines of at most ${grouped(jclLimits.operandChars)} characters.`,
        );
      count(text.length);
      records.push(text);
    }
  }
  return { name, line, parm, user, records, firstLine: firstLine ?? line };
}

/** A sequence number keeps its columns, if the new text leaves room. Gives nothing for an overlong record. */
function withSymbols(record: string, symbols: Symbols): string | undefined {
  if (record.length > jclLimits.operandChars) return undefined;
  const [, text, tail] = /^(.{70} )( [A-Z\d@#$]{3}\d{5})$/.exec(record) ?? [];
  return text && tail ? substitute(text, symbols).trimEnd().padEnd(text.length) + tail : substitute(record, symbols);
}
