import type { ChainLayout, FieldLayout, Layout } from "../../areas/layout.ts";
import { byName, type Names } from "./fields.ts";

const { parse } = JSON;

/** A layout as an enclave receives it. It stays JSON until needed, so an exit that only reads never pays to parse it. */
export interface Outline {
  area: string;
  chainNames: string[];
  layoutJson: string;
}

interface Index {
  fields: Names<FieldLayout>;
  chains: Names<ChainLayout>;
}

/** A layout whose names are indexed when they are first needed. */
export interface Shape extends Outline {
  index(): Index;
  blockFields(chain: ChainLayout): Names<FieldLayout>;
}

export function shapeOf({ area, chainNames, layoutJson }: Outline): Shape {
  let index: Index | undefined;
  const blocks = new Map<ChainLayout, Names<FieldLayout>>();
  return {
    area,
    chainNames,
    layoutJson,
    index() {
      if (index) return index;
      const { fields, chains } = parse(layoutJson) as Layout;
      return (index = { fields: byName(fields), chains: byName(chains) });
    },
    blockFields(chain) {
      let fields = blocks.get(chain);
      if (!fields) blocks.set(chain, (fields = byName(chain.fields)));
      return fields;
    },
  };
}
