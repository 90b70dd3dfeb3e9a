// The built-in functions that look at the interpreter's own state.
import { ownValue } from "../../../common/own-value.ts";
import { upperCase } from "../charset.ts";
import { errorText } from "../errors.ts";
import {
  badArgument,
  incorrectCall,
  nonNegative,
  option,
  positive,
  type Argument,
  type Builtin,
  type Builtins,
} from "../functions/builtin.ts";
import { findBuiltin } from "../functions/index.ts";
import { text, type Value } from "../value.ts";
import type { Routine } from "./routine.ts";
import { symbolKind } from "./scope.ts";
import { changeTrace, splitSetting, traceSetting } from "./trace.ts";

/** The width of SYSTSPRT, minus one, as outside a terminal session. */
const lineSize = 131;

function arg({ args }: Routine, place: Argument, test: Argument): Value {
  if (place === undefined) {
    if (test !== undefined) throw incorrectCall("ARG", "needs argument 1");
    return args.findLastIndex((given) => given !== undefined) + 1;
  }
  const given = args[positive("ARG", 1, place) - 1];
  if (test === undefined) return given ?? "";
  return (option("ARG", 2, test, "EO") === "E") === (given !== undefined) ? 1 : 0;
}

function condition({ settings }: Routine, what: Value = "I"): Value {
  const letter = option("CONDITION", 1, what, "CDIS");
  const { trapped, traps } = settings;
  if (!trapped) return "";
  if (letter === "C") return trapped.condition;
  if (letter === "D") return trapped.description;
  if (letter === "I") return trapped.how;
  const trap = traps[trapped.condition];
  if (!trap) return "OFF";
  return trap.delayed ? "DELAY" : "ON";
}

function errorTextOf(_routine: Routine, value: Value): Value {
  const number = nonNegative("ERRORTEXT", 1, value);
  if (number > 99) throw badArgument("ERRORTEXT", 1, "from 0 to 99", value);
  return errorText(number);
}

function sourceLine({ exec }: Routine, number: Argument): Value {
  const lines = exec.program.sourceLines;
  if (number === undefined) return lines.length;
  const line = lines[positive("SOURCELINE", 1, number) - 1];
  if (line === undefined) throw badArgument("SOURCELINE", 1, `at most ${lines.length}`, number);
  return line;
}

function symbol({ variables, charset }: Routine, name: Value): Value {
  const kind = symbolKind(text(name), charset);
  if (kind === "bad") return "BAD";
  return kind === "variable" && variables.get(variables.derive(text(name))) !== undefined ? "VAR" : "LIT";
}

function trace(routine: Routine, setting: Argument): Value {
  const before = traceSetting(routine);
  if (setting === undefined) return before;
  if (splitSetting(text(setting)).letter !== "S" && changeTrace(routine, text(setting))) return before;
  throw badArgument("TRACE", 1, "one of A, C, E, F, I, L, N, O, R", setting);
}

function value({ variables, line, charset }: Routine, name: Value, newValue: Argument): Value {
  const kind = symbolKind(text(name), charset);
  if (kind === "constant" && newValue === undefined) return upperCase(text(name));
  if (kind !== "variable") throw badArgument("VALUE", 1, "the name of a variable", name);
  const derived = variables.derive(text(name));
  const before = variables.get(derived) ?? derived;
  variables.line = line;
  if (newValue !== undefined) variables.set(derived, newValue);
  return before;
}

export const stateFunctions: Builtins<Routine> = {
  ADDRESS: { min: 0, max: 0, run: ({ settings }) => settings.environment },
  ARG: { min: 0, max: 2, run: arg },
  CONDITION: { min: 0, max: 1, run: condition },
  DIGITS: { min: 0, max: 0, run: ({ numeric }) => numeric.digits },
  ERRORTEXT: { min: 1, max: 1, run: errorTextOf },
  EXTERNALS: { min: 0, max: 0, run: () => 0 },
  FORM: { min: 0, max: 0, run: ({ numeric }) => numeric.form },
  FUZZ: { min: 0, max: 0, run: ({ numeric }) => numeric.fuzz },
  LINESIZE: { min: 0, max: 0, run: () => lineSize },
  QUEUED: { min: 0, max: 0, run: ({ stack }) => stack.size },
  SOURCELINE: { min: 0, max: 1, run: sourceLine },
  SYMBOL: { min: 1, max: 1, run: symbol },
  TRACE: { min: 0, max: 1, run: trace },
  USERID: { min: 0, max: 0, run: ({ exec }) => exec.options.userId ?? "" },
  VALUE: { min: 1, max: 2, run: value },
};

/** Any built-in function, by its name in capitals. */
export function builtin(name: string): Builtin | Builtin<Routine> | undefined {
  return ownValue(stateFunctions, name) ?? findBuiltin(name);
}
