// ZMF's XML services under the paths of its REST services.
import type { FastifyReply, FastifyRequest } from "fastify";
import type { OpenHost } from "../../host/host.ts";
import { requestTags } from "../../services/zmf/area-tags.ts";
import { attachmentOf, givesText } from "../../services/zmf/rest/attachment.ts";
import { relayHeader, routeOf } from "../../services/zmf/rest/paths.ts";
import { tables } from "../../services/zmf/tables/index.ts";
import type { ServiceTable } from "../../services/zmf/tables/service.ts";
import { HttpError } from "../errors.ts";
import type { Routes } from "../route.ts";
import { asHeader } from "../routes/xml.ts";
import { replyType, replyTypes } from "./accept.ts";
import { describeRest } from "./describe.ts";
import { readParameters } from "./parameters.ts";
import { formatReply } from "./reply.ts";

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
  const type = replyType(request.headers.accept, givesText(table) ? ["text/plain", ...replyTypes] : replyTypes);
  const tags = readParameters(request, requestTags(table, layouts));
  const reply = await host.sendService(table.name, tags, { userid: request.userid, client: request.client });
  if (reply.warnings.length > 0) void http.header("hllx-warning", reply.warnings.slice(0, 10).map(asHeader));
  if (reply.retryAfterSeconds !== undefined) void http.code(503).header("retry-after", reply.retryAfterSeconds);
  if (type !== "text/plain") return formatReply(http, type, table, reply);
  const file = attachmentOf(reply);
  if (!file) return formatReply(http, "application/json", table, reply);
  void http.type(`text/plain; charset=${file.charset}`).header("vary", "accept");
  void http.header("content-disposition", `attachment; filename="${file.fileName}"`);
  return file.bytes;
}

export const restRoutes: Routes = {
  register(app, { host }) {
    for (const table of tables.values()) {
      const [method, path] = routeOf(table);
      app.route({
        method,
        url: `/zmfrest/${path}`,
        // A HEAD must not run the release test's cleanup.
        exposeHeadRoute: false,
        config: { session: true, change: table.changes ? { service: table.name } : undefined },
        handler: (request, http) => serve(table, host, request, http),
      });
    }
  },
  describe: describeRest,
};
