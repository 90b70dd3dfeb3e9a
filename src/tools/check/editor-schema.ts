// hllx.yaml as a JSON Schema, for editors. It is derived from the schema that reads the file.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import * as z from "zod";
import { areaNames } from "../../areas/layouts.ts";
import { pointsOf } from "../../areas/points.ts";
import { configSchema } from "../../config/schema.ts";

type Schema = z.core.JSONSchema.JSONSchema;

/** Relative to the project. */
export const editorSchemaFile = ".hllx/hllx.schema.json";

/** Zod describes normalized values. People write `4` for "4", `yes` for true and a lone item for a list. */
function asWritten(normalized: Schema): Schema {
  const { shorthand, ...schema } = normalized;
  // These apply only after the text is upper-cased.
  delete schema.pattern;
  delete schema.propertyNames;
  if (schema.enum) return { anyOf: [schema, { type: ["string", "number"] }] };
  if (schema.type === "string") return { ...schema, type: ["string", "number"] };
  if (schema.type === "boolean") return { anyOf: [schema, { type: "string", pattern: "^[YyNnOoTtFf]" }] };
  if (schema.type === "integer") return { anyOf: [schema, { type: "string", pattern: "^[0-9_]+$" }] };
  if (schema.type === "array") {
    const items = asWritten(schema.items as Schema);
    return { anyOf: [{ ...schema, items }, items] };
  }
  if (schema.type !== "object") return schema;

  const { properties = {}, additionalProperties: others } = schema;
  const written = Object.fromEntries(Object.entries(properties).map(([key, item]) => [key, asWritten(item as Schema)]));
  const map: Schema = {
    ...schema,
    type: ["object", "null"],
    properties: written,
    // A map that is left out is read as empty.
    required: schema.required?.filter((key) => (properties[key] as Schema).type !== "object"),
    additionalProperties: typeof others === "object" ? asWritten(others) : others,
  };
  const short = typeof shorthand === "string" ? written[shorthand] : undefined;
  return short ? { anyOf: [map, short] } : map;
}

/** An environment has the names of the rest of the file, but may leave out any of them. */
function asOverlay(root: Schema): Schema {
  const text = JSON.stringify(root, (key, value: unknown) =>
    key === "required" && Array.isArray(value) ? undefined : value,
  );
  const overlay = JSON.parse(text) as Schema;
  delete overlay.$schema;
  delete overlay.properties?.version;
  delete overlay.properties?.environments;
  return overlay;
}

export function editorSchema(): string {
  const schema = asWritten(z.toJSONSchema(configSchema, { io: "input", unrepresentable: "any", target: "draft-7" }));
  const environment = asOverlay(schema);
  const exits = schema.properties?.exits as Schema;
  schema.definitions = { exit: exits.additionalProperties, environment };
  (schema.properties?.environments as Schema).additionalProperties = { $ref: "#/definitions/environment" };
  const exit = { $ref: "#/definitions/exit" };
  exits.additionalProperties = exit;
  exits.properties = Object.fromEntries(
    areaNames.flatMap(pointsOf).map(({ name, about }) => [name, { description: about, allOf: [exit] }]),
  );
  return `${JSON.stringify({ title: "hllx.yaml", ...schema }, null, 2)}\n`;
}

export function writeEditorSchema(dir: string): void {
  const path = join(dir, editorSchemaFile);
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  writeFileSync(path, editorSchema());
}
