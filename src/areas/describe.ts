// A layout as rows of a table, for `hllx points` and the reference page.
import type { ChainLayout, FieldLayout, Layout } from "./layout.ts";

export interface LayoutRow extends Omit<FieldLayout, "length"> {
  readonly kind: "field" | "chain" | "blockField";
  readonly name: string;
  /** The chain that a block field belongs to. */
  readonly chain?: string;
  readonly length?: number;
  /** Which part of it comes from hllx.yaml. */
  readonly site?: "added" | "le";
}

function siteMark(item: FieldLayout | ChainLayout, builtIn?: FieldLayout | ChainLayout): Pick<LayoutRow, "site"> {
  if (!builtIn || builtIn.later !== item.later) return { site: "added" };
  return item.le === builtIn.le ? {} : { site: "le" };
}

/** The fields, and then each chain followed by the fields of its blocks. */
export function layoutRows(layout: Layout, builtIn: Layout = layout): LayoutRow[] {
  const fieldRows = (fields: Layout["fields"], known: Layout["fields"] | undefined, chain?: string): LayoutRow[] =>
    Object.entries(fields).map(([name, field]) => ({
      ...(chain ? { kind: "blockField", chain } : { kind: "field" }),
      name,
      ...field,
      ...siteMark(field, known?.[name]),
    }));
  return [
    ...fieldRows(layout.fields, builtIn.fields),
    ...Object.entries(layout.chains).flatMap(([name, chain]): LayoutRow[] => {
      const { fields, ...rest } = chain;
      const known = builtIn.chains[name];
      return [{ kind: "chain", name, ...rest, ...siteMark(chain, known) }, ...fieldRows(fields, known?.fields, name)];
    }),
  ];
}
