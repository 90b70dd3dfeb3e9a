// JSON Schemas for the OpenAPI document, derived from the tables of the areas and of the XML services.
import type { FieldLayout, Layout } from "../areas/layout.ts";
import { userFieldsOf } from "../areas/user-fields.ts";
import type { Tag, Tags } from "../services/zmf/tables/tags.ts";
import type { Json } from "./route.ts";

export const text: Json = { type: "string" };
export const listOf = (items: Json): Json => ({ type: "array", items });
export const ref = (name: string): Json => ({ $ref: `#/components/schemas/${name}` });
export const asJson = (schema: Json): Json => ({ "application/json": { schema } });

export function objectOf(properties: Record<string, Json>, required: string[] = []): Json {
  return { type: "object", properties, ...(required.length > 0 ? { required } : {}) };
}

export function mapValues<T, U>(record: Readonly<Record<string, T>>, map: (value: T) => U): Record<string, U> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, map(value)]));
}

export const userParameter: Json = {
  name: "user",
  in: "query",
  description: "Runs the request as this user. Needs UPDATE on the profile HLLX.SURROGAT.userid.",
  schema: { type: "string", maxLength: 8 },
};

// JSON Schema's readOnly would tell clients not to send a field, but our read-only applies to the exit, not to clients.
function fieldSchema({ length, about }: FieldLayout): Json {
  return { type: "string", maxLength: length, description: about };
}

/** An area's data. With `input`, a chain of one-field blocks may also be a list of strings. */
export function areaSchema(layout: Layout, { input }: { input: boolean }): Json {
  const { fields, chains } = layout;
  const chainSchemas = mapValues(chains, (chain) => {
    const block = objectOf(mapValues(chain.fields, fieldSchema));
    const [only, second] = Object.values(chain.fields);
    const item = input && only && !second ? { oneOf: [fieldSchema(only), block] } : block;
    return { ...listOf(item), description: chain.about };
  });
  const properties = { ...mapValues(fields, fieldSchema), ...chainSchemas };
  // Data holds a user field only when it has a value.
  return objectOf(
    { ...properties, ...mapValues(userFieldsOf(layout), fieldSchema) },
    input ? [] : Object.keys(properties),
  );
}

function tagSchema(tag: Tag): Json {
  if (tag.kind === "group") return listOf(tagsSchema(tag.tags));
  const value = { ...text, ...(tag.codes && !tag.wildcards ? { enum: tag.codes } : { maxLength: tag.length }) };
  return tag.repeats ? listOf(value) : value;
}

/** A service's request or result, with values in their XML form. */
export function tagsSchema(tags: Tags): Json {
  const required = Object.keys(tags).filter((name) => tags[name]?.required);
  return objectOf(mapValues(tags, tagSchema), required);
}
