import { type CallContext, type Operation, type Operations, ServiceError } from "../service.ts";
import { countChars, grouped } from "../../common/text.ts";
import { matcher } from "../../common/wildcards.ts";
import { denial } from "../allow.ts";
import { nameOf, readKey, readLength, readValue } from "./arguments.ts";
import type { Key, Store } from "./store.ts";
import { createUpdateLocks } from "./update-locks.ts";

/** Runs work on the open store. Throws a ServiceError with RC 12 if the store is not open or fails. */
export type WithStore = <T>(work: (store: Store) => T | Promise<T>) => Promise<T>;

const operation = (run: Operation["run"]): Operation => ({ run });

function notDefined(key: Key): ServiceError {
  return new ServiceError(`HLXV004E ${nameOf(key)} is not defined. Call vpool.define first.`);
}

function grantedKey(args: readonly unknown[], caller: CallContext): Key {
  const key = readKey(args);
  if (caller.allow?.vpool?.some((mask) => matcher(mask)(key.pool)) ?? true) return key;
  throw denial(caller, `use pool ${key.pool}`, `vpool: [${JSON.stringify(key.pool)}]`);
}

export function poolOperations(withStore: WithStore): Operations {
  const locks = createUpdateLocks();
  /** For each call that is between `init` and `term`, the listener that warns if it ends without `term`. */
  const reminders = new WeakMap<CallContext, () => void>();

  /** False only when the variable no longer holds `expected`. */
  async function put(key: Key, value: string, expected?: string): Promise<boolean> {
    const { stored, found } = await withStore((store) => store.put(key, value, expected));
    if (!found) throw notDefined(key);
    if (stored || (expected ?? found.value) !== found.value) return stored;
    throw new ServiceError(
      `HLXV005E The value for ${nameOf(key)} has ${grouped(countChars(value))} characters; ` +
        `it was defined with ${grouped(found.length)}. To change the length, delete it and define it again.`,
    );
  }

  return {
    "vpool.init": operation(async (_, caller) => {
      await withStore(() => undefined);
      if (reminders.has(caller)) return { rc: 4 };
      const remind = (): void => caller.warn("HLXV006W vpool.init was not followed by vpool.term.");
      reminders.set(caller, remind);
      caller.signal.addEventListener("abort", remind);
      return { rc: 0 };
    }),

    "vpool.term": operation(async (_, caller) => {
      await withStore(() => undefined);
      const remind = reminders.get(caller);
      if (!remind) return { rc: 4 };
      reminders.delete(caller);
      caller.signal.removeEventListener("abort", remind);
      return { rc: 0 };
    }),

    "vpool.define": operation(async (args, caller) => {
      const key = grantedKey(args, caller);
      const wanted = readLength(args[2], key);
      const { added, length } = await withStore((store) => store.define(key, wanted));
      return { rc: added ? 0 : 4, length };
    }),

    "vpool.delete": operation(async (args, caller) => {
      const key = grantedKey(args, caller);
      return { rc: (await withStore((store) => store.delete(key))) ? 0 : 4 };
    }),

    "vpool.put": operation(async (args, caller) => {
      const key = grantedKey(args, caller);
      await put(key, readValue(args[2], key));
      return { rc: 0 };
    }),

    "vpool.get": operation(async (args, caller) => {
      const key = grantedKey(args, caller);
      return (await withStore((store) => store.get(key)))?.value;
    }),

    // An exit's `update` is a take, then a swap or, if its function threw, a release.
    "vpool.take": operation(async (args, caller) => {
      const key = grantedKey(args, caller);
      await locks.take(key, caller);
      try {
        const found = await withStore((store) => store.get(key));
        if (!found) throw notDefined(key);
        return found.value;
      } catch (error) {
        locks.release(key, caller);
        throw error;
      }
    }),

    "vpool.swap": operation(async (args, caller) => {
      const key = grantedKey(args, caller);
      try {
        const value = readValue(args[3], key);
        return (await put(key, value, readValue(args[2], key))) && value;
      } finally {
        locks.release(key, caller);
      }
    }),

    "vpool.release": operation((args, caller) => locks.release(grantedKey(args, caller), caller)),
  };
}
