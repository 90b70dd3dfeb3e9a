// The OpenAPI description of /zmfrest, from the tables of the services.
import type { Layouts } from "../../areas/layouts.ts";
import { requestTags } from "../../services/zmf/area-tags.ts";
import { givesText } from "../../services/zmf/rest/attachment.ts";
import { routeOf } from "../../services/zmf/rest/paths.ts";
import { isNumeric, labelled } from "../../services/zmf/rest/values.ts";
import { tables } from "../../services/zmf/tables/index.ts";
import type { ServiceTable } from "../../services/zmf/tables/service.ts";
import { codes, type LeafTag, type Tag, type Tags } from "../../services/zmf/tables/tags.ts";
import type { Description, Json } from "../route.ts";
import { formType } from "./parameters.ts";

type Leaf = (name: string, tag: LeafTag) => Json;

export const restSecurity = [{ basic: [] }, { session: [] }];

const patterns: Partial<Record<LeafTag["kind"], string>> = { integer: "^\\d+$", date: "^\\d{8}$", time: "^\\d{4,6}$" };

const requestLeaf: Leaf = (name, tag) => {
  if (tag.wildcards) return { type: "string", description: "* and ? are wildcards." };
  if (tag.codes) return { type: "string", enum: tag.codes };
  const type = isNumeric(name, tag) ? ["integer", "string"] : "string";
  return { type, maxLength: tag.length, pattern: patterns[tag.kind] };
};

const resultLeaf: Leaf = (name, tag) => {
  if (isNumeric(name, tag)) return { type: ["integer", "string"] };
  // A remote ZMF may know more codes than the table does.
  return { type: "string", examples: tag.codes?.map((code) => labelled(name, tag, code)) };
};

function schemaOf(name: string, tag: Tag, leaf: Leaf): Json {
  if (tag.kind === "group") return { type: "array", items: objectOf(tag.tags, leaf) };
  return tag.repeats ? { type: "array", items: leaf(name, tag) } : leaf(name, tag);
}

function objectOf(tags: Tags, leaf: Leaf): Json {
  const entries = Object.entries(tags);
  // includeInResult may leave any tag out of a result.
  const required = leaf === requestLeaf ? entries.filter(([, tag]) => tag.required).map(([name]) => name) : [];
  const properties = Object.fromEntries(entries.map(([name, tag]) => [name, schemaOf(name, tag, leaf)]));
  return { type: "object", properties, ...(required.length > 0 && { required }) };
}

function inputOf(method: string, tags: Tags): Json {
  if (method === "POST" || method === "PUT") {
    const schema = objectOf(tags, requestLeaf);
    return { requestBody: { required: true, content: { "application/json": { schema }, [formType]: { schema } } } };
  }
  const parameters = Object.entries(tags).map(([name, tag]) => ({
    name,
    in: "query",
    required: tag.required ?? false,
    schema: schemaOf(name, tag, requestLeaf),
  }));
  return { parameters };
}

function operationOf(table: ServiceTable, method: string, layouts: Layouts): Json {
  const resultNames = Object.keys(table.result);
  const tags: Record<string, Tag> = { ...requestTags(table, layouts) };
  if (resultNames.length > 0) tags.includeInResult = codes(resultNames, { repeats: true });
  const text = { type: "string" };
  const result = { type: "array", description: "Absent when empty.", items: objectOf(table.result, resultLeaf) };
  const schema = {
    type: "object",
    required: ["returnCode", "message", "reasonCode"],
    properties: { returnCode: text, message: text, reasonCode: text, result },
  };
  return {
    operationId: table.name.toLowerCase().replace(/[ _](.)/g, (_, first: string) => first.toUpperCase()),
    summary: table.name,
    description: `Takes its tags as a query string, a JSON body or a form.${table.changes ? " It may change things." : ""}`,
    tags: ["ZMF REST services"],
    security: restSecurity,
    ...inputOf(method, tags),
    responses: {
      200: {
        description: "The service's reply, whatever its return code.",
        content: {
          "application/json": { schema },
          "application/xml": { schema: text },
          ...(givesText(table) && { "text/plain": { schema: text } }),
        },
      },
      503: { description: "Nothing was done. Try again after Retry-After seconds. The body is a reply or an error." },
      406: { description: "Accept allows neither JSON nor XML." },
      415: { description: "The body is neither JSON nor a form." },
    },
  };
}

export function describeRest(layouts: Layouts): Description {
  const paths: Description["paths"] = {};
  for (const table of tables.values()) {
    const [method, path] = routeOf(table);
    (paths[`/zmfrest/${path}`] ??= {})[method.toLowerCase()] = operationOf(table, method, layouts);
  }
  return { paths };
}
