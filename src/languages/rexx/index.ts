// The REXX language. A bundle that runs compiled code imports runtime/run.ts alone, and so holds no compiler.
export { compileRexx, interpreter, loadRexx, type CompiledRexx } from "./compile/index.ts";
export { RexxError } from "./errors.ts";
export { runProgram } from "./runtime/run.ts";
export type * from "./runtime/types.ts";
