import type { AreaData, BlockData, ChainLayout } from "../../areas/layout.ts";
import { Chain } from "./chain.ts";
import { badData, fieldValue, FixedShape, unknownField, type Named } from "./fields.ts";
import { Links } from "./links.ts";
import type { Shape } from "./shape.ts";

/** A chain stays a list of blocks until the exit first looks at it. */
type Values = Record<string, string | BlockData[] | Chain>;

const { isArray } = Array;
const { hasOwn, getOwnPropertyDescriptor } = Object;

/** The data of one call. The exit sees only `data`, a proxy that checks each assignment as it is made. */
export class DataArea extends FixedShape<Values> {
  readonly data: object;
  readonly #shape: Shape;
  readonly #values: Values;
  readonly #onLateChange: () => void;
  #touched = false;
  #returned = false;

  /** Keeps and changes `input`. `onLateChange` is called for a change that is made after the data was passed back. */
  constructor(shape: Shape, input: AreaData, onLateChange: () => void) {
    super();
    this.#onLateChange = onLateChange;
    this.#shape = shape;
    this.#values = input;
    this.data = new Proxy(this.#values, this);
  }

  /** The data to pass back, or undefined when the exit assigned nothing. Throws if a chain never ends. */
  returned(): AreaData | undefined {
    this.#returned = true;
    if (!this.#touched) return undefined;
    const data = { ...this.#values } as AreaData;
    for (const name of this.#shape.chainNames) {
      const chain = this.#values[name];
      if (!isArray(chain)) data[name] = (chain as Chain).toJSON();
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
    const { fields, chains } = this.#shape.index();
    const chain = chains.get(key);
    if (chain) {
      if (value === this.get(values, chain.name)) return true;
      throw badData(`${chain.name} is a chain and cannot be replaced. Use its head, clear() and append().`);
    }
    const field = fields.get(key);
    if (!field) throw unknownField(key, this.#shape.area, [...fields.keys(), ...chains.keys()]);
    const text = fieldValue(value, field.layout, () => field.name);
    if (text === values[field.name]) return true;
    if (field.layout.readOnly) throw badData(`${field.name} is read-only.`);
    values[field.name] = text;
    this.#touch();
    return true;
  }

  /** The plain name of a field or chain. */
  #nameOf(key: string | symbol): string | undefined {
    if (hasOwn(this.#values, key)) return key as string;
    const { fields, chains } = this.#shape.index();
    return (fields.get(key) ?? chains.get(key))?.name;
  }

  #link(name: string, rows: BlockData[]): Chain {
    const { layout } = this.#shape.index().chains.get(name) as Named<ChainLayout>;
    return new Chain(new Links(name, layout, this.#shape.blockFields(layout), rows, () => this.#touch()));
  }

  #touch(): void {
    this.#touched = true;
    if (this.#returned) this.#onLateChange();
  }
}
