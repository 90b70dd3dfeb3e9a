import type { FastifyReply } from "fastify";
import { jsonForm } from "../../services/zmf/rest/values.ts";
import type { Reply, ServiceTable } from "../../services/zmf/tables/service.ts";
import { writeReply, type Names } from "../../services/zmf/xml/messages.ts";

/** Sets the type of the response, and gives its body as JSON or XML. */
export function formatReply(
  http: FastifyReply,
  type: string,
  table: Pick<ServiceTable, "name" | "result">,
  reply: Reply,
): unknown {
  void http.type(`${type}; charset=utf-8`).header("vary", "accept");
  if (type !== "application/json") return writeReply(table.name.split(" ") as unknown as Names, reply);
  const { returnCode, message, reasonCode, results } = reply;
  const result = results.length > 0 ? results.map((row) => jsonForm(table.result, row)) : undefined;
  return { returnCode, message, reasonCode, result };
}
