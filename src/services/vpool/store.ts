/** In characters: the sizes of the KSDS record's parts. */
export const poolLimits = { pool: 8, name: 16, value: 4070 } as const;

/** A variable's names, without padding. */
export interface Key {
  readonly pool: string;
  readonly name: string;
}

export interface Variable {
  /** The length it was defined with, in characters. */
  readonly length: number;
  /** Without padding. */
  readonly value: string;
}

export type Entry = Key & Variable;

/** One part of a key: that name or, if generic, every name that starts with it. */
export interface Pattern {
  readonly text: string;
  readonly generic: boolean;
}

export interface Selection {
  readonly pool: Pattern;
  readonly name: Pattern;
}

/** Both stores read a selection in pages of this size. */
export const pageRows = 500;

/** The highest name that fits. */
export function lastFit({ text, generic }: Pattern): string {
  return generic ? text + "\u{10ffff}".repeat(poolLimits.name) : text;
}

export const everything: Selection = { pool: { text: "", generic: true }, name: { text: "", generic: true } };

export async function* nothing(): AsyncIterable<never> {
  yield* [];
}

/** Who holds the pool's lock. */
export type Holder = "host" | "utility";

type Answer<T> = T | Promise<T>;

/** Where variables are kept. Each method is atomic, across processes too, and durable by the time it answers. */
export interface Store {
  get(key: Key): Answer<Variable | undefined>;
  /** Adds a blank variable unless there is one, and gives the length that it has afterwards. */
  define(key: Key, length: number): Answer<{ added: boolean; length: number }>;
  /**
   * Stores the value if the variable exists, is long enough and, where `expected` is given, still holds that.
   * Gives the variable as it was found, from which the caller can tell why nothing was stored.
   */
  put(key: Key, value: string, expected?: string): Answer<{ stored: boolean; found: Variable | undefined }>;
  /** Whether there was such a variable. */
  delete(key: Key): Answer<boolean>;
  /** Adds or replaces a variable, length and all. The caller has checked it. */
  set(entry: Entry): Answer<void>;
  /**
   * The variables that fit, by pool and then name in code point order, from one snapshot and in bounded memory.
   * Within `transaction` it sees the changes so far, and the variable just given may be set or deleted.
   */
  scan(selection: Selection): AsyncIterable<Entry>;
  /** Keeps all the changes that `work` makes to this store, or none if it throws or `keep` is false. */
  transaction<T>(work: () => Promise<T>, keep: boolean): Promise<T>;
  /**
   * Locks the pool until `close` or the end of the process: hosts share it, and a utility has it alone.
   * Does not wait: returns the conflicting holder, if any.
   */
  lock(as: Holder): Answer<Holder | undefined>;
  close(): Answer<void>;
}
