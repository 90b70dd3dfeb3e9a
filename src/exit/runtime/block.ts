import type { BlockData } from "../../areas/layout.ts";
import { badData, checkedProxy, fieldValue, unknownField } from "./fields.ts";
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

/** One variable block. Not a class: one that is evaluated anew for each call makes every instance slow to build. */
export interface Link {
  readonly owner: Owner;
  readonly values: BlockData;
  next: Link | null;
  /** False until it is first linked in, which avoids a search of the chain for most new blocks. */
  wasLinked: boolean;
  /** Made by `blockOf`. */
  proxy: object | undefined;
}

/** A block gives its link for this key. */
const linkKey = Symbol("link");

export function newLink(owner: Owner, values: BlockData): Link {
  return { owner, values, next: null, wasLinked: false, proxy: undefined };
}

/** The link behind a value, if that is a block of any chain. */
export function linkOf(block: unknown): Link | undefined {
  const link = (block as { [linkKey]?: Link } | null | undefined)?.[linkKey];
  // An object that inherits from a block, or a proxy of one, is not that block.
  return link?.proxy === block ? link : undefined;
}

/** The block as the exit sees it. */
export function blockOf(link: Link): object {
  return (link.proxy ??= newBlock(link));
}

function newBlock(link: Link): object {
  const { owner } = link;
  const { fields } = owner.shape;
  return checkedProxy(link.values, {
    kind: "Link",
    get(values, key) {
      if (key === "next") return link.next && blockOf(link.next);
      return key === linkKey ? link : values[fields[key]?.name ?? (key as string)];
    },
    getOwnPropertyDescriptor: undefined,
    has: (values, key) => key === "next" || key in fields || key in values,
    set(_values, key, value) {
      if (key === "next") link.next = owner.relink(value);
      else if (assign(link, key, value, () => owner.lineOf(link))) owner.touch();
      return true;
    },
  });
}

/** Sets a field, and says whether that changed it. */
export function assign(link: Link, key: string | symbol, value: unknown, line: () => number | undefined): boolean {
  const { name: chain, readOnly, fields, fieldNames } = link.owner.shape;
  const field = fields[key];
  if (!field) throw unknownField(key, `a ${chain} block`, Object.keys(fields));
  const label = (): string => {
    const place = line() === undefined ? `a new ${chain} line` : `${chain} line ${line()}`;
    return fieldNames.length === 1 ? place : `${field.name} of ${place}`;
  };
  const text = fieldValue(value, field, label);
  if (text === link.values[field.name]) return false;
  if (link.wasLinked && (readOnly || field.readOnly)) throw badData(`${label()} is read-only.`);
  link.values[field.name] = text;
  return true;
}
