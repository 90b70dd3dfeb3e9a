// The spelling of each service's request tags, for SERXMLRC: REXX has folded them to capitals.
import type { Layouts } from "../../areas/layouts.ts";
import type { TagShapes } from "../../languages/rexx/commands/session.ts";
import { requestTags } from "./area-tags.ts";
import { tables } from "./tables/index.ts";
import type { Tags } from "./tables/tags.ts";

function shapesOf(tags: Tags): TagShapes {
  return Object.fromEntries(
    Object.entries(tags).flatMap(([name, tag]) => {
      const shape = tag.kind === "group" ? shapesOf(tag.tags) : tag.repeats ? "many" : "one";
      return [name, ...(tag.aliases ?? [])].map((spelling) => [spelling, shape] as const);
    }),
  );
}

/** By service, with the tags that the site's layouts add. Plain data, to be put into a REXX exit's bundle. */
export function requestShapes(layouts?: Layouts): Record<string, TagShapes> {
  return Object.fromEntries([...tables].map(([name, table]) => [name, shapesOf(requestTags(table, layouts))]));
}
