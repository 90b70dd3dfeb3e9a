// What those who run a REXX program give to it and get from it.
import type { Charset, CharsetName } from "../charset.ts";
import type { RexxError } from "../errors.ts";
import type { Value } from "../value.ts";
import type { DataStack } from "./data-stack.ts";
import type * as helpers from "./library.ts";
import type { Routine } from "./routine.ts";

/** An argument of a routine; `undefined` where it was left out. */
export type Argument = Value | undefined;

/** The clauses from one label to the next. Gives the segment to go on with, or nothing once the routine has ended. */
export type Segment = (routine: Routine) => Segment | undefined | Promise<Segment | undefined>;

/** What the compiler's code evaluates to. It holds no state, so it may be run many times. */
export interface Program {
  readonly file: string;
  readonly sourceLines: readonly string[];
  link(library: typeof helpers): Segments;
}

export interface Segments {
  readonly start: Segment;
  readonly labels: ReadonlyMap<string, Segment>;
}

/** Where an INTERPRET instruction stands. */
export interface InterpretSite {
  readonly line: number;
  readonly labels: Segments["labels"];
  readonly traced: boolean;
  readonly codePage: CharsetName;
}

/** Compiles the string of an INTERPRET instruction. */
export type Interpreter = (source: string, site: InterpretSite) => Segment;

/** A name is a derived name: capitals up to the first dot, and then the tail as it is. `A.` is the whole stem. */
export interface Variables {
  /** Gives `undefined` for a variable that has no value. */
  get(name: string): string | undefined;
  set(name: string, value: Value): void;
  drop(name: string): void;
  /** The names of the simple and compound variables that were given a value of their own. */
  names(): string[];
}

export interface Place {
  readonly file: string;
  readonly line: number;
}

/** The running program, as a host command or an added function sees it. */
export interface RexxContext extends Place {
  /** Those of the running routine. */
  readonly variables: Variables;
  readonly stack: DataStack;
  readonly charset: Charset;
  say(line: string): void;
}

/** Carries out a command and gives its RC. Above 0 raises ERROR, and below 0 FAILURE. */
export type CommandHandler = (environment: string, command: string, context: RexxContext) => number | Promise<number>;

/** A function beyond the built-in ones. It may throw a RexxError; `undefined` is no result. */
export type ExternalFunction = (
  args: readonly (string | undefined)[],
  context: RexxContext,
) => Value | undefined | Promise<Value | undefined>;

export interface RunOptions {
  readonly args?: readonly Argument[];
  /** Set before the first clause, by derived name. */
  readonly variables?: Iterable<readonly [name: string, value: Value]>;
  /** Takes each line of SAY and of TRACE. */
  readonly say: (line: string) => void;
  /** Without it every command gives RC -3. The environment's name is in capitals. */
  readonly command?: CommandHandler;
  /** The first ADDRESS. Defaults to TSO. */
  readonly environment?: string;
  /** By name in capitals. They are found after labels and built-in functions, and before external routines. */
  readonly functions?: Readonly<Record<string, ExternalFunction>>;
  /** Finds an external routine; nothing means error 43. */
  readonly external?: (name: string) => Program | undefined | Promise<Program | undefined>;
  /** Needed by a program with INTERPRET. It is given from outside so that other bundles need not hold the compiler. */
  readonly interpreter?: Interpreter;
  /** Told of each read of a variable that has no value, unless NOVALUE is trapped. */
  readonly onUnset?: (name: string, place: Place) => void;
  /** Defaults to 1047. */
  readonly charset?: CharsetName;
  /** What USERID() gives. */
  readonly userId?: string;
}

export interface Outcome extends Place {
  /** The value of EXIT or of the main program's RETURN. */
  readonly result: string | undefined;
  /** The error that ended the program, with its file and line. */
  readonly error: RexxError | undefined;
  /** The main program's, as they were at the end. */
  readonly variables: Variables & {
    /** The line that last set a simple variable, or one in a stem that the options gave; otherwise 0. */
    lineOf(name: string): number;
  };
  readonly stack: DataStack;
}
