import type { AreaData, FieldLayout, Layout } from "../../areas/layout.ts";

const { create, entries, freeze, fromEntries, hasOwn, keys } = Object;
const { parse } = JSON;

/** A layout as an enclave receives it. */
export interface Outline {
  area: string;
  chainNames: string[];
  layoutJson: string;
  /** A `Field` by name. It is parsed only for an exit that uses a user field. */
  userFieldsJson: string;
}

export interface Field {
  /** The plain name, even when it was looked up by its LE name. */
  readonly name: string;
  readonly length: number;
  readonly readOnly: boolean;
}

export interface ChainShape {
  readonly name: string;
  readonly readOnly: boolean;
  readonly fields: Names<Field>;
  readonly fieldNames: readonly string[];
}

/** By plain name and by LE name. It has no prototype. */
export type Names<T> = Readonly<Record<string | symbol, T | undefined>>;

/** An indexed layout. It serves every call of a context, so all that it holds is frozen. */
export interface Shape extends Outline {
  readonly fields: Names<Field>;
  readonly chains: Names<ChainShape>;
  userField(key: string | symbol): Field | undefined;
  /** A copy that has every field and chain, in layout order. */
  complete(given: AreaData): AreaData;
}

function byName<L extends { le?: string }, T>(
  layouts: Readonly<Record<string, L>>,
  make: (name: string, layout: L) => T,
): Names<T> {
  const names = create(null) as Record<string, T>;
  for (const [name, layout] of entries(layouts)) {
    const made = (names[name] = freeze(make(name, layout)));
    if (layout.le) names[layout.le] = made;
  }
  return freeze(names);
}

function fieldOf(name: string, { length, readOnly = false }: FieldLayout): Field {
  return { name, length, readOnly };
}

/** Call it before any of the exit's code runs, since that may change the built-ins. */
export function shapeOf({ area, chainNames, layoutJson, userFieldsJson }: Outline): Shape {
  const { fields, chains } = parse(layoutJson) as Layout;
  const blank = fromEntries([
    ...keys(fields).map((name) => [name, ""]),
    ...chainNames.map((name) => [name, freeze([])]),
  ]) as AreaData;
  let userFields: Record<string, Field> | undefined;
  // An arrow function has no `prototype` object for a call to change.
  const userField = (key: string | symbol): Field | undefined => {
    if (typeof key !== "string" || key[0] !== "u") return undefined;
    userFields ??= parse(userFieldsJson) as Record<string, Field>;
    return hasOwn(userFields, key) ? freeze(userFields[key]) : undefined;
  };
  return freeze({
    area,
    chainNames: freeze(chainNames) as string[],
    layoutJson,
    userFieldsJson,
    userField: freeze(userField),
    fields: byName(fields, fieldOf),
    chains: byName(chains, (name, chain) => ({
      name,
      readOnly: chain.readOnly ?? false,
      fields: byName(chain.fields, fieldOf),
      fieldNames: freeze(keys(chain.fields)),
    })),
    complete: freeze((given: AreaData) => ({ ...blank, ...given })),
  });
}
