// Finds where a layout's fields and chains lie in a copybook's records.
import type { Layout } from "../layout.ts";
import { cobolName, cobolNamesOf, prefixOf, type HeaderName } from "./names.ts";
import { parseCopybook, type CopybookOptions, type Item } from "./parse.ts";

/** Each occurrence of an item in a table is an item here, with its subscripts in its name: `CELL-1-2`. */
export interface RecordStorage {
  readonly record: Item;
  /** By plain name. A field that the copybook lacks is absent. */
  readonly fields: Readonly<Record<string, Item>>;
  /** The elementary items that share no byte with a field or a chain's pointer, without redefinitions. */
  readonly others: readonly Item[];
}

export interface ChainStorage extends RecordStorage {
  /** The pointer in the fixed record. */
  readonly head: Item;
  /** The pointer in each block. */
  readonly next: Item;
}

export interface Storage extends RecordStorage {
  readonly header: Readonly<Partial<Record<HeaderName, Item>>>;
  /** By plain name. */
  readonly chains: Readonly<Record<string, ChainStorage>>;
  /** Chains that the layout does not have. */
  readonly otherChains: readonly ChainStorage[];
  /** Records that no pointer was found to lead to. */
  readonly otherRecords: readonly Item[];
}

interface Occurrence {
  readonly item: Item;
  /** It is a redefinition, or lies under one. */
  readonly redefining: boolean;
}

function occurrencesIn({ children }: Item, shift = 0, subscripts = "", above = false): Occurrence[] {
  return children.flatMap(({ occurs, ...child }) =>
    Array.from({ length: occurs ?? 1 }, (_, index) => {
      const suffix = occurs ? `${subscripts}-${index + 1}` : subscripts;
      const moved = shift + index * child.size;
      const name = child.name === "FILLER" ? child.name : child.name + suffix;
      const redefining = above || child.redefines !== undefined;
      const item = { ...child, name, offset: child.offset + moved, children: [] };
      return [{ item, redefining }, ...occurrencesIn(child, moved, suffix, redefining)];
    }).flat(),
  );
}

function pointersIn(record: Item): Item[] {
  return occurrencesIn(record).flatMap(({ item }) => (item.usage === "pointer" ? [item] : []));
}

function only<T>(list: readonly T[]): T | undefined {
  return list.length === 1 ? list[0] : undefined;
}

interface Link {
  readonly record: Item;
  readonly head: Item;
  readonly next: Item;
}

/** COBOL's pointers have no types, so only names say where one leads. Where they leave a choice, none is made. */
function findLinks(fixed: Item, records: Item[], ourHeads: ReadonlyMap<string, string>): Link[] {
  const blocks = records.flatMap((record) => {
    const pointers = pointersIn(record);
    const next = only(pointers) ?? only(pointers.filter(({ name }) => /NE?XT/.test(name)));
    return next && !record.redefines ? [{ record, next }] : [];
  });
  const free = new Map(pointersIn(fixed).map((pointer) => [cobolName(pointer.name), pointer]));
  const heads = new Map<Item, Item>();
  const containing = (part: string): string | undefined => {
    const pattern = new RegExp(`${part}(?!\\d)`);
    return only([...free.keys()].filter((name) => pattern.test(name)));
  };
  const rules: ((record: string) => string | undefined)[] = [
    (record) => ourHeads.get(record),
    (record) => `${record}P`,
    containing,
    (record) => /VB\d+$/.exec(record)?.map(containing)[0],
    () => (blocks.length - heads.size === 1 ? only([...free.keys()]) : undefined),
  ];
  for (const rule of rules) {
    for (const { record } of blocks) {
      const name = heads.has(record) || free.size === 0 ? "" : (rule(cobolName(record.name)) ?? "");
      const head = free.get(name);
      if (head) heads.set(record, head);
      free.delete(name);
    }
  }
  return blocks.flatMap((block) => {
    const head = heads.get(block.record);
    return head ? [{ ...block, head }] : [];
  });
}

interface ItemSource {
  /** By COBOL name, and then by plain name. */
  take(names: Readonly<Record<string, string>>): Record<string, Item>;
  rest(): Item[];
}

/** Hands out a record's items by name, each byte to one taker only. */
function itemsOf(record: Item, pointers: Item[]): ItemSource {
  const occurrences = occurrencesIn(record);
  const byName = Map.groupBy(occurrences, ({ item }) => cobolName(item.name));
  byName.delete("FILLER");
  const used = new Uint8Array(record.size);
  const use = ({ offset, size }: Item): unknown => used.fill(1, offset, offset + size);
  const isFree = ({ offset, size }: Item): boolean => !used.subarray(offset, offset + size).includes(1);
  pointers.forEach(use);
  return {
    take(names) {
      const found = new Map<string, Item>();
      const wanted = [...Object.entries(names), ...Object.keys(names).map((name) => [name, cobolName(name)] as const)];
      for (const [name, spelling] of wanted) {
        const item = found.has(name) ? undefined : byName.get(spelling)?.find((each) => isFree(each.item))?.item;
        if (!item || item.usage === "pointer") continue;
        found.set(name, item);
        use(item);
      }
      return Object.fromEntries([...found].sort(([, a], [, b]) => a.offset - b.offset));
    },
    rest: (): Item[] =>
      occurrences.flatMap(({ item, redefining }) =>
        !redefining && item.usage !== "group" && isFree(item) ? [item] : [],
      ),
  };
}

function chainStorage(link: Link, names: Readonly<Record<string, string>>): ChainStorage {
  const items = itemsOf(link.record, [link.next]);
  return { ...link, fields: items.take(names), others: items.rest() };
}

export function storageOf(text: string, layout: Layout, options: CopybookOptions): Storage {
  const records = parseCopybook(text, options) as [Item, ...Item[]];
  const record = records.find(({ name }) => name === prefixOf(layout.area)) ?? records[0];
  const rest = records.filter((each) => each !== record);
  const names = cobolNamesOf(layout);
  const links = findLinks(record, rest, new Map(Object.values(names.chains).map((own) => [own.record, own.head])));
  const unmatched = new Set(links);
  const chains: Record<string, ChainStorage> = {};
  for (const [name, own] of Object.entries(names.chains)) {
    const link = [...unmatched].find((each) => [own.record, cobolName(name)].includes(cobolName(each.record.name)));
    if (!link) continue;
    unmatched.delete(link);
    chains[name] = chainStorage(link, own.fields);
  }
  const linked = new Set(links.map((link) => link.record));
  const items = itemsOf(
    record,
    links.map(({ head }) => head),
  );
  return {
    record,
    header: items.take(names.header),
    fields: items.take(names.fields),
    others: items.rest(),
    chains,
    otherChains: [...unmatched].map((link) => chainStorage(link, {})),
    otherRecords: rest.filter((each) => !linked.has(each)),
  };
}
