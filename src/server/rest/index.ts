// ZMF's XML services under the paths of its REST services.
import type { FastifyReply, FastifyRequest } from "fastify";
import type { OpenHost } from "../../host/host.ts";
import { requestTags } from "../../services/zmf/area-tags.ts";
import { relayHeader, restPaths } from "../../services/zmf/rest/paths.ts";
import { jsonForm } from "../../services/zmf/rest/values.ts";
import { tables, type ServiceName } from "../../services/zmf/tables/index.ts";
import type { ServiceTable } from "../../services/zmf/tables/service.ts";
import { writeReply, type Names } from "../../services/zmf/xml/messages.ts";
import { HttpError } from "../errors.ts";
import type { Routes } from "../route.ts";
import { asHeader } from "../routes/xml.ts";
import { replyType } from "./accept.ts";
import { describeRest } from "./describe.ts";
import { readParameters } from "./parameters.ts";

async function serve(
  table: ServiceTable,
  host: OpenHost,
  request: FastifyRequest,
  http: FastifyReply,
): Promise<unknown> {
  const { layouts, zmf } = host.config;
  if (zmf.url !== undefined && request.headers[relayHeader] !== undefined) {
    throw new HttpError(508, "LOOP", "This host uses a remote ZMF itself, so zmf.url cannot name it.");
  }
  // Checked before the service runs. Otherwise a package could be created and the caller never get its name.
  const type = replyType(request.headers.accept);
  const tags = readParameters(request, requestTags(table, layouts));
  const reply = await host.sendService(table.name, tags, { userid: request.userid, client: request.client });
  if (reply.warnings.length > 0) void http.header("hllx-warning", reply.warnings.slice(0, 10).map(asHeader));
  if (reply.retryAfterSeconds !== undefined) void http.code(503).header("retry-after", reply.retryAfterSeconds);
  void http.type(`${type}; charset=utf-8`).header("vary", "accept");
  if (type !== "application/json") return writeReply(table.name.split(" ") as unknown as Names, reply);
  const { returnCode, message, reasonCode, results } = reply;
  const result = results.length > 0 ? results.map((row) => jsonForm(table.result, row)) : undefined;
  return { returnCode, message, reasonCode, result };
}

export const restRoutes: Routes = {
  register(app, { host }) {
    for (const table of tables.values()) {
      const [method, path] = restPaths[table.name as ServiceName];
      app.route({
        method,
        url: `/zmfrest/${path}`,
        // A HEAD must not run the release test's cleanup.
        exposeHeadRoute: false,
        config: { change: table.changes ? { service: table.name } : undefined },
        handler: (request, http) => serve(table, host, request, http),
      });
    }
  },
  describe: describeRest,
};
