import type { BlockData } from "../../areas/layout.ts";
import { assign, blockOf, linkOf, newLink, type Link } from "./block.ts";
import { badData } from "./fields.ts";
import type { Links } from "./links.ts";

/** A chain as the exit sees it. Its contract is the `Chain` type of ../data-types.ts. */
export class Chain {
  readonly #links: Links;

  constructor(links: Links) {
    this.#links = links;
    // So that `chain[0] = …` and `chain.haed = …` throw rather than do nothing.
    Object.preventExtensions(this);
  }

  get head(): object | null {
    return this.#links.head && blockOf(this.#links.head);
  }

  set head(block: unknown) {
    this.#links.head = this.#links.relink(block);
  }

  get length(): number {
    return this.#links.order().length;
  }

  getmain(fields: unknown = {}): object {
    return blockOf(this.#make(fields, undefined));
  }

  append(item: unknown): object {
    return this.#place(item, () => this.length);
  }

  prepend(item: unknown): object {
    return this.#place(item, () => 0);
  }

  insertAfter(block: unknown, item: unknown): object {
    const after = this.#links.own(block);
    if (linkOf(item) === after) throw badData(`a ${this.#links.name} block cannot follow itself: that is a cycle.`);
    return this.#place(item, () => this.#links.indexOf(after) + 1);
  }

  remove(block: unknown): void {
    this.#links.remove(this.#links.indexOf(this.#links.own(block)));
  }

  clear(): void {
    this.head = null;
  }

  /** Over the blocks that are linked when the loop begins, so the loop may add, move and remove freely. */
  [Symbol.iterator](): Iterator<object> {
    return this.#links.order().map(blockOf).values();
  }

  /** What `structuredClone` copies in place of the chain. */
  [Symbol.for("hllx.plain")](): BlockData[] {
    return this.toJSON();
  }

  toJSON(): BlockData[] {
    return this.#links.order().map((link) => ({ ...link.values }));
  }

  /** Links in a new block, or moves one that is already there. */
  #place(item: unknown, index: () => number): object {
    const links = this.#links;
    const link = linkOf(item) ? links.own(item) : this.#make(item, index() + 1);
    if (link.wasLinked) {
      const from = links.order().indexOf(link);
      if (from >= 0) links.remove(from);
    } else if (link.next) {
      throw badData(`this new ${links.name} block already has a next. Add blocks one by one, or assign head or next.`);
    }
    links.insert(index(), link);
    return blockOf(link);
  }

  #make(item: unknown, line: number | undefined): Link {
    const names = this.#links.shape.fieldNames;
    const fields = typeof item === "string" && names.length === 1 ? { [names[0] as string]: item } : item;
    if (typeof fields !== "object" || fields === null || Array.isArray(fields) || fields instanceof Promise) {
      throw badData(`a ${this.#links.name} block is made from an object with any of ${names.join(", ")}.`);
    }
    const values: BlockData = {};
    for (const name of names) values[name] = "";
    const link = newLink(this.#links, values);
    for (const [key, value] of Object.entries(fields)) if (value !== undefined) assign(link, key, value, () => line);
    return link;
  }
}
