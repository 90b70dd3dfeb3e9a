import type { AreaData, BlockData } from "../../areas/layout.ts";
import { Chain } from "./chain.ts";
import { badData, fieldValue, FixedShape, unknownField } from "./fields.ts";
import { Links } from "./links.ts";
import type { ChainShape, Shape } from "./shape.ts";

/** A chain stays a list of blocks until the exit first looks at it. */
type Values = Record<string, string | BlockData[] | Chain>;

const { isArray } = Array;
const { create, getOwnPropertyDescriptor, hasOwn, keys } = Object;

/** The data of one call. The exit sees only `data`, a proxy that checks each assignment as it is made. */
export class DataArea extends FixedShape<Values> {
  readonly data: object;
  readonly #shape: Shape;
  readonly #values: Values;
  readonly #onLateChange: () => void;
  #touched = false;
  #returned = false;

  /** Keeps and changes the blocks of `input`, which may omit what is empty. `onLateChange` is called for a change that is made after the data was passed back. */
  constructor(shape: Shape, input: AreaData, onLateChange: () => void) {
    super();
    this.#onLateChange = onLateChange;
    this.#shape = shape;
    this.#values = shape.complete(input);
    this.data = new Proxy(this.#values, this);
  }

  /** The fields and chains that are not empty, or undefined when the exit assigned nothing. Throws if a chain never ends. */
  returned(): AreaData | undefined {
    this.#returned = true;
    if (!this.#touched) return undefined;
    const data = create(null) as AreaData;
    for (const name of keys(this.#values)) {
      const held = this.#values[name] as Values[string];
      const value = typeof held === "string" || isArray(held) ? held : held.toJSON();
      if (value.length > 0) data[name] = value;
    }
    return data;
  }

  get(values: Values, key: string | symbol): unknown {
    const name = this.#nameOf(key);
    if (name === undefined) return values[key as string];
    const value = values[name];
    return isArray(value) ? (values[name] = this.#link(name, value)) : value;
  }

  getOwnPropertyDescriptor(values: Values, key: string | symbol): PropertyDescriptor | undefined {
    if (hasOwn(values, key)) this.get(values, key);
    return getOwnPropertyDescriptor(values, key);
  }

  has(values: Values, key: string | symbol): boolean {
    return key in values || this.#nameOf(key) !== undefined;
  }

  set(values: Values, key: string | symbol, value: unknown): boolean {
    const { fields, chains } = this.#shape;
    const chain = chains[key];
    if (chain) {
      if (value === this.get(values, chain.name)) return true;
      throw badData(`${chain.name} is a chain and cannot be replaced. Use its head, clear() and append().`);
    }
    const field = fields[key];
    if (!field) throw unknownField(key, this.#shape.area, [...keys(fields), ...keys(chains)]);
    const text = fieldValue(value, field, () => field.name);
    if (text === values[field.name]) return true;
    if (field.readOnly) throw badData(`${field.name} is read-only.`);
    values[field.name] = text;
    this.#touch();
    return true;
  }

  /** The plain name of a field or chain. */
  #nameOf(key: string | symbol): string | undefined {
    if (hasOwn(this.#values, key)) return key as string;
    const { fields, chains } = this.#shape;
    return (fields[key] ?? chains[key])?.name;
  }

  #link(name: string, rows: BlockData[]): Chain {
    return new Chain(new Links(this.#shape.chains[name] as ChainShape, rows, () => this.#touch()));
  }

  #touch(): void {
    this.#touched = true;
    if (this.#returned) this.#onLateChange();
  }
}
