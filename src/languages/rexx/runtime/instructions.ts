// What the smaller instructions and the operators need at run time.
import { RexxError } from "../errors.ts";
import { checkLength, shown } from "../functions/builtin.ts";
import { wholeNumber } from "../numbers/index.ts";
import { text, type Value } from "../value.ts";
import { unset } from "./conditions.ts";
import type { Routine } from "./routine.ts";
import { Scope, symbolKind } from "./scope.ts";
import type { Stem } from "./stem.ts";

export function fail(number: number, detail: string): never {
  throw new RexxError(number, detail);
}

export function truth(value: Value): boolean {
  if (value === 1 || value === "1") return true;
  if (value === 0 || value === "0") return false;
  throw new RexxError(34, `found ${shown(value)}`);
}

/** Checks the length of a concatenation. */
export function joined(value: string): string {
  checkLength(value.length);
  return value;
}

/** The characters of a hexadecimal or binary string. */
export function fromBytes({ charset }: Routine, bytes: readonly number[]): string {
  let characters = "";
  for (const byte of bytes) characters += charset.characters.charAt(byte);
  return characters;
}

export function compound(routine: Routine, stem: Stem, tail: Value): Value {
  return stem.get(tail) ?? unset(routine, stem.name + text(tail));
}

/** A loop's count, or a position in a template. */
export function count(routine: Routine, value: Value): number {
  const whole = wholeNumber(value, routine.numeric);
  if (whole < 0) throw new RexxError(26, `${shown(value)} is negative`);
  return whole;
}

/** Gives the routine variables of its own, and returns the caller's scope. */
export function procedure(routine: Routine): Scope {
  if (!routine.mayBeProcedure) fail(17, "it must be the first instruction of a called routine");
  const callers = routine.variables;
  routine.variables = new Scope();
  return callers;
}

/** Calls `act` for each name in `(list)`, after DROP or EXPOSE. */
export function forEachName({ variables, charset }: Routine, list: Value, act: (name: string) => void): void {
  for (const symbol of text(list).match(/[^ ]+/g) ?? []) {
    const kind = symbolKind(symbol, charset);
    if (kind !== "variable") fail(kind === "constant" ? 31 : 20, `${shown(symbol)} is not the name of a variable`);
    act(variables.derive(symbol));
  }
}

/** The string of PARSE SOURCE. The data set and the user's token are unknown. */
export function sourceString({ exec, file }: Routine): string {
  const member = file
    .replace(/^.*[\\/]/, "")
    .replace(/\.[^.]*$/, "")
    .replaceAll(" ", "_")
    .toUpperCase();
  return `TSO ${exec.callType} ${member} SYSEXEC ? ? ${exec.firstEnvironment} MVS ?`;
}

export function numericString({ numeric }: Routine): string {
  return `${numeric.digits} ${numeric.fuzz} ${numeric.form}`;
}
