import { tables } from "../../src/services/zmf/tables/index.ts";
import type { ServiceTable } from "../../src/services/zmf/tables/service.ts";
import type { Tag, Tags } from "../../src/services/zmf/tables/tags.ts";
import { code, table } from "./markdown.ts";

const introduction = `# XML service reference

The tags of each service, as hllx checks them. [XML services](xml-services.md) says how to call a service, and links to
the pages that say how each behaves and which tags are hllx's own.

Every request also takes \`includeInResult\`. Results give their tags in the order shown. A length is the most
characters that a value may have. A key is the tags that tell one row of the site file from another.`;

function valuesOf(tag: Tag): string {
  switch (tag.kind) {
    case "group":
      return "tags";
    case "codes":
      return (tag.codes ?? []).map(code).join(" ");
    case "date":
      return "yyyymmdd";
    case "time":
      return tag.length === 4 ? "hhmm" : "hhmm[ss]";
    case "integer":
      return "digits";
    case "text":
      return "text";
  }
}

function rowsOf(tags: Tags, prefix = ""): string[][] {
  return Object.entries(tags).flatMap(([name, tag]) => {
    const notes = [
      tag.required && "required",
      (tag.repeats || tag.kind === "group") && "repeats",
      tag.wildcards && "wildcards",
      tag.padded && "padded with zeros",
      ...(tag.aliases ?? []).map((alias) => `also read as ${code(alias)}`),
    ];
    const length = tag.kind === "group" ? "" : String(tag.length ?? "");
    const row = [code(prefix + name), length, valuesOf(tag), notes.filter(Boolean).join(", ")];
    return tag.kind === "group" ? [row, ...rowsOf(tag.tags, `${prefix}${name}[].`)] : [row];
  });
}

function tagTable(part: string, tags: Tags): string {
  const rows = rowsOf(tags);
  return rows.length > 0 ? table([`${part} tag`, "Length", "Values", "Notes"], rows) : `No ${part.toLowerCase()} tags.`;
}

function summary({ name, key, changes }: ServiceTable): string[] {
  const link = `[${name}](#${name.toLowerCase().replaceAll(" ", "-")})`;
  return [link, changes ? "yes" : "", key?.length === 0 ? "one row only" : (key ?? []).map(code).join(", ")];
}

export function xmlReferencePage(): string {
  const all = [...tables.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
  const sections = all.flatMap(({ name, request, result }) => [
    `## ${name}`,
    tagTable("Request", request),
    tagTable("Result", result),
  ]);
  return [introduction, table(["Service", "May change data", "Key"], all.map(summary)), ...sections].join("\n\n");
}
