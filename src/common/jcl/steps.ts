// Groups a job's statements into steps, with its in-stream procedures expanded and its symbols replaced.
import { grouped } from "../text.ts";
import { jclError, jclLimits, readOperands, unquoted, type Statement } from "./statements.ts";

export type Symbols = ReadonlyMap<string, string>;

export interface Submitter {
  /** The value of &SYSUID. */
  userid: string;
  /** Whether `userid` comes before the job's USER=. */
  chosen?: boolean;
}

interface Dd {
  readonly line: number;
  readonly operands: ReadonlyMap<string, string>;
  readonly data: Statement["data"];
  /** Those that SYMBOLS= puts into the data. */
  readonly symbols: Symbols;
}

export interface Step {
  readonly line: number;
  /** `STEP.PROCSTEP` in a procedure. */
  readonly name: string;
  /** Absent for a catalogued procedure, and for DD statements without an EXEC. */
  readonly program: string | undefined;
  readonly parm: string | undefined;
  /** USER= of the JOB statement. */
  readonly user: string | undefined;
  /** Whether COND=, RESTART= or IF decides if it runs. */
  readonly conditional: boolean;
  /** For each name, the data sets of its concatenation. */
  readonly dds: Map<string, Dd[]>;
}

/** A symbol that has no value stays as it is. */
export function substitute(text: string, symbols: Symbols): string {
  return text.replace(/&&|&([A-Z@#$][A-Z\d@#$]{0,7})\.?/g, (whole, name: string) => symbols.get(name) ?? whole);
}

export function readSteps(statements: readonly Statement[], label: string, user: Submitter): Step[] {
  const steps: Step[] = [];
  const procedures = new Map<string, Statement[]>();
  let job = new Map<string, string>();
  let openIfs = 0;
  let count = 0;

  function operandsOf({ line, operands }: Statement, symbols: Symbols): Map<string, string> {
    const text = substitute(operands, symbols);
    if (text.length <= jclLimits.operandChars) return readOperands(text);
    throw jclError(label, line, `the statement is longer than ${grouped(jclLimits.operandChars)} characters.`);
  }

  function assign(symbols: Map<string, string>, operands: ReadonlyMap<string, string>, line: number): void {
    for (const [name, value] of operands) {
      if (name === "" || /^(?:PARM|COND)\b/.test(name)) continue;
      const text = value.startsWith("'") ? unquoted(value) : value;
      if (text.length > jclLimits.symbolChars) {
        throw jclError(label, line, `a symbol's value is longer than ${jclLimits.symbolChars} characters.`);
      }
      if (symbols.size >= jclLimits.symbols) throw jclError(label, line, `more than ${jclLimits.symbols} symbols.`);
      symbols.set(name, text);
    }
  }

  /** `caller` is the EXEC statement, when `body` is a procedure. */
  function expand(body: readonly Statement[], symbols: Map<string, string>, caller?: Exec): void {
    const firstOfBody = steps.length;
    let firstOfExec = steps.length;
    let execLine = 0;
    let target: Step | undefined;
    let concatenation: Dd[] = [];
    let definition: Statement[] | undefined;

    function addStep(exec: Exec, program: string | undefined): void {
      const { line, name, operands } = exec;
      if (steps.length >= jclLimits.steps) throw jclError(label, line, `more than ${jclLimits.steps} steps.`);
      // PARM= on the call of a procedure is for its first step, and removes that of the others.
      const general = caller?.operands.get("PARM");
      const inherited = general === undefined || steps.length === firstOfBody ? general : "";
      const own = [...operands].find(([keyword]) => /^PARM\b/.test(keyword))?.[1];
      const parm = caller?.operands.get(`PARM.${name}`) ?? inherited ?? own;
      const keywords = [...job.keys(), ...operands.keys(), ...(caller?.operands.keys() ?? [])];
      steps.push({
        line,
        name: [caller?.name, name].filter(Boolean).join("."),
        program,
        parm: unquoted(parm ?? "") || undefined,
        user: unquoted(job.get("USER") ?? "") || undefined,
        conditional: openIfs > 0 || keywords.some((keyword) => /^(?:COND|RESTART)\b/.test(keyword)),
        dds: new Map(),
      });
    }

    function execute(exec: Exec): void {
      firstOfExec = steps.length;
      execLine = exec.line;
      const called = (exec.operands.get("PROC") ?? exec.operands.get("") ?? "").toUpperCase();
      const [header, ...procedure] = procedures.get(called) ?? [];
      if (!header) addStep(exec, exec.operands.get("PGM")?.toUpperCase());
      else if (caller) throw jclError(label, exec.line, "a procedure that calls another one is not supported.");
      else {
        const local = new Map(symbols);
        assign(local, operandsOf(header, symbols), header.line);
        assign(local, exec.operands, exec.line);
        expand(procedure, local, exec);
      }
      target = steps[firstOfExec];
    }

    function define({ line, name, data }: Statement, operands: Map<string, string>): void {
      if (name !== "") {
        const [ddname = "", procedureStep] = name.split(".").reverse();
        if (steps.length === 0 && data) execute({ line, name: "", operands: new Map() });
        const named = steps.slice(firstOfExec).find((step) => step.name.split(".").at(-1) === procedureStep);
        target = named ?? target;
        const earlier = target?.dds.get(ddname)?.[0];
        // Only a procedure's DD can be overridden. Its line is before that of the call.
        if (earlier && data && earlier.line > execLine) {
          const cause = `the step already has ${ddname}, on line ${earlier.line}.`;
          throw jclError(label, line, `${cause} A line that starts with /* or // ends in-stream data.`);
        }
        target?.dds.set(ddname, (concatenation = []));
      }
      concatenation.push({ line, operands, data, symbols: new Map(data && operands.has("SYMBOLS") ? symbols : []) });
    }

    for (const statement of body) {
      const { line, name, operation } = statement;
      if (++count > jclLimits.statements)
        throw jclError(label, line, `more than ${grouped(jclLimits.statements)} statements, with those of procedures.`);
      if (operation === "PROC") procedures.set(name, (definition = []));
      if (operation === "PEND") definition = undefined;
      if (definition) {
        definition.push(statement);
        continue;
      }
      const operands = operandsOf(statement, symbols);
      if (operation === "JOB") {
        job = operands;
        target = undefined;
        symbols.set("SYSUID", user.chosen ? user.userid : unquoted(job.get("USER") ?? user.userid));
      } else if (operation === "SET") assign(symbols, operands, line);
      else if (operation === "IF") openIfs++;
      else if (operation === "ENDIF") openIfs = Math.max(0, openIfs - 1);
      else if (operation === "DD") define(statement, operands);
      else if (operation === "EXEC") execute({ line, name, operands });
    }
    if (definition?.[0])
      throw jclError(label, definition[0].line, "this PROC has no PEND. Give the job that calls it.");
  }

  expand(statements, new Map([["SYSUID", user.userid]]));
  return steps;
}

interface Exec {
  readonly line: number;
  readonly name: string;
  readonly operands: ReadonlyMap<string, string>;
}
