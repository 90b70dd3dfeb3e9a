// Writes an area's layout as a copybook in fixed format.
import type { Layout } from "../layout.ts";
import { userFieldsOf } from "../user-fields.ts";
import { cobolNamesOf, headerFields, memberOf, prefixOf } from "./names.ts";

const margin = " ".repeat(7);
const clauseColumn = 47;

/** In plain ASCII, since a compiler counts columns in bytes. */
function comment(text: string): string[] {
  const plain = text.replace(/\s+/g, " ").replace(/[^ -~]/g, "?");
  return (plain.match(/\S.{0,63}(?= |$)|\S{64}/g) ?? []).map((line) => `      * ${line.trimEnd()}`);
}

function item(name: string, clause: string): string[] {
  const start = `${margin}    03  ${name} `;
  if (start.length <= clauseColumn) return [`${start.padEnd(clauseColumn)}${clause}.`];
  return [`${margin}    03`, margin + name, `${" ".repeat(clauseColumn)}${clause}.`];
}

/** Every field is text, as it is in the other languages: a number or a date may be blank. */
function fieldLines(fields: Layout["fields"], names: Readonly<Record<string, string>>, described = true): string[] {
  return Object.entries(fields).flatMap(([name, { length, about, readOnly }]) => [
    ...(described ? comment(`${name}${readOnly ? " (read-only)" : ""}${about && `: ${about}`}`) : []),
    ...item(names[name] ?? name, `PIC X(${length})`),
  ]);
}

export function copybookOf(layout: Layout): string {
  const names = cobolNamesOf(layout);
  const chains = Object.entries(layout.chains).flatMap(([name, chain]) => {
    const own = names.chains[name];
    return own ? [{ name, chain, own }] : [];
  });
  const lines = [
    ...comment(`${memberOf(layout.area)}: the data area of ${layout.area} exits, as hllx lays it out.`),
    ...comment("This is not the vendor's copybook."),
    `${margin}01  ${prefixOf(layout.area)}.`,
    ...fieldLines(headerFields, names.header),
    ...fieldLines(layout.fields, names.fields),
    ...comment("User fields"),
    ...fieldLines(userFieldsOf(layout), names.fields, false),
    ...chains.flatMap(({ name, own }) => [
      ...comment(`The first block of ${name}, or NULL`),
      ...item(own.head, "USAGE POINTER"),
    ]),
    ...chains.flatMap(({ name, chain: { about, readOnly, fields }, own }) => [
      "",
      ...comment(`${name}${readOnly ? " (read-only)" : ""}${about && `: ${about}`}`),
      ...(own.record.length < 60 ? [`${margin}01  ${own.record}.`] : [`${margin}01`, `${margin}${own.record}.`]),
      ...fieldLines(fields, own.fields),
      ...item(own.next, "USAGE POINTER"),
    ]),
  ];
  return `${lines.join("\n")}\n`;
}
