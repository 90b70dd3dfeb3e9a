import type { BlockData } from "../../areas/layout.ts";
import { callLimits } from "../../areas/limits.ts";
import { grouped } from "../../common/text.ts";
import { linkOf, newLink, type Link, type Owner } from "./block.ts";
import { badData } from "./fields.ts";
import type { ChainShape } from "./shape.ts";

/** The links of one chain. The `next` pointers define the order. */
export interface Links extends Owner {
  readonly name: string;
  head: Link | null;
  /** The link behind one of this chain's blocks. */
  own(block: unknown): Link;
  /** The blocks from head to end. Throws if they never end. */
  order(): Link[];
  /** The position of a block that must be linked in. */
  indexOf(link: Link): number;
  insert(index: number, link: Link): void;
  /** The block keeps its `next`, so that a loop can continue after it removes its current block. */
  remove(index: number): void;
}

export function createLinks(shape: ChainShape, rows: BlockData[], changed: () => void): Links {
  const { name } = shape;
  const links: Links = { name, shape, head: null, touch, relink, lineOf, own, order, indexOf, insert, remove };
  /** The order as last found, which makes the chain's methods fast. */
  let cached: Link[] | undefined = rows.map((values) => newLink(links, values));
  let last: Link | undefined;
  for (const link of cached) {
    link.wasLinked = true;
    point(last, link);
    last = link;
  }
  return links;

  function touch(): void {
    if (shape.readOnly) throw badData(`${name} is read-only.`);
    changed();
  }

  function relink(block: unknown): Link | null {
    const link = block === null ? null : own(block);
    touch();
    if (link) link.wasLinked = true;
    cached = undefined;
    return link;
  }

  function lineOf(link: Link): number | undefined {
    let line = 1;
    for (let at = links.head; at && line <= callLimits.chainBlocks; at = at.next, line++) if (at === link) return line;
    return undefined;
  }

  function own(block: unknown): Link {
    const link = linkOf(block);
    if (link?.owner === links) return link;
    const source = link?.owner.shape.name === name ? "an earlier call" : link?.owner.shape.name;
    const what = source ? `a block of ${source}` : block === undefined ? "undefined" : "something that is no block";
    throw badData(
      `${name} cannot take ${what}: that is a foreign block. Make one with ${name}.getmain(); a chain ends in null.`,
    );
  }

  function order(): Link[] {
    if (cached) return cached;
    const lines = new Map<Link, number>();
    for (let link = links.head; link; link = link.next) {
      const again = lines.get(link);
      if (again) throw badData(`${name} has a cycle: line ${lines.size} links back to line ${again}.`);
      needRoom(lines.size);
      lines.set(link, lines.size + 1);
    }
    return (cached = [...lines.keys()]);
  }

  function indexOf(link: Link): number {
    const all = order();
    const index = all.at(-1) === link ? all.length - 1 : all.indexOf(link);
    if (index < 0) throw badData(`that block is not linked into ${name}.`);
    return index;
  }

  function insert(index: number, link: Link): void {
    const all = order();
    needRoom(all.length);
    touch();
    link.wasLinked = true;
    link.next = all[index] ?? null;
    point(all[index - 1], link);
    all.splice(index, 0, link);
  }

  function remove(index: number): void {
    const all = order();
    touch();
    point(all[index - 1], all[index + 1] ?? null);
    all.splice(index, 1);
  }

  function point(previous: Link | undefined, link: Link | null): void {
    if (previous) previous.next = link;
    else links.head = link;
  }

  function needRoom(blocks: number): void {
    if (blocks >= callLimits.chainBlocks) {
      throw badData(`${name} has too many blocks; the limit is ${grouped(callLimits.chainBlocks)}.`);
    }
  }
}
