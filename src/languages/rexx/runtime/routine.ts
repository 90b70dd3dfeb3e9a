import type { Charset } from "../charset.ts";
import type { BuiltinContext, Clock } from "../functions/builtin.ts";
import { DEFAULT_NUMERIC, type Numeric } from "../numbers/index.ts";
import type { Condition } from "../syntax/tree.ts";
import type { Value } from "../value.ts";
import type { DataStack } from "./data-stack.ts";
import { Scope } from "./scope.ts";
import type { Argument, Program, RexxContext, RunOptions, Segment, Segments } from "./types.ts";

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

  // Not a method, so that a command may take it out of its context.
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
