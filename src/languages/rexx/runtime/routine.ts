import type { Charset, CharsetName } from "../charset.ts";
import type { Argument, BuiltinContext, Clock } from "../functions/builtin.ts";
import { DEFAULT_NUMERIC, type Numeric } from "../numbers/index.ts";
import type { Condition } from "../syntax/tree.ts";
import type { Value } from "../value.ts";
import type { CommandHandler, ExternalFunction, Place, RexxContext } from "./context.ts";
import type { DataStack } from "./data-stack.ts";
import { Scope } from "./scope.ts";

/** The clauses from one label to the next. Returns the next segment, or undefined when the routine has ended. */
export type Segment = (routine: Routine) => Segment | undefined | Promise<Segment | undefined>;

/** What the compiler's code evaluates to. It holds no state, so it may be run many times. */
export interface Program {
  readonly file: string;
  readonly sourceLines: readonly string[];
  /** `library` is the module library.ts. */
  link(library: object): Segments;
}

export interface Segments {
  readonly start: Segment;
  readonly labels: ReadonlyMap<string, Segment>;
}

/** The context of an INTERPRET instruction. */
interface InterpretSite {
  readonly line: number;
  readonly labels: Segments["labels"];
  readonly traced: boolean;
  readonly codePage: CharsetName;
}

/** Compiles the string of an INTERPRET instruction. */
export type Interpreter = (source: string, site: InterpretSite) => Segment;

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
  /** Finds an external routine. */
  readonly external?: (name: string) => Program | undefined | Promise<Program | undefined>;
  /** Finds a function that no external routine has replaced. */
  readonly fallbackFunction?: (name: string) => ExternalFunction | undefined;
  /** Needed by a program with INTERPRET. It is passed in so that other bundles can omit the compiler. */
  readonly interpreter?: Interpreter;
  /** Called for each read of a variable that has no value, unless NOVALUE is trapped. */
  readonly onUnset?: (name: string, place: Place) => void;
  /** Defaults to 1047. */
  readonly charset?: CharsetName;
  /** What USERID() gives. */
  readonly userId?: string;
}

/** How a routine was entered, in the words of PARSE SOURCE. */
export type CallType = "COMMAND" | "SUBROUTINE" | "FUNCTION";

/** What a program shares with its external routines. */
export interface Session {
  readonly options: RunOptions;
  readonly stack: DataStack;
  readonly charset: Charset;
  readonly link: (program: Program) => Segments;
}

/** One run of one file, which all its internal routines share. */
interface Exec extends Session {
  readonly program: Program;
  readonly labels: Segments["labels"];
  readonly callType: CallType;
  readonly firstEnvironment: string;
  /** Compiled strings of INTERPRET. */
  readonly interpreted: Map<string, Segment>;
}

export interface Trap {
  readonly how: "CALL" | "SIGNAL";
  readonly label: string;
  /** While the routine that CALL ON named is running. */
  readonly delayed?: true;
}

interface Settings {
  readonly environment: string;
  readonly previousEnvironment: string;
  readonly traps: Readonly<Partial<Record<Condition, Trap>>>;
  /** The condition last trapped, for CONDITION(). */
  readonly trapped?: { readonly condition: Condition; readonly description: string; readonly how: Trap["how"] };
  /** The letter of the TRACE setting, and its prefixes `?` and `!`. */
  readonly trace: string;
  readonly interactive: boolean;
  readonly inhibited: boolean;
}

/** One activation of a routine. It starts with its caller's settings, so returning restores them at no cost. */
export class Routine implements BuiltinContext, RexxContext {
  declare readonly exec: Exec;
  declare readonly args: readonly Argument[];
  declare readonly callType: CallType;
  declare readonly charset: Charset;
  declare readonly clock: Clock;
  declare variables: Scope;
  declare numeric: Numeric;
  declare settings: Settings;
  /** How many calls and INTERPRETs are active. */
  declare depth: number;
  declare line: number;
  /** True only at the start of an internal routine. */
  declare mayBeProcedure: boolean;
  declare result: Value | undefined;

  /** `caller` is given for an internal routine. */
  constructor(exec: Exec, args: readonly Argument[], callType: CallType, depth: number, caller?: Routine) {
    this.exec = exec;
    this.args = args;
    this.callType = callType;
    this.charset = exec.charset;
    this.clock = { nowMs: undefined, elapsedFromMs: caller?.clock.elapsedFromMs };
    this.variables = caller?.variables ?? new Scope();
    this.numeric = caller?.numeric ?? DEFAULT_NUMERIC;
    this.settings = caller?.settings ?? firstSettings(exec.firstEnvironment);
    this.depth = depth;
    this.line = caller?.line ?? 1;
    this.mayBeProcedure = caller !== undefined;
    this.result = undefined;
  }

  get file(): string {
    return this.exec.program.file;
  }

  get stack(): DataStack {
    return this.exec.stack;
  }

  // Not a method, so that a command can destructure it.
  get say(): (line: string) => void {
    return this.exec.options.say;
  }

  change(settings: Partial<Settings>): void {
    this.settings = { ...this.settings, ...settings };
  }
}

function firstSettings(environment: string): Settings {
  return { environment, previousEnvironment: environment, traps: {}, trace: "N", interactive: false, inhibited: false };
}
