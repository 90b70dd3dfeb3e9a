// The spelling and shape of each service's request tags, for exit languages whose variable names have no letter case.
import type { Layouts } from "../../areas/layouts.ts";
import { requestTags } from "./area-tags.ts";
import { tables } from "./tables/index.ts";
import type { Tags } from "./tables/tags.ts";

/** For each tag: whether it holds one value, a list of values, or tags of its own. */
export interface TagShapes {
  readonly [tag: string]: "one" | "many" | TagShapes;
}

function shapesOf(tags: Tags): TagShapes {
  return Object.fromEntries(
    Object.entries(tags).flatMap(([name, tag]) => {
      const shape = tag.kind === "group" ? shapesOf(tag.tags) : tag.repeats ? "many" : "one";
      return [name, ...(tag.aliases ?? [])].map((spelling) => [spelling, shape] as const);
    }),
  );
}

/** By service, with the tags that the site's layouts add. Plain data, to be put into an exit's bundle. */
export function requestShapes(layouts?: Layouts): Record<string, TagShapes> {
  return Object.fromEntries([...tables].map(([name, table]) => [name, shapesOf(requestTags(table, layouts))]));
}
