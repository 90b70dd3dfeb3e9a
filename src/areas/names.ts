import type { ChainLayout, FieldLayout, Layout } from "./layout.ts";
import { userFieldsOf } from "./user-fields.ts";

export interface FieldSlot {
  readonly name: string;
  readonly field: FieldLayout;
  readonly chain?: undefined;
  /** A user field, which data holds only while it has a value. */
  readonly optional?: boolean;
}

export interface ChainSlot {
  readonly name: string;
  readonly chain: ChainLayout;
  readonly block: Scope;
}

export type Slot = FieldSlot | ChainSlot;

/** The names that one record has: an area's data, or a block. */
export interface Scope {
  /** Without the user fields. */
  readonly slots: readonly Slot[];
  readonly chainNames: readonly string[];
  readonly readOnlyNames: readonly string[];
  /** By plain name and LE name, each as spelt and in lower case. */
  readonly byName: ReadonlyMap<string, Slot>;
  /** Plain and LE names, to suggest. */
  readonly spellings: readonly string[];
  /** Every slot, unset and in order. Copies of it share one hidden class. */
  readonly blank: Readonly<Record<string, string>>;
}

function newScope(fields: Layout["fields"], chains: Layout["chains"] = {}, userFields: Layout["fields"] = {}): Scope {
  const slots: Slot[] = [
    ...Object.entries(fields).map(([name, field]) => ({ name, field })),
    ...Object.entries(chains).map(([name, chain]) => ({ name, chain, block: newScope(chain.fields) })),
  ];
  const all = [...slots, ...Object.entries(userFields).map(([name, field]): Slot => ({ name, field, optional: true }))];
  const byName = new Map<string, Slot>();
  const spellings: string[] = [];
  for (const slot of all) {
    const { le } = slot.chain ? slot.chain : slot.field;
    for (const spelling of le ? [slot.name, le] : [slot.name]) {
      byName.set(spelling, slot).set(spelling.toLowerCase(), slot);
      spellings.push(spelling);
    }
  }
  return {
    slots,
    chainNames: Object.keys(chains),
    readOnlyNames: all.filter((slot) => (slot.chain ? slot.chain : slot.field).readOnly).map(({ name }) => name),
    byName,
    spellings,
    blank: Object.fromEntries(slots.map(({ name }) => [name, ""])),
  };
}

const scopes = new WeakMap<Layout, Scope>();

export function scopeOf(layout: Layout): Scope {
  let scope = scopes.get(layout);
  if (!scope) scopes.set(layout, (scope = newScope(layout.fields, layout.chains, userFieldsOf(layout))));
  return scope;
}

export function findSlot({ byName }: Scope, name: string): Slot | undefined {
  return byName.get(name) ?? byName.get(name.toLowerCase());
}

/** The chain whose blocks have a field of this name. */
export function chainWith(scope: Scope, name: string): ChainSlot | undefined {
  return scope.slots.find((slot): slot is ChainSlot => !!slot.chain && !!findSlot(slot.block, name));
}

/** The plain name of a field, chain or block field, given either of its names in any letter case. */
export function resolveName(layout: Layout, name: string): string | undefined {
  const scope = scopeOf(layout);
  return (findSlot(scope, name) ?? findSlot(chainWith(scope, name)?.block ?? scope, name))?.name;
}
