import { isDeepStrictEqual } from "node:util";
import { HllxError } from "../../../common/errors.ts";
import { isMapping } from "../../../common/schema.ts";
import { YamlEditor } from "../../../common/yaml-editor.ts";
import { YamlFile } from "../../../common/yaml-file.ts";
import { tagNameInAnyCase } from "../lenient.ts";
import { siteOf, type Site } from "../site.ts";
import { tables } from "../tables/index.ts";
import type { Row, ServiceTable } from "../tables/service.ts";
import { untypedTable } from "../untyped.ts";
import { tagName } from "../values.ts";
import type { ListMerge } from "./merge.ts";

/** The site file's text with the merges made. Throws unless that text reads back as exactly the rows wanted. */
export function writeRows(original: YamlEditor, site: Site, merges: ReadonlyMap<string, ListMerge>): string {
  const { label } = original.file;
  const sectionOf = ({ file }: YamlEditor, name: string): unknown => (isMapping(file.value) ? file.value[name] : null);
  const typed = Object.keys(isMapping(original.file.value) ? original.file.value : {});
  const lists = [...merges].map(
    ([name, merge]) => [typed.find((key) => key.toUpperCase() === name) ?? name, merge] as const,
  );
  const lone = lists.filter(([name, { added }]) => added.length > 0 && isMapping(sectionOf(original, name)));
  for (const [name] of lone) original.wrapInList(name);
  const editor = lone.length > 0 ? new YamlEditor(original.text, label) : original;

  for (const [name, { table, matched, added }] of lists) {
    const section = sectionOf(editor, name);
    for (const { place, changes } of matched.filter(({ changes }) => Object.keys(changes).length > 0)) {
      const [path, written] = Array.isArray(section)
        ? [[name, place], section[place] as Row]
        : [[name], section as Row];
      editor.set(path, spelledAs(written, changes, table));
    }
    if (added.length > 0) editor.append(name, added);
  }

  const { text } = editor;
  const after = siteOf(new YamlFile(text, `${label} as it would be after the import`, "BAD_INPUT", { compact: true }));
  for (const table of [...tables.values(), ...after.untypedLists.map(untypedTable)]) {
    const { name } = table;
    if (isDeepStrictEqual(after.rows(table).all, merges.get(name)?.rows ?? site.rows(table).all)) continue;
    const cause = `the import would also change rows of ${name} that share values by an alias. Write them out in full.`;
    throw new HllxError("BAD_CONFIG", `${original.file.where([name])}: ${cause}`);
  }
  return text;
}

/** The changes under the spellings that the row already uses. */
function spelledAs(written: Row, changes: Row, { result }: ServiceTable): Row {
  const spellings = new Map(
    Object.keys(written).map((spelling) => [tagName(result, spelling) ?? tagNameInAnyCase(result, spelling), spelling]),
  );
  return Object.fromEntries(Object.entries(changes).map(([tag, value]) => [spellings.get(tag) ?? tag, value]));
}
