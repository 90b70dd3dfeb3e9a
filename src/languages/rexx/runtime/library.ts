// The helpers that compiled code calls. `Program.link` receives this module.
export { upperCase } from "../charset.ts";
export {
  add,
  compare,
  compareNumbers,
  compareStrictly,
  divide,
  equal,
  integerDivide,
  multiply,
  negate,
  plus,
  power,
  remainder,
  strictlyEqual,
  subtract,
  withDigits,
  withForm,
  withFuzz,
} from "../numbers/index.ts";
export { text } from "../value.ts";
export { call, callExternal, callAsync, endOfInterpret, finish, interpret, setResult } from "./calls.ts";
export { address, command } from "./commands.ts";
export { exit, findLabel, setTrap, signal, unset } from "./conditions.ts";
export { Cursor } from "./cursor.ts";
export {
  compound,
  count,
  fail,
  forEachName,
  fromBytes,
  joined,
  numericString,
  procedure,
  sourceString,
  truth,
} from "./instructions.ts";
export { builtin } from "./state-functions.ts";
export { trace, traceClause, traceValue } from "./trace.ts";
