import { charsetOf } from "../charset.ts";
import { text } from "../value.ts";
import { startExec } from "./calls.ts";
import { DataStack } from "./data-stack.ts";
import * as library from "./library.ts";
import type { Program, RunOptions, Segments, Session } from "./routine.ts";
import type { Outcome } from "./types.ts";

function newSession(options: RunOptions): Session {
  // An external routine that is called in a loop is linked once, so V8 keeps its optimized code.
  const linked = new Map<Program, Segments>();
  function link(program: Program): Segments {
    const segments = linked.get(program) ?? program.link(library);
    linked.set(program, segments);
    return segments;
  }
  return { options, stack: new DataStack(), charset: charsetOf(options.charset ?? "1047"), link };
}

/** A REXX error is part of the outcome. Whatever else a command or function throws is rethrown. */
export async function runProgram(program: Program, options: RunOptions): Promise<Outcome> {
  const { args = [], environment = "TSO" } = options;
  const { main, runToEnd } = startExec(newSession(options), program, {
    args,
    environment,
    callType: "COMMAND",
    depth: 0,
  });
  const { variables, stack } = main;
  for (const [name, value] of options.variables ?? []) variables.set(name, value);
  variables.watchStems();
  const { result, error, line } = await runToEnd();
  return { result: result === undefined ? result : text(result), error, variables, stack, file: program.file, line };
}
