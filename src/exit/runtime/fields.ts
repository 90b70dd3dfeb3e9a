import { didYouMean } from "../../common/suggest.ts";
import { countChars, excerpt, trimBlanks } from "../../common/text.ts";
import { Fault } from "./fault.ts";
import type { Field } from "./shape.ts";

const { toStringTag } = Symbol;

export function badData(message: string): Fault {
  return new Fault("BAD_DATA", message);
}

export function unknownField(key: string | symbol, owner: string, known: string[]): Fault {
  const name = String(key);
  return badData(`${excerpt(name)} is not a field of ${owner}.${didYouMean(name, known)}`);
}

/** The value that a field takes from an assignment. `label` is a function because it may have to walk a chain. */
export function fieldValue(value: unknown, { length }: Field, label: () => string): string {
  if (typeof value !== "string" && !Number.isFinite(value)) {
    if (value instanceof Promise) throw badData(`${label()} takes text, not a promise. Add await.`);
    const found = value === null || value === undefined || typeof value === "number" ? String(value) : typeof value;
    throw badData(`${label()} takes text, not ${found}. Use "" to clear it.`);
  }
  const text = trimBlanks(String(value));
  if (text.length > length && countChars(text) > length) {
    throw badData(`${label()} has ${countChars(text)} characters; the limit is ${length}.`);
  }
  return text;
}

type Trap<T, Result> = (target: T, key: string | symbol) => Result;

interface Traps<T> {
  /** A debugger is told this as the class of the handler, and data-presenter.ts knows our proxies by it. */
  kind: "DataArea" | "Link";
  get: Trap<T, unknown>;
  getOwnPropertyDescriptor: Trap<T, PropertyDescriptor | undefined> | undefined;
  has: Trap<T, boolean>;
  set: (target: T, key: string | symbol, value: unknown) => boolean;
}

function refuseDelete(_target: object, key: string | symbol): never {
  throw badData(`${excerpt(String(key))} cannot be deleted. Assign "" to clear a field, or call clear() on a chain.`);
}

/** The area or a block as the exit sees it: its shape is the layout's, and only assignment changes a value. */
export function checkedProxy<T extends object>(target: T, traps: Traps<T>): T {
  const { kind, get, getOwnPropertyDescriptor, has, set } = traps;
  const handler: ProxyHandler<T> & Record<symbol, string> = {
    get,
    set,
    has,
    getOwnPropertyDescriptor,
    defineProperty: (_target, key, { value }) => set(target, key, value),
    deleteProperty: refuseDelete,
    preventExtensions: () => false,
    // Or the proxy would look for these in Object.prototype, where the exit could add them.
    getPrototypeOf: undefined,
    setPrototypeOf: undefined,
    isExtensible: undefined,
    ownKeys: undefined,
    [toStringTag]: kind,
  };
  return new Proxy(target, handler);
}
