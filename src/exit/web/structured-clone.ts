// V8's own serializer refuses a proxy, and an exit's data is one.

type Keyed = Record<string | symbol, unknown>;
type View = new (buffer: ArrayBuffer, offset: number, length: number) => object;

const errorTypes = [EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError];

/** A chain has a method of this name, which gives its blocks as an array. */
const plainForm = Symbol.for("hllx.plain");

const cannotClone = (what: string): Error => new DOMException(`${what} could not be cloned.`, "DataCloneError");
const tagOf = (value: object): string => Object.prototype.toString.call(value).slice("[object ".length, -1);

class Cloner {
  /** Keeps cycles and shared parts as they are in the original. */
  readonly #copies = new Map<object, unknown>();

  clone(value: unknown): unknown {
    if (typeof value === "symbol") throw cannotClone(value.toString());
    if (typeof value === "function") throw cannotClone(`The function ${value.name || "(anonymous)"}`);
    if (typeof value !== "object" || value === null) return value;
    if (this.#copies.has(value)) return this.#copies.get(value);
    const plain = (value as Keyed)[plainForm];
    const source = typeof plain === "function" ? (plain.call(value) as object) : value;
    const whole = this.#copyWhole(source);
    const copy = whole ?? emptyLike(source);
    this.#copies.set(value, copy);
    if (!whole) this.#fill(copy, source);
    return copy;
  }

  /** Copies a value that cannot contain itself. */
  #copyWhole(value: object): object | undefined {
    if (value instanceof Date) return new Date(value.getTime());
    if (value instanceof RegExp) return new RegExp(value.source, value.flags);
    if ([Boolean, Number, String, BigInt].some((type) => value instanceof type))
      return Object(value.valueOf()) as object;
    if (value instanceof ArrayBuffer) {
      if (value.detached) throw cannotClone("A detached ArrayBuffer");
      return value.slice(0);
    }
    if (ArrayBuffer.isView(value)) {
      const Type = (globalThis as unknown as Keyed)[tagOf(value)] as View;
      const length = value instanceof DataView ? value.byteLength : (value as Uint8Array).length;
      return new Type(this.clone(value.buffer) as ArrayBuffer, value.byteOffset, length);
    }
    // These never change, so the original serves. A pattern does not make the bundler add their groups.
    return /^(?:[B]lob|[F]ile|[C]ryptoKey)$/.test(tagOf(value)) ? value : undefined;
  }

  #fill(copy: object, source: object): void {
    const define = (key: string, value: unknown, enumerable: boolean): void => {
      Object.defineProperty(copy, key, { value: this.clone(value), enumerable, configurable: true, writable: true });
    };
    if (source instanceof Map && copy instanceof Map) {
      for (const [key, value] of [...source]) copy.set(this.clone(key), this.clone(value));
    } else if (source instanceof Set && copy instanceof Set) {
      for (const value of [...source]) copy.add(this.clone(value));
    } else if (source instanceof Error) {
      for (const key of ["message", "stack", "cause"] as const) {
        if (Object.hasOwn(source, key)) define(key, source[key], false);
      }
    } else {
      for (const key of Object.keys(source)) define(key, (source as Keyed)[key], true);
    }
  }
}

function emptyLike(value: object): object {
  if (Array.isArray(value)) return new Array<unknown>(value.length);
  if (value instanceof Map) return new Map();
  if (value instanceof Set) return new Set();
  const tag = tagOf(value);
  if (value instanceof Error) {
    if (tag === "DOMException") return new DOMException(value.message, value.name);
    return new (errorTypes.find(({ name }) => name === value.name) ?? Error)();
  }
  // A built-in class, such as Promise, has a tag that cannot be assigned. An exit's own class seldom has.
  const tagged = Object.getOwnPropertyDescriptor(Object.getPrototypeOf(value) ?? {}, Symbol.toStringTag);
  if (tagged?.writable === false) throw cannotClone(`A ${tag}`);
  return {};
}

function structuredClone(...args: [value?: unknown, options?: { transfer?: Iterable<unknown> } | null]): unknown {
  if (args.length === 0) throw new TypeError("structuredClone needs a value.");
  const transfer = [...(args[1]?.transfer ?? [])];
  const buffers = new Set(transfer.filter((each) => each instanceof ArrayBuffer).filter((each) => !each.detached));
  if (buffers.size < transfer.length) {
    throw new DOMException("Only an ArrayBuffer can be transferred, and only once.", "DataCloneError");
  }
  const copy = new Cloner().clone(args[0]);
  for (const buffer of buffers) buffer.transfer(0);
  return copy;
}

export function create(): Record<string, unknown> {
  return { structuredClone };
}
