import { literalValue, type Value } from "../value.ts";

/** Makes 12 and "12" one key: a number for a plain whole number from 0 up, and otherwise a string. */
function keyOf(tail: Value): Value {
  if (typeof tail === "number") return tail < 0 ? String(tail) : tail;
  const first = tail.length === 0 ? 0 : tail.charCodeAt(0);
  return first >= 0x30 && first <= 0x39 ? literalValue(tail) : tail;
}

/** `null` marks a dropped variable, which does not fall back on the stem's value. */
type Slot = Value | null | undefined;

/** A stem and its compound variables. */
export class Stem {
  /** With its dot. */
  readonly name: string;
  /** What was assigned to the stem as a whole. */
  value: Value | undefined = undefined;
  /** Whether to keep the line that sets each variable. */
  watched = false;
  #lines: Map<Value, number> | undefined = undefined;
  #resetLine = 0;
  #numbered: Slot[] = [];
  #named = new Map<string, Slot>();
  /** The tails that EXPOSE named one by one, and the caller's stem that holds each. */
  #exposed: Map<Value, Stem> | undefined = undefined;

  constructor(name: string) {
    this.name = name;
  }

  get(tail: Value): Value | undefined {
    const key = keyOf(tail);
    const owner = this.#exposed?.get(key);
    if (owner !== undefined) return owner.get(key);
    const slot = typeof key === "number" ? this.#numbered[key] : this.#named.get(key);
    return slot === undefined ? this.value : (slot ?? undefined);
  }

  /** `null` drops the variable. */
  set(tail: Value, value: Value | null, line = 0): void {
    const key = keyOf(tail);
    if (this.watched) (this.#lines ??= new Map()).set(key, line);
    const owner = this.#exposed?.get(key);
    if (owner !== undefined) owner.set(key, value, line);
    else if (typeof key === "number") this.#numbered[key] = value;
    else this.#named.set(key, value);
  }

  /** Assigns to every variable of the stem, or with `undefined` drops them all. */
  reset(value: Value | undefined, line = 0): void {
    this.#lines = undefined;
    this.#resetLine = line;
    this.value = value;
    this.#numbered = [];
    this.#named = new Map();
    for (const [key, owner] of this.#exposed ?? []) owner.set(key, value ?? null, line);
  }

  lineOf(tail: Value): number {
    return this.#lines?.get(keyOf(tail)) ?? this.#resetLine;
  }

  expose(tail: Value, owner: Stem): void {
    if (owner !== this) (this.#exposed ??= new Map()).set(keyOf(tail), owner);
  }

  /** The tails that have a value of their own. */
  tails(): string[] {
    const all = [...Object.keys(this.#numbered), ...this.#named.keys(), ...(this.#exposed?.keys() ?? [])];
    return all.filter((tail) => this.get(tail) !== undefined).map(String);
  }
}
