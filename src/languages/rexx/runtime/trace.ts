// TRACE, in TSO/E's layout. There is no terminal, so `?` never pauses.
import { upperCase } from "../charset.ts";
import { RexxError } from "../errors.ts";
import { toWhole } from "../numbers/index.ts";
import { text, type Value } from "../value.ts";
import { exit } from "./conditions.ts";
import type { Routine } from "./routine.ts";

const margin = " ".repeat(7);

/** Whether a setting needs code that was compiled for tracing. Commands trace themselves. */
export function tracesClauses(letter: string): boolean {
  return letter !== "" && "AILR".includes(letter);
}

export function splitSetting(setting: string): { prefixes: string; letter: string } {
  const [, prefixes = "", letter = ""] = /^([?!]*)(.?)/s.exec(upperCase(setting.trim())) ?? [];
  return { prefixes, letter };
}

export function traceSetting({ settings }: Routine): string {
  return (settings.interactive ? "?" : "") + (settings.inhibited ? "!" : "") + settings.trace;
}

/** Returns false if the setting is invalid. */
export function changeTrace(routine: Routine, setting: string): boolean {
  const { prefixes, letter } = splitSetting(setting);
  if (!"ACEFILNORS".includes(letter)) return false;
  if (letter === "O" || prefixes + letter === "") {
    routine.change({ trace: letter || "N", interactive: false, inhibited: false });
    return true;
  }
  for (const prefix of prefixes) {
    const flag = prefix === "?" ? "interactive" : "inhibited";
    routine.change({ [flag]: !routine.settings[flag] });
  }
  if (letter !== "") routine.change({ trace: letter });
  if (letter === "S") scan(routine);
  return true;
}

/** TRACE S lists the rest of the program in place of running it. */
function scan(routine: Routine): never {
  for (const [index, source] of routine.exec.program.sourceLines.entries()) {
    if (index >= routine.line && source.trim() !== "") showClause(routine, source.trim(), 0, index + 1);
  }
  exit(routine);
}

/** The TRACE instruction. A number (of pauses to skip) is ignored. */
export function trace(routine: Routine, value: Value = ""): void {
  if (toWhole(value) !== undefined || changeTrace(routine, text(value))) return;
  throw new RexxError(24, `${JSON.stringify(text(value).slice(0, 40))} does not start with one of ACEFILNORS`);
}

function showClause(routine: Routine, source: string, nesting: number, line = routine.line): void {
  routine.say(`${String(line).padStart(6)} *-* ${" ".repeat(routine.depth + nesting)}${source}`);
}

function showValue(routine: Routine, tag: string, value: Value, nesting: number): void {
  routine.say(`${margin}${tag}   ${" ".repeat(routine.depth + nesting)}"${value}"`);
}

export function traceClause(routine: Routine, source: string, nesting: number, isLabel = false): void {
  if ((isLabel ? "AILR" : "AIR").includes(routine.settings.trace)) showClause(routine, source, nesting);
}

/** Shows a value if the setting is one of `letters`, and returns it. */
export function traceValue(routine: Routine, letters: string, tag: string, nesting: number, value: Value): Value {
  if (letters.includes(routine.settings.trace)) showValue(routine, tag, value, nesting);
  return value;
}

export function traceCommand(routine: Routine, source: string, command: string): void {
  if (routine.settings.trace === "C") showClause(routine, source, 0);
  if ("AC".includes(routine.settings.trace)) showValue(routine, ">>>", command, 0);
}

export function traceReturnCode(routine: Routine, source: string, rc: number): void {
  const letter = routine.settings.trace;
  const showsOnlyNow = letter === "E" || (rc < 0 && "NF".includes(letter));
  if (showsOnlyNow) showClause(routine, source, 0);
  if (showsOnlyNow || "ACIR".includes(letter)) routine.say(`${margin}+++ RC(${rc}) +++`);
}
