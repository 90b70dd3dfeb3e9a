// SIGNAL, EXIT and the conditions: whatever leaves a clause before its end.
import { excerpt } from "../../../common/text.ts";
import { describeError, RexxError } from "../errors.ts";
import type { Condition } from "../syntax/tree.ts";
import { text, type Value } from "../value.ts";
import type { Routine, Segment, Trap } from "./routine.ts";

/** Thrown to end the exec: by EXIT, or by an error that its routine did not trap, which no caller may trap either. */
export class ExecEnd {
  readonly result: Value | undefined;
  readonly error: RexxError | undefined;
  readonly line: number;

  constructor(line: number, result?: Value, error?: RexxError) {
    this.line = line;
    this.result = result;
    this.error = error;
  }
}

/** Thrown to abandon a clause for the label of a SIGNAL ON. */
class Jump {
  readonly target: Segment;

  constructor(target: Segment) {
    this.target = target;
  }
}

/** An error that ended an external routine. Its caller may trap it as error 40; otherwise it is reported as it is. */
export class ExternalError extends RexxError {
  readonly original: RexxError;

  constructor(name: string, original: RexxError) {
    super(40, `${name} failed: ${original.message}`);
    this.original = original;
  }
}

function leaveClause(how: ExecEnd | Jump): never {
  // eslint-disable-next-line @typescript-eslint/only-throw-error -- this is control flow, and a stack trace is slow
  throw how;
}

export function exit(routine: Routine, result?: Value): never {
  leaveClause(new ExecEnd(routine.line, result));
}

export function findLabel(routine: Routine, name: string): Segment {
  const target = routine.exec.labels.get(name);
  if (target === undefined) throw new RexxError(16, name);
  return target;
}

/** A trap's missing label must not hide what set the trap off. */
export function findTrapLabel(routine: Routine, label: string, condition: Condition, cause: string): Segment {
  const target = routine.exec.labels.get(label);
  if (target === undefined)
    throw new RexxError(16, `${label}, after ${condition} was raised by ${excerpt(cause, 200)}`);
  return target;
}

export function signal(routine: Routine, label: Value): Segment {
  const target = findLabel(routine, text(label));
  routine.variables.cell("SIGL").value = routine.line;
  return target;
}

export function setTrap(routine: Routine, condition: Condition, trap?: Trap): void {
  routine.change({ traps: { ...routine.settings.traps, [condition]: trap } });
}

function triggerTrap(
  routine: Routine,
  condition: Condition,
  description: string,
  { label }: Trap,
  cause = description,
): Segment {
  setTrap(routine, condition);
  routine.change({ trapped: { condition, description, how: "SIGNAL" } });
  findTrapLabel(routine, label, condition, cause);
  return signal(routine, label);
}

export function raise(routine: Routine, condition: Condition, description: string, trap: Trap): never {
  leaveClause(new Jump(triggerTrap(routine, condition, description, trap)));
}

/** Reads an unset variable: raises NOVALUE, or returns its name. */
export function unset(routine: Routine, name: string): string {
  const trap = routine.settings.traps.NOVALUE;
  if (trap) raise(routine, "NOVALUE", name, trap);
  routine.exec.options.onUnset?.(name, { file: routine.file, line: routine.line });
  return name;
}

/** V8's limits may be reached before ours. Its errors have no code, so only their text tells them apart. */
function asRexxError(thrown: unknown): RexxError {
  if (thrown instanceof RexxError) return thrown;
  if (thrown instanceof RangeError) {
    if (thrown.message.includes("call stack")) return new RexxError(11, "calls are nested too deeply");
    if (/string length|maximum size/.test(thrown.message)) return new RexxError(5);
  }
  throw thrown;
}

/** Returns the segment at which the routine continues after a throw, or rethrows. */
export function recover(routine: Routine, thrown: unknown): Segment {
  if (thrown instanceof Jump) return thrown.target;
  const error = asRexxError(thrown).at({ file: routine.file, line: routine.line });
  const trap = routine.settings.traps.SYNTAX;
  if (!trap) leaveClause(new ExecEnd(routine.line, undefined, error instanceof ExternalError ? error.original : error));
  routine.variables.set("RC", error.number);
  try {
    return triggerTrap(routine, "SYNTAX", error.detail ?? "", trap, describeError(error.number, error.detail));
  } catch (missingLabel) {
    return recover(routine, missingLabel);
  }
}
