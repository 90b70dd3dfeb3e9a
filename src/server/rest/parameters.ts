// The tags of a REST request, from its query string and its JSON or form body.
import type { FastifyRequest } from "fastify";
import { decodeText } from "../../common/decode.ts";
import { messageOf } from "../../common/errors.ts";
import { isMapping } from "../../common/schema.ts";
import { excerpt, grouped } from "../../common/text.ts";
import { xmlForm } from "../../services/zmf/rest/values.ts";
import type { Tags } from "../../services/zmf/tables/tags.ts";
import { HttpError } from "../errors.ts";
import { bodyOf, mediaTypeOf } from "../route.ts";
import { nest, type Parameter } from "./nesting.ts";

export const formType = "application/x-www-form-urlencoded";

const maxParameters = 10_000;

/** A tag that is given in both places counts as given twice. The service checks the values. */
export function readParameters(request: FastifyRequest, tags: Tags): Record<string, unknown> {
  return xmlForm(tags, nest(tags, parametersOf(request, 'tags, such as { "applName": "ACTP" }')), "request");
}

/** The names and values of the query, then those of the body. `expected` says what a JSON body should hold. */
export function parametersOf(request: FastifyRequest, expected: string): Parameter[] {
  const query = /\?(.*)/s.exec(request.url)?.[1] ?? "";
  return [...readForm(query), ...readBody(bodyOf(request), mediaTypeOf(request), expected)];
}

function readBody(body: Buffer, type: string, expected: string): Parameter[] {
  if (body.length === 0) return [];
  const isJson = /[/+]json$/.test(type);
  if (!isJson && ![formType, "text/plain", ""].includes(type)) {
    throw new HttpError(415, "BAD_REQUEST", `Send application/json or ${formType}, not ${excerpt(type)}.`);
  }
  const text = decodeText(body).trim();
  // By default, curl labels any body as a form, even JSON.
  return isJson || text.startsWith("{") ? readJson(text, expected) : readForm(text);
}

function readJson(text: string, expected: string): Parameter[] {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch (error) {
    throw new HttpError(400, "BAD_INPUT", `The body is not JSON: ${excerpt(messageOf(error), 200)}`);
  }
  if (isMapping(value)) return counted(Object.entries(value));
  throw new HttpError(400, "BAD_INPUT", `The body should be an object of ${expected}.`);
}

function readForm(text: string): Parameter[] {
  const pairs = counted(text.split("&", maxParameters + 1)).filter(Boolean);
  return pairs.map((pair) => {
    const [name = "", ...value] = pair.split("=");
    return [unescape(name), unescape(value.join("="))];
  });
}

/** Older Java clients escape Latin-1, which URLSearchParams would turn into replacement characters. */
function unescape(text: string): string {
  return text.replaceAll("+", " ").replace(/(?:%[\da-f]{2})+/gi, (run) => {
    try {
      return decodeURIComponent(run);
    } catch {
      return new TextDecoder("windows-1252").decode(Buffer.from(run.replaceAll("%", ""), "hex"));
    }
  });
}

function counted<T>(parameters: T[]): T[] {
  if (parameters.length <= maxParameters) return parameters;
  throw new HttpError(413, "TOO_LARGE", `The request has more than ${grouped(maxParameters)} parameters.`);
}
