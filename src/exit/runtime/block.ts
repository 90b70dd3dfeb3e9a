import type { BlockData } from "../../areas/layout.ts";
import { badData, fieldValue, FixedShape, unknownField } from "./fields.ts";
import type { ChainShape } from "./shape.ts";

/** What a block needs of the chain that it belongs to. */
export interface Owner {
  readonly shape: ChainShape;
  /** Records a change, or throws when the chain is read-only. */
  touch(): void;
  /** Checks a value assigned to `head` or `next`, and records the change. */
  relink(block: unknown): Link | null;
  /** The block's place counted from 1, or undefined when it is not linked in. */
  lineOf(link: Link): number | undefined;
}

/** Its constructor returns the object that it is given, so a subclass adds its private fields to that object. */
// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- Only a class can be the base of another.
class Existing {
  constructor(object: object) {
    return object;
  }
}

/** Marks a proxy with its link. A WeakMap would take three times as long, and would hold state between calls. */
class Marked extends Existing {
  readonly #link: Link;

  constructor(block: object, link: Link) {
    super(block);
    this.#link = link;
  }

  static linkOf(block: unknown): Link | undefined {
    return typeof block === "object" && block !== null && #link in block ? block.#link : undefined;
  }
}

/** The link behind a value, if that is a block of any chain. */
export function linkOf(block: unknown): Link | undefined {
  return Marked.linkOf(block);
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
    return (this.#block ??= new Marked(new Proxy(this.values, this), this));
  }

  get(values: BlockData, key: string | symbol): unknown {
    if (key === "next") return this.next ? this.next.block : null;
    return values[this.owner.shape.fields[key]?.name ?? (key as string)];
  }

  has(values: BlockData, key: string | symbol): boolean {
    return key === "next" || key in this.owner.shape.fields || key in values;
  }

  set(_values: BlockData, key: string | symbol, value: unknown): boolean {
    if (key === "next") this.next = this.owner.relink(value);
    else if (this.assign(key, value, () => this.owner.lineOf(this))) this.owner.touch();
    return true;
  }

  /** Sets a field, and says whether that changed it. */
  assign(key: string | symbol, value: unknown, line: () => number | undefined): boolean {
    const { name: chain, readOnly, fields, fieldNames } = this.owner.shape;
    const field = fields[key];
    if (!field) throw unknownField(key, `a ${chain} block`, Object.keys(fields));
    const label = (): string => {
      const place = line() === undefined ? `a new ${chain} line` : `${chain} line ${line()}`;
      return fieldNames.length === 1 ? place : `${field.name} of ${place}`;
    };
    const text = fieldValue(value, field, label);
    if (text === this.values[field.name]) return false;
    if (this.wasLinked && (readOnly || field.readOnly)) throw badData(`${label()} is read-only.`);
    this.values[field.name] = text;
    return true;
  }
}
