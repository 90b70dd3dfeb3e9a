import { shown } from "./body-bytes.ts";

/** The ways in which Headers and FormData are iterated. As on the web, a loop sees changes that are made during it. */
export abstract class Pairs<Value> {
  abstract entries(): Generator<[string, Value], void>;

  get [shown](): object {
    return [...this];
  }

  *keys(): Generator<string, void> {
    for (const [name] of this.entries()) yield name;
  }

  *values(): Generator<Value, void> {
    for (const [, value] of this.entries()) yield value;
  }

  forEach(visit: (value: Value, name: string, pairs: this) => void, thisArg?: unknown): void {
    for (const [name, value] of this.entries()) visit.call(thisArg, value, name, this);
  }

  [Symbol.iterator](): Generator<[string, Value], void> {
    return this.entries();
  }
}
