// The `settings` of hllx.yaml. Unlike the rest of the file, their values have YAML 1.2's types.
import { visit, type Scalar } from "yaml";
import { isMapping } from "../common/schema.ts";
import type { YamlFile } from "../common/yaml-file.ts";

/** What an exit gets as `settings`. The values are JSON. */
export type ExitSettings = Record<string, unknown>;

export const settingsLimits = { depth: 32, chars: 100_000 } as const;

/** With no leading zero, since 007 is more likely a code than a number. */
const decimal = /^[-+]?(?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;

function typed(text: string): unknown {
  if (/^(?:true|True|TRUE|false|False|FALSE)$/.test(text)) return text.toLowerCase() === "true";
  if (text === "Null" || text === "NULL") return null;
  if (!decimal.test(text)) return text;
  const number = Number(text);
  // A long id would lose digits, and JSON has no infinity.
  const fits = /[.e]/i.test(text) ? Number.isFinite(number) : Number.isSafeInteger(number);
  return fits ? number : text;
}

/** The file's value, in which what is written without quotes may be a number or a boolean. */
export function typedValueOf(file: YamlFile): unknown {
  const document = file.document.clone();
  visit(document, {
    // A key stays text, even one such as `{{ a: 1 }}`.
    Collection: (place) => (place === "key" ? visit.SKIP : undefined),
    Scalar(place, node: Scalar) {
      if (place === "key" || node.type !== "PLAIN" || node.tag?.endsWith(":str")) return;
      if (typeof node.value === "string") node.value = typed(node.value);
    },
  });
  // The aliases were counted when the file was read.
  return document.toJS({ maxAliasCount: -1 });
}

/** Maps are merged name by name, at any depth. Any other value replaces the one below. */
export function mergeSettings(below: ExitSettings, above: ExitSettings): ExitSettings {
  const merged = new Map(Object.entries(below));
  for (const [name, value] of Object.entries(above)) {
    const old = merged.get(name);
    merged.set(name, isMapping(old) && isMapping(value) ? mergeSettings(old, value) : value);
  }
  return Object.fromEntries(merged);
}
