// What a host command or an added function sees of the running program.
import type { Charset } from "../charset.ts";
import type { Value } from "../value.ts";
import type { DataStack } from "./data-stack.ts";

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

export interface RexxContext extends Place {
  /** The running routine's variables. */
  readonly variables: Variables;
  readonly stack: DataStack;
  readonly charset: Charset;
  say(line: string): void;
}

/** Runs a command and returns its RC. Above 0 raises ERROR, and below 0 FAILURE. */
export type CommandHandler = (environment: string, command: string, context: RexxContext) => number | Promise<number>;

/** A function beyond the built-in ones. It may throw a RexxError; `undefined` is no result. */
export type ExternalFunction = (
  args: readonly (string | undefined)[],
  context: RexxContext,
) => Value | undefined | Promise<Value | undefined>;
