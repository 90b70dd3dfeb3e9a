import { requestTags } from "../../services/zmf/area-tags.ts";
import { tables } from "../../services/zmf/tables/index.ts";
import type { ServiceTable } from "../../services/zmf/tables/service.ts";
import type { Layouts } from "../../areas/layouts.ts";
import { printable } from "../../common/text.ts";
import { actingUser, requireContentType, queryOf } from "../input.ts";
import { bodyOf, type Json, type Routes } from "../route.ts";
import { asJson, listOf, objectOf, ref, tagsSchema, text, userParameter } from "../schemas.ts";

export const xmlRoutes: Routes = {
  register(app, { host }) {
    app.post("/xml", { config: { change: {} } }, async (request, reply) => {
      requireContentType(request, "xml");
      const userid = actingUser(request, queryOf(request, ["user"]).user, host);
      const sent = await host.sendXml(bodyOf(request), { userid, label: "The body", client: request.client });
      const { text, returnCode, warnings, retryAfterSeconds } = sent;
      if (retryAfterSeconds !== undefined) reply.code(503).header("retry-after", retryAfterSeconds);
      if (warnings.length > 0) reply.header("hllx-warning", warnings.slice(0, 10).map(asHeader));
      return reply.header("hllx-return-code", returnCode).type("application/xml; charset=utf-8").send(text);
    });
  },

  describe(layouts) {
    const services = [...tables.values()];
    const either = (kind: string): Json => ({
      "application/xml": { schema: { oneOf: services.map((table) => ref(schemaName(table, kind))) } },
    });
    const post = {
      operationId: "sendXml",
      summary: "Sends an XML request to ZMF, through the exits around its service",
      parameters: [userParameter],
      requestBody: { required: true, content: either("Request") },
      responses: {
        200: {
          description: "The service's reply, whatever its return code.",
          headers: { "Hllx-Return-Code": { schema: text }, "Hllx-Warning": { schema: text } },
          content: either("Reply"),
        },
        503: {
          description: "The service did not run. Try again after Retry-After seconds.",
          content: { ...either("Reply"), ...asJson(ref("Error")) },
        },
      },
    };
    return {
      paths: { "/xml": { post } },
      schemas: Object.fromEntries(services.flatMap((table) => messagesOf(table, layouts))),
    };
  },
};

/** A header is ASCII, and clients limit its size. */
export function asHeader(warning: string): string {
  return printable(warning.slice(0, 300)).replace(/[^ -~]/g, "?");
}

const schemaName = ({ name }: ServiceTable, kind: string): string => `Xml.${name.replaceAll(" ", ".")}.${kind}`;

function messagesOf(table: ServiceTable, layouts: Layouts): [string, Json][] {
  const [service, scope, message] = table.name.split(" ");
  const named = (name: string | undefined, parts: Record<string, Json>): Json =>
    objectOf({ name: { ...text, const: name, xml: { attribute: true } }, ...parts }, ["name"]);
  const envelope = (parts: Record<string, Json>): Json => ({
    ...named(service, { scope: named(scope, { message: named(message, parts) }) }),
    xml: { name: "service" },
  });
  const response = objectOf({ statusMessage: text, statusReturnCode: text, statusReasonCode: text });
  // includeInResult can leave out any tag.
  const result = listOf({ ...tagsSchema(table.result), required: undefined });
  return [
    [schemaName(table, "Request"), envelope({ request: tagsSchema(requestTags(table, layouts)) })],
    [schemaName(table, "Reply"), envelope({ result, response })],
  ];
}
