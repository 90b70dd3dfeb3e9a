// Headers, by the Fetch standard. As in Node, no name is forbidden here: the host checks what is sent.
import { Pairs } from "./body-pairs.ts";

type Pair = [name: string, value: string];

const readOnly = new WeakSet<Headers>();

export class Headers extends Pairs<string> {
  readonly #values = new Map<string, string[]>();
  #sorted?: Pair[];

  constructor(init: unknown = {}) {
    super();
    if (typeof init !== "object" || init === null) throw new TypeError("Headers takes an object or a list of pairs.");
    for (const pair of Symbol.iterator in init ? (init as Iterable<unknown>) : Object.entries(init)) {
      const items = typeof pair === "object" ? [...(pair as Iterable<unknown>)] : [];
      if (items.length !== 2) throw new TypeError("Each header in a list should be a name and a value.");
      this.append(items[0], items[1]);
    }
  }

  append(name: unknown, value: unknown): void {
    const key = readName(name);
    this.#change(key, [...(this.#values.get(key) ?? []), readValue(key, value)]);
  }

  set(name: unknown, value: unknown): void {
    const key = readName(name);
    this.#change(key, [readValue(key, value)]);
  }

  delete(name: unknown): void {
    this.#change(readName(name));
  }

  get(name: unknown): string | null {
    const key = readName(name);
    return this.#values.get(key)?.join(key === "cookie" ? "; " : ", ") ?? null;
  }

  has(name: unknown): boolean {
    return this.#values.has(readName(name));
  }

  getSetCookie(): string[] {
    return [...(this.#values.get("set-cookie") ?? [])];
  }

  *entries(): Generator<Pair, void> {
    for (let at = 0, pair; (pair = (this.#sorted ??= this.#sort())[at]); at++) yield [...pair];
  }

  #sort(): Pair[] {
    return [...this.#values.keys()].sort().flatMap((name) => {
      const values = name === "set-cookie" ? this.getSetCookie() : [this.get(name) ?? ""];
      return values.map((value): Pair => [name, value]);
    });
  }

  #change(key: string, values?: string[]): void {
    if (readOnly.has(this)) throw new TypeError("These headers are immutable. Change a copy: new Headers(headers).");
    if (values) this.#values.set(key, values);
    else this.#values.delete(key);
    this.#sorted = undefined;
  }
}

export function makeReadOnly(headers: Headers): void {
  readOnly.add(headers);
}

export function isReadOnly(headers: Headers): boolean {
  return readOnly.has(headers);
}

export function isToken(text: string): boolean {
  return /^[\w!#$%&'*+.^`|~-]+$/.test(text);
}

function readName(name: unknown): string {
  const text = String(name);
  if (!isToken(text)) throw new TypeError(`${JSON.stringify(text)} is not the name of a header.`);
  return text.toLowerCase();
}

/** The error does not repeat the value, which may be a credential. */
function readValue(name: string, value: unknown): string {
  const text = String(value).replace(/^[\t\n\r ]+|(?<![\t\n\r ])[\t\n\r ]+$/g, "");
  if (/[\0\n\r\u0100-\uffff]/.test(text)) throw new TypeError(`The header ${name} should be one line of Latin-1 text.`);
  return text;
}
