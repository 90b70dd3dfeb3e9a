// The REXX names of an area's data. They are computed once on the host, not in each run.
import type { ChainLayout, FieldLayout, Layout } from "../../../areas/layout.ts";

/** A field, and the variables (or for a chain's field, the stems) that hold it, spelt as users write them. */
export interface FieldNames {
  name: string;
  length: number;
  readOnly?: boolean;
  spellings: string[];
}

export interface ChainNames {
  name: string;
  readOnly?: boolean;
  /** Each of these has the count in `.0`. */
  stems: string[];
  fields: FieldNames[];
}

export interface AreaNames {
  fields: FieldNames[];
  chains: ChainNames[];
}

const withLe = (name: string, { le }: FieldLayout | ChainLayout): string[] => (le ? [name, le] : [name]);

/**
 * A block's fields are parallel stems, `siteName.2`. In a tail, `siteInfo.2.siteName`, REXX would put the value of any
 * variable of that name in its place, and `applName` always has one.
 */
export function rexxNames({ fields, chains }: Layout): AreaNames {
  const namesIn = (chain: ChainLayout): string[] => Object.keys(chain.fields);
  const ownStems = Object.values(chains).flatMap((chain) => (namesIn(chain).length > 1 ? namesIn(chain) : []));
  const taken = [...Object.keys(chains), ...ownStems].map((name) => name.toUpperCase());
  const isShared = (name: string): boolean => taken.filter((other) => other === name.toUpperCase()).length > 1;

  function chainNames(name: string, chain: ChainLayout): ChainNames {
    const blockFields = Object.entries(chain.fields).map(([field, { length, le }], index, all) => ({
      name: field,
      length,
      spellings: [
        ...(all.length > 1 ? [isShared(field) ? `${name}_${field}` : field] : []),
        ...(index === 0 ? withLe(name, chain) : []),
        ...(le ? [le] : []),
      ],
    }));
    const stems = [...new Set([name, ...blockFields.flatMap(({ spellings }) => spellings)])];
    return { name, readOnly: chain.readOnly, stems, fields: blockFields };
  }

  return {
    fields: Object.entries(fields).map(([name, field]) => ({
      name,
      length: field.length,
      readOnly: field.readOnly,
      spellings: withLe(name, field),
    })),
    chains: Object.entries(chains).map(([name, chain]) => chainNames(name, chain)),
  };
}
