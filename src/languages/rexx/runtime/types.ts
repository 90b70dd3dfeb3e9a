// The types for code that runs a REXX program.
import type { RexxError } from "../errors.ts";
import type { Place, Variables } from "./context.ts";
import type { DataStack } from "./data-stack.ts";

export type * from "./context.ts";
export type { Interpreter, Program, RunOptions, Segment } from "./routine.ts";

export interface Outcome extends Place {
  /** The value of EXIT or of the main program's RETURN. */
  readonly result: string | undefined;
  /** The error that ended the program, with its file and line. */
  readonly error: RexxError | undefined;
  /** The main program's variables at the end. */
  readonly variables: Variables & {
    /** The line that last set a simple variable, or one in a stem that the options gave; otherwise 0. */
    lineOf(name: string): number;
  };
  readonly stack: DataStack;
}
