import type { Layouts } from "../areas/layouts.ts";
import { ownVersion } from "../common/own-files.ts";
import type { Json, Routes } from "./route.ts";
import { allRoutes } from "./routes/index.ts";
import { asJson, mapValues, objectOf, ref, text } from "./schemas.ts";
import { sessionCookie } from "./sessions.ts";

const refusals: Record<string, [name: string, description: string]> = {
  400: ["BadInput", "The request is wrong, and the message says where."],
  401: ["NotAuthenticated", "The user id or the secret is missing or wrong."],
  403: ["Forbidden", "A profile is needed, the request came from another origin, or the host name is unknown."],
  413: ["TooLarge", "The body is over the limit."],
  503: ["Unavailable", "Nothing was done. Try again after Retry-After seconds."],
  default: ["Error", "The request was not carried out."],
};

const sharedResponses = mapValues(refusals, ([name]) => ({ $ref: `#/components/responses/${name}` }));

/** An operation with an empty `security` needs no login, and has none of the shared error responses. */
function withRefusals(operation: Json): Json {
  if (Array.isArray(operation.security) && operation.security.length === 0) return operation;
  return { ...operation, responses: { ...sharedResponses, ...(operation.responses as Json) } };
}

function openApiDocument(layouts: Layouts): Json {
  const version = ownVersion();
  const parts = [...allRoutes, openApiRoutes].map((routes) => routes.describe(layouts));
  const paths = Object.fromEntries(parts.flatMap((part) => Object.entries(part.paths)));
  const schemas = Object.fromEntries(parts.flatMap((part) => Object.entries(part.schemas ?? {})));
  const error = objectOf({ error: objectOf({ code: text, message: text }, ["code", "message"]) }, ["error"]);
  const responses = Object.values(refusals).map(([name, description]): [string, Json] => [
    name,
    { description, content: asJson(ref("Error")) },
  ]);
  return {
    openapi: "3.1.0",
    info: { title: "hllx", version, description: "ChangeMan ZMF's exits and services, off the mainframe." },
    security: [{ basic: [] }],
    paths: mapValues(paths, (operations) => mapValues(operations, withRefusals)),
    components: {
      securitySchemes: {
        basic: { type: "http", scheme: "basic", description: "From `hllx user add`." },
        session: { type: "apiKey", in: "cookie", name: sessionCookie, description: "From /zmfrest/logon." },
      },
      responses: Object.fromEntries(responses),
      schemas: { ...schemas, Error: error },
    },
  };
}

export const openApiRoutes: Routes = {
  register(app, { host }) {
    // Cached by layouts, because RELOAD may load fields that the site has added.
    const documents = new WeakMap<Layouts, string>();
    app.get("/openapi.json", (_request, reply) => {
      const { layouts } = host.config;
      if (!documents.has(layouts)) documents.set(layouts, JSON.stringify(openApiDocument(layouts)));
      return reply.type("application/json").send(documents.get(layouts));
    });
  },

  describe: () => ({
    paths: {
      "/openapi.json": {
        get: {
          operationId: "describe",
          summary: "This document",
          responses: { 200: { description: "OpenAPI 3.1", content: asJson({ type: "object" }) } },
        },
      },
    },
  }),
};
