// Running routines: internal ones, added functions, external execs and the strings of INTERPRET.
import { ownValue } from "../../../common/own-value.ts";
import { RexxError } from "../errors.ts";
import type { Argument } from "../functions/builtin.ts";
import { text, type Value } from "../value.ts";
import { ExecEnd, exit, ExternalError, recover } from "./conditions.ts";
import { Routine, type CallType, type Program, type Segment, type Session } from "./routine.ts";
import { tracesClauses } from "./trace.ts";

/** How deep calls and INTERPRETs may nest. */
const MAX_DEPTH = 1000;
const maxCachedStrings = 500;

function deeper({ depth }: Routine): number {
  if (depth >= MAX_DEPTH) throw new RexxError(11, `calls are nested more than ${MAX_DEPTH} deep`);
  return depth + 1;
}

export function enter(caller: Routine, callType: CallType, args: readonly Argument[]): Routine {
  const routine = new Routine(caller.exec, args, callType, deeper(caller), caller);
  caller.variables.cell("SIGL").value = caller.line;
  return routine;
}

/** Calls a label synchronously. The compiler uses it where the routine can never await. */
export function call(caller: Routine, start: Segment, callType: CallType, args: Argument[]): Value | undefined {
  const routine = enter(caller, callType, args);
  for (let next: Segment | undefined = start; next !== undefined; routine.mayBeProcedure = false) {
    try {
      next = next(routine) as Segment | undefined;
    } catch (thrown) {
      next = recover(routine, thrown);
    }
  }
  return routine.result;
}

export async function run(routine: Routine, start: Segment): Promise<Value | undefined> {
  for (let next: Segment | undefined = start; next !== undefined; routine.mayBeProcedure = false) {
    try {
      const step: ReturnType<Segment> = next(routine);
      next = step instanceof Promise ? await step : step;
    } catch (thrown) {
      next = recover(routine, thrown);
    }
  }
  return routine.result;
}

export function callAsync(caller: Routine, start: Segment, callType: CallType, args: Argument[]): Promise<Argument> {
  return run(enter(caller, callType, args), start);
}

/** The RETURN instruction. */
export function finish(routine: Routine, result?: Value): undefined {
  if (result === undefined && routine.callType === "FUNCTION") throw new RexxError(45);
  routine.result = result;
}

export function setResult({ variables }: Routine, result: Value | undefined): void {
  variables.cell("RESULT").value = result;
}

interface Invocation {
  readonly args: readonly Argument[];
  readonly callType: CallType;
  readonly environment: string;
  readonly depth: number;
}

/** Creates a program's main routine, and a function that runs it. */
export function startExec(
  session: Session,
  program: Program,
  { args, callType, environment, depth }: Invocation,
): { main: Routine; runToEnd: () => Promise<ExecEnd> } {
  const { start, labels } = session.link(program);
  const exec = { ...session, program, labels, callType, firstEnvironment: environment, interpreted: new Map() };
  const main = new Routine(exec, args, callType, depth);
  async function runToEnd(): Promise<ExecEnd> {
    try {
      const result = await run(main, start);
      return new ExecEnd(main.line, result);
    } catch (thrown) {
      if (thrown instanceof ExecEnd) return thrown;
      throw thrown;
    }
  }
  return { main, runToEnd };
}

async function runExternal(caller: Routine, name: string, callType: CallType, args: Argument[]): Promise<Argument> {
  const { functions = {}, external, fallbackFunction } = caller.exec.options;
  const added = ownValue(functions, name);
  const program = added ? undefined : await external?.(name);
  if (!program) {
    const found = added ?? fallbackFunction?.(name);
    if (!found) throw new RexxError(43, name);
    return found(
      args.map((arg) => (arg === undefined ? arg : text(arg))),
      caller,
    );
  }
  const invocation = { args, callType, environment: caller.settings.environment, depth: deeper(caller) };
  const { result, error } = await startExec(caller.exec, program, invocation).runToEnd();
  if (error) throw new ExternalError(name, error);
  return result;
}

export async function callExternal(
  caller: Routine,
  name: string,
  callType: CallType,
  args: Argument[],
): Promise<Argument> {
  const result = await runExternal(caller, name, callType, args);
  if (result === undefined && callType === "FUNCTION") throw new RexxError(44, name);
  return result;
}

/** A marker, never run: interpreted code returns it when it ends without SIGNAL or RETURN. */
export const endOfInterpret: Segment = (routine) => exit(routine);

export async function interpret(routine: Routine, value: Value): Promise<Segment | undefined> {
  const { interpreted, labels, options } = routine.exec;
  if (!options.interpreter)
    throw new RexxError(49, "this program was bundled without the compiler that INTERPRET needs");
  const traced = tracesClauses(routine.settings.trace);
  const key = `${routine.line} ${traced} ${value}`;
  let segment = interpreted.get(key);
  if (!segment) {
    if (interpreted.size >= maxCachedStrings) interpreted.clear();
    segment = options.interpreter(text(value), { line: routine.line, labels, traced, codePage: routine.charset.name });
    interpreted.set(key, segment);
  }
  routine.depth = deeper(routine);
  try {
    return await segment(routine);
  } finally {
    routine.depth--;
  }
}
