import type { BlockData } from "../../areas/layout.ts";
import { callLimits } from "../../areas/limits.ts";
import { grouped } from "../../common/text.ts";
import { linkOf, newLink, type Link, type Owner } from "./block.ts";
import { badData } from "./fields.ts";
import type { ChainShape } from "./shape.ts";

/** The links of one chain. The `next` pointers define the order; `#order` is a cache that makes the chain's methods fast. */
export class Links implements Owner {
  readonly name: string;
  readonly shape: ChainShape;
  head: Link | null;
  readonly #changed: () => void;
  #order: Link[] | undefined;

  constructor(shape: ChainShape, rows: BlockData[], changed: () => void) {
    this.name = shape.name;
    this.shape = shape;
    this.#changed = changed;
    const order = (this.#order = rows.map((values) => newLink(this, values)));
    order.forEach((link, index) => {
      link.wasLinked = true;
      link.next = order[index + 1] ?? null;
    });
    this.head = order[0] ?? null;
  }

  touch(): void {
    if (this.shape.readOnly) throw badData(`${this.name} is read-only.`);
    this.#changed();
  }

  relink(block: unknown): Link | null {
    const link = block === null ? null : this.own(block);
    this.touch();
    if (link) link.wasLinked = true;
    this.#order = undefined;
    return link;
  }

  lineOf(link: Link): number | undefined {
    let line = 1;
    for (let at = this.head; at && line <= callLimits.chainBlocks; at = at.next, line++) if (at === link) return line;
    return undefined;
  }

  /** The link behind one of this chain's blocks. */
  own(block: unknown): Link {
    const link = linkOf(block);
    if (link?.owner === this) return link;
    const source = link?.owner.shape.name === this.name ? "an earlier call" : link?.owner.shape.name;
    const what = source ? `a block of ${source}` : block === undefined ? "undefined" : "something that is no block";
    throw badData(
      `${this.name} cannot take ${what}: that is a foreign block. Make one with ${this.name}.getmain(); a chain ends in null.`,
    );
  }

  /** The blocks from head to end. Throws if they never end. */
  order(): Link[] {
    if (this.#order) return this.#order;
    const lines = new Map<Link, number>();
    for (let link = this.head; link; link = link.next) {
      const again = lines.get(link);
      if (again) throw badData(`${this.name} has a cycle: line ${lines.size} links back to line ${again}.`);
      this.#needRoom(lines.size);
      lines.set(link, lines.size + 1);
    }
    return (this.#order = [...lines.keys()]);
  }

  /** The position of a block that must be linked in. */
  indexOf(link: Link): number {
    const order = this.order();
    const index = order.at(-1) === link ? order.length - 1 : order.indexOf(link);
    if (index < 0) throw badData(`that block is not linked into ${this.name}.`);
    return index;
  }

  insert(index: number, link: Link): void {
    const order = this.order();
    this.#needRoom(order.length);
    this.touch();
    link.wasLinked = true;
    link.next = order[index] ?? null;
    this.#point(order[index - 1], link);
    order.splice(index, 0, link);
  }

  /** The block keeps its `next`, so that a loop can continue after it removes its current block. */
  remove(index: number): void {
    const order = this.order();
    this.touch();
    this.#point(order[index - 1], order[index + 1] ?? null);
    order.splice(index, 1);
  }

  #point(previous: Link | undefined, link: Link | null): void {
    if (previous) previous.next = link;
    else this.head = link;
  }

  #needRoom(blocks: number): void {
    if (blocks >= callLimits.chainBlocks) {
      throw badData(`${this.name} has too many blocks; the limit is ${grouped(callLimits.chainBlocks)}.`);
    }
  }
}
