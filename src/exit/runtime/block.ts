import type { BlockData, ChainLayout, FieldLayout } from "../../areas/layout.ts";
import { badData, fieldValue, FixedShape, unknownField, type Names } from "./fields.ts";

/** What a block needs of the chain that it belongs to. */
export interface Owner {
  readonly name: string;
  readonly layout: ChainLayout;
  readonly fields: Names<FieldLayout>;
  /** Records a change, or throws when the chain is read-only. */
  touch(): void;
  /** Checks a value assigned to `head` or `next`, and records the change. */
  relink(block: unknown): Link | null;
  /** The block's place counted from 1, or undefined when it is not linked in. */
  lineOf(link: Link): number | undefined;
}

const links = new WeakMap<object, Link>();

/** The link behind a value, if that is a block of any chain. */
export function linkOf(block: unknown): Link | undefined {
  return links.get(block as object);
}

/** One variable block. The exit sees only `block`, a proxy for which this object is the handler. */
export class Link extends FixedShape<BlockData> {
  readonly owner: Owner;
  readonly values: BlockData;
  next: Link | null = null;
  /** False until it is first linked in, which avoids a search of the chain for most new blocks. */
  wasLinked = false;
  #block: object | undefined;

  constructor(owner: Owner, values: BlockData) {
    super();
    this.owner = owner;
    this.values = values;
  }

  get block(): object {
    if (!this.#block) links.set((this.#block = new Proxy(this.values, this)), this);
    return this.#block;
  }

  get(values: BlockData, key: string | symbol): unknown {
    if (key === "next") return this.next ? this.next.block : null;
    return values[this.owner.fields.get(key)?.name ?? (key as string)];
  }

  has(values: BlockData, key: string | symbol): boolean {
    return key === "next" || this.owner.fields.has(key) || key in values;
  }

  set(_values: BlockData, key: string | symbol, value: unknown): boolean {
    if (key === "next") this.next = this.owner.relink(value);
    else if (this.assign(key, value, () => this.owner.lineOf(this))) this.owner.touch();
    return true;
  }

  /** Sets a field, and says whether that changed it. */
  assign(key: string | symbol, value: unknown, line: () => number | undefined): boolean {
    const { name: chain, layout, fields } = this.owner;
    const field = fields.get(key);
    if (!field) throw unknownField(key, `a ${chain} block`, fields.keys());
    const label = (): string => {
      const place = line() === undefined ? `a new ${chain} line` : `${chain} line ${line()}`;
      return Object.keys(layout.fields).length === 1 ? place : `${field.name} of ${place}`;
    };
    const text = fieldValue(value, field.layout, label);
    if (text === this.values[field.name]) return false;
    if (this.wasLinked && (layout.readOnly || field.layout.readOnly)) throw badData(`${label()} is read-only.`);
    this.values[field.name] = text;
    return true;
  }
}
