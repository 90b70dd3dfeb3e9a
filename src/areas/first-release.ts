// Fields and chains are only ever appended to a table. Those that came after the first release give way to a site's own:
// they follow them in the bytes, and yield their names. So older raw areas and hllx.yaml files mean what they did.
import type { Layout } from "./layout.ts";

/** How many fields each area had in the first release, and how many each of its chains had. Never edit these. */
const counts: Readonly<Record<string, { fields: number; chains: number[] }>> = {
  PCRE: { fields: 18, chains: [1, 1, 2, 1, 8] },
  PUPD: { fields: 19, chains: [1, 1, 2, 1, 8] },
  BULD: { fields: 13, chains: [2, 1] },
  CKOT: { fields: 9, chains: [2, 1] },
  PRDM: { fields: 9, chains: [2, 1] },
  AUDT: { fields: 8, chains: [1, 1] },
  FREZ: { fields: 7, chains: [2] },
  APRV: { fields: 6, chains: [5, 1] },
  RVRT: { fields: 4, chains: [1, 1] },
  SCRN: { fields: 6, chains: [] },
  FTLR: { fields: 6, chains: [2] },
  SYSL: { fields: 8, chains: [4, 5, 5] },
  STDL: { fields: 9, chains: [] },
  RCKI: { fields: 6, chains: [2] },
};

function markFrom<Item>(items: Readonly<Record<string, Item>>, first: number): Record<string, Item> {
  return Object.fromEntries(
    Object.entries(items).map(([name, item], index) => [name, index < first ? item : { ...item, later: true }]),
  );
}

/** A built-in layout, with `later` on all that the first release lacked. */
export function markLater({ area, fields, chains }: Layout): Layout {
  const had = counts[area] ?? { fields: Infinity, chains: [] };
  const marked = Object.entries(chains).map(
    ([name, chain], index) =>
      [name, { ...chain, fields: markFrom(chain.fields, had.chains[index] ?? Infinity) }] as const,
  );
  return {
    area,
    fields: markFrom(fields, had.fields),
    chains: markFrom(Object.fromEntries(marked), had.chains.length),
  };
}

type Items<Item> = Readonly<Record<string, Item & { readonly later?: boolean }>>;

export function laterLast<Item>(items: Iterable<[string, Item & { readonly later?: boolean }]>): Items<Item> {
  return Object.fromEntries([...items].sort(([, a], [, b]) => Number(a.later ?? false) - Number(b.later ?? false)));
}

interface Added {
  length?: number | undefined;
  fields?: object | undefined;
  le?: string | undefined;
}

/** Without the later items whose names a site uses for fields or chains of its own. */
export function withoutRedefined<Item>(items: Items<Item>, added: Record<string, Added> = {}): Items<Item> {
  const own = Object.entries(added).flatMap(([name, { length, fields, le }]) => [
    (length ?? fields) ? name : "",
    le ?? "",
  ]);
  const taken = new Set(own.map((name) => name.toLowerCase()));
  return Object.fromEntries(
    Object.entries(items).filter(([name, { later }]) => !later || !taken.has(name.toLowerCase())),
  );
}
