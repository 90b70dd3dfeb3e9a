// The routes of /zmfrest that are no XML service: logon, logoff and the list of services.
import type { FastifyReply, FastifyRequest } from "fastify";
import { routeOf } from "../../services/zmf/rest/paths.ts";
import { reply } from "../../services/zmf/status.ts";
import { tables } from "../../services/zmf/tables/index.ts";
import type { Reply } from "../../services/zmf/tables/service.ts";
import { HttpError } from "../errors.ts";
import type { Json, Routes } from "../route.ts";
import { sessionCookie } from "../sessions.ts";
import { replyType } from "./accept.ts";
import { restSecurity } from "./describe.ts";
import { formatReply } from "./reply.ts";

function setCookie(request: FastifyRequest, http: FastifyReply, id: string): void {
  const attributes = ["Path=/zmfrest", "HttpOnly", "SameSite=Strict"];
  if (request.protocol === "https") attributes.push("Secure");
  if (id === "") attributes.push("Max-Age=0");
  void http.header("set-cookie", [`${sessionCookie}=${id}`, ...attributes].join("; "));
}

function listServices(): Reply {
  const rows = [...tables.values()].map((table) => {
    const [method, path] = routeOf(table);
    return { service: table.name, method, path };
  });
  return reply("00", `HLX0342I - hllx has ${rows.length} services.`, rows);
}

export const logonRoutes: Routes = {
  register(app, { sessions }) {
    function add(path: string, answer: (request: FastifyRequest, http: FastifyReply) => Reply): void {
      app.get(`/zmfrest/${path}`, { exposeHeadRoute: false, config: { session: true } }, (request, http) => {
        const type = replyType(request.headers.accept);
        const table = { name: `ZMFREST SERVICE ${path.toUpperCase()}`, result: {} };
        return http.send(formatReply(http, type, table, answer(request, http)));
      });
    }
    add("logon", (request, http) => {
      // Otherwise a stolen cookie could be renewed for ever.
      if (!request.basicUser) throw new HttpError(401, "NOT_AUTHENTICATED", "Log on with HTTP Basic, not a cookie.");
      sessions.end(request.headers.cookie);
      setCookie(request, http, sessions.start(request.basicUser));
      return reply("00", `HLX0340I - ${request.userid} is logged on.`);
    });
    add("logoff", (request, http) => {
      sessions.end(request.headers.cookie);
      setCookie(request, http, "");
      return reply("00", `HLX0341I - ${request.userid} is logged off.`);
    });
    add("list", listServices);
  },

  describe() {
    const get = (operationId: string, summary: string, security?: Json[]): Record<string, Json> => ({
      get: {
        operationId,
        summary,
        tags: ["ZMF REST services"],
        security,
        responses: { 200: { description: "A reply in the form of a service's." } },
      },
    });
    return {
      paths: {
        "/zmfrest/logon": get("logon", `Starts a session, and sets its ${sessionCookie} cookie`),
        "/zmfrest/logoff": get("logoff", "Ends the session", restSecurity),
        "/zmfrest/list": get("listServices", "Lists the services, each with its method and path", restSecurity),
      },
    };
  },
};
