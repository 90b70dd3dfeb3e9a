import type { Ask } from "./ask.ts";

/**
 * CMNVPOOL: variables that last from one call to the next.
 *
 * A pool's name has 1 to 8 characters and is often the userid; a variable's has 1 to 16. Both are case-sensitive, and
 * trailing blanks are padding. Return code 8 or more rejects with a `ServiceError` that has it in `rc`.
 */
export interface VariablePool {
  /**
   * DEF: makes a blank variable of 1 to 4,070 characters. If it exists, it is left as it is, `rc` is 4, and `length` is
   * the length that it already has.
   */
  define(pool: string, name: string, length: number): Promise<{ rc: 0 | 4; length: number }>;
  /** PUT: stores a value, on disk by the time this resolves. RC 8 if the variable is undefined or too short for it. */
  put(pool: string, name: string, value: string): Promise<{ rc: 0 }>;
  /** GET: the value without trailing blanks, `""` if it is blank, or `undefined` if the variable is not defined. */
  get(pool: string, name: string): Promise<string | undefined>;
  /** DEL: removes a variable. `rc` is 4 if there was none. */
  delete(pool: string, name: string): Promise<{ rc: 0 | 4 }>;
  /**
   * Replaces a value atomically and resolves to the new one. `change` runs again if another call stored a value in the
   * meantime, so it should do nothing but compute the value. RC 8 as for `put`.
   *
   * @example
   * const count = await vpool.update("GLOBAL", "Count", (value) => String(Number(value) + 1));
   */
  update(pool: string, name: string, change: (value: string) => string | Promise<string>): Promise<string>;
  /** INIT: begins a CMNVPOOL conversation. The other methods work without one. `rc` is 4 if this call already has one. */
  init(): Promise<{ rc: 0 | 4 }>;
  /** TERM: ends the conversation. `rc` is 4 if there was none. */
  term(): Promise<{ rc: 0 | 4 }>;
}

export function createVariablePool(ask: Ask): VariablePool {
  const vpool = ask as <Reply>(operation: `vpool.${string}`, ...args: unknown[]) => Promise<Reply>;
  return {
    define: (pool, name, length) => vpool("vpool.define", pool, name, length),
    put: (pool, name, value) => vpool("vpool.put", pool, name, value),
    get: (pool, name) => vpool("vpool.get", pool, name),
    delete: (pool, name) => vpool("vpool.delete", pool, name),
    init: () => vpool("vpool.init"),
    term: () => vpool("vpool.term"),
    async update(pool, name, change) {
      for (;;) {
        const current = await vpool<string>("vpool.take", pool, name);
        let next: string;
        try {
          next = await change(current);
        } catch (error) {
          await vpool("vpool.release", pool, name);
          throw error;
        }
        const stored = await vpool<string | false>("vpool.swap", pool, name, current, next);
        if (stored !== false) return stored;
      }
    },
  };
}
