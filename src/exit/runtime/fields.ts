import { didYouMean } from "../../common/suggest.ts";
import { countChars, excerpt, trimBlanks } from "../../common/text.ts";
import { Fault } from "./fault.ts";
import type { Field } from "./shape.ts";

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

/** The traps that the area and its blocks share: their shape is the layout's, and only assignment changes a value. */
export abstract class FixedShape<T extends object> implements ProxyHandler<T> {
  abstract set(target: T, key: string | symbol, value: unknown): boolean;

  defineProperty(target: T, key: string | symbol, { value }: PropertyDescriptor): boolean {
    return this.set(target, key, value);
  }

  deleteProperty(_target: T, key: string | symbol): boolean {
    throw badData(`${excerpt(String(key))} cannot be deleted. Assign "" to clear a field, or call clear() on a chain.`);
  }

  preventExtensions(): boolean {
    return false;
  }
}

// A proxy looks for its other traps along the handler's prototypes, where the exit could add them.
Object.setPrototypeOf(FixedShape.prototype, null);
