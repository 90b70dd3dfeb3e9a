// The checks that every request passes, in order: its origin, its login, and the limits on pending requests.
import type { ServerOptions } from "node:https";
import Fastify, { type FastifyInstance, type FastifyRequest } from "fastify";
import { didYouMean } from "../common/suggest.ts";
import { excerpt } from "../common/text.ts";
import type { OpenHost } from "../host/host.ts";
import type { Users } from "./users/index.ts";
import { authenticate, checkLogin, FailedLogin, shareLookups } from "./authenticate.ts";
import { refuseOtherNames, refuseOtherOrigins } from "./browsers.ts";
import { addressOf, HttpClient } from "./client.ts";
import { toHttpError, HttpError, refuseClient, sendError, stopping } from "./errors.ts";
import { failedLoginLog } from "./failed-logins.ts";
import type { ServerLimits } from "./limits.ts";
import { PendingRequests } from "./pending-requests.ts";
import { openApiRoutes } from "./openapi.ts";
import { allRoutes } from "./routes/index.ts";
import { hasSessionCookie, Sessions } from "./sessions.ts";

interface AppParts {
  host: OpenHost;
  users: Users;
  pending: PendingRequests;
  limits: ServerLimits;
  tls: { cert: Buffer; key: Buffer } | undefined;
  /** The host names allowed in the Host header. Any IP address is allowed too. */
  names: ReadonlySet<string>;
  /** The addresses and networks whose X-Forwarded-For header is believed. */
  trustProxy: string[] | undefined;
  draining: () => boolean;
}

export function buildApp(parts: AppParts): FastifyInstance {
  const { host, users, pending, limits, tls, names, draining } = parts;
  const app = bareApp(parts);
  const responseCounts = new Map<number, number>();
  const lookups = shareLookups(users);
  const sessions = new Sessions(limits);
  const logFailedLogin = failedLoginLog(host.log);
  // Counted apart, so that clients without a login cannot use up the limits of those who have one.
  const beforeLogin = new PendingRequests({ ...limits, heldBytes: limits.bytesBeforeLogin });

  async function admit(request: FastifyRequest): Promise<void> {
    const { headers } = request;
    // Under TLS, a browser itself refuses a name that is not on the certificate.
    if (!tls) refuseOtherNames(headers, names);
    refuseOtherOrigins(headers);
    if (request.routeOptions.config.loginInBody) return beforeLogin.enter(request);
    const takesSession = request.is404 ? isRestPath(request) : request.routeOptions.config.session;
    if (takesSession && headers.authorization === undefined && hasSessionCookie(headers.cookie)) {
      request.userid = (await sessions.authenticate(headers.cookie, lookups)).userid;
    } else {
      request.basicUser = await authenticate(headers.authorization, lookups);
      request.userid = request.basicUser.userid;
    }
    enter(request);
  }

  async function admitByBody(request: FastifyRequest, [userid, secret]: [string, string]): Promise<void> {
    request.userid = (await checkLogin(userid, secret, lookups)).userid;
    beforeLogin.leave(request);
    enter(request);
  }

  function enter(request: FastifyRequest): void {
    request.client = new HttpClient(request, host.log);
    if (draining()) throw stopping();
    if (request.is404) throw notFound(app, request);
    pending.enter(request);
  }

  app.decorateRequest("userid", "");
  app.decorateRequest("basicUser");
  app.decorateRequest("client");
  app.addHook("onRequest", (request, _reply, done) => {
    if (request.routeOptions.config.open) done();
    else admit(request).then(() => done(), done);
  });
  app.addHook("preParsing", (request, _reply, body, done) =>
    done(null, (request.routeOptions.config.loginInBody ? beforeLogin : pending).counted(request, body)),
  );
  app.addHook("preHandler", (request, _reply, done) => {
    const login = request.routeOptions.config.loginInBody?.(request);
    if (login) admitByBody(request, login).then(() => done(), done);
    else done();
  });
  app.addHook("onSend", (request, reply, _payload, done) => {
    pending.leave(request);
    beforeLogin.leave(request);
    responseCounts.set(reply.statusCode, (responseCounts.get(reply.statusCode) ?? 0) + 1);
    reply.header("cache-control", "no-store").header("x-content-type-options", "nosniff");
    if (draining()) reply.header("connection", "close");
    reply.raw.setTimeout(limits.stalledMs);
    done();
  });
  app.setErrorHandler((error, request, reply) => {
    if (error instanceof FailedLogin) logFailedLogin(error.userid, addressOf(request));
    const refusal = toHttpError(error, limits, host.log);
    request.client?.onError(refusal);
    if (refusal.status === 405) reply.header("allow", methodsAt(app, request).join(", "));
    sendError(reply, refusal, request.routeOptions.config.errorBody?.(request, refusal));
  });

  for (const routes of [...allRoutes, openApiRoutes])
    routes.register(app, { host, users, sessions, draining, responseCounts });
  return app;
}

function bareApp({ limits, tls, trustProxy }: AppParts): FastifyInstance {
  const http: ServerOptions = {
    maxHeaderSize: limits.headerBytes,
    headersTimeout: limits.headersMs,
    connectionsCheckingInterval: Math.ceil(limits.headersMs / 10),
  };
  // No route has a schema, and fastify's own compilers take long to load.
  const noCompiler = (): never => {
    throw new Error("Routes check their own input.");
  };
  const app = Fastify({
    ...(tls ? { https: { ...http, ...tls, handshakeTimeout: limits.headersMs } } : { http }),
    trustProxy,
    bodyLimit: limits.bodyBytes,
    requestTimeout: limits.requestMs,
    keepAliveTimeout: limits.idleMs,
    return503OnClosing: false,
    routerOptions: { ignoreTrailingSlash: true },
    schemaController: { compilersFactory: { buildValidator: noCompiler, buildSerializer: noCompiler } },
    clientErrorHandler: (error, socket) => refuseClient(error, socket, limits),
    frameworkErrors: (_error, _request, reply) =>
      sendError(reply, new HttpError(400, "BAD_REQUEST", "The path is not well formed.")),
  });
  app.server.maxConnections = limits.connections;
  // Some clients of ZMF's REST services send a form even with GET.
  app.addHttpMethod("GET", { hasBody: true, overrideExisting: true });
  app.removeAllContentTypeParsers();
  app.addContentTypeParser("*", { parseAs: "buffer" }, (_request, body, done) => done(null, body));
  return app;
}

const pathOf = ({ url }: FastifyRequest): string => url.split("?", 1)[0] ?? "";

const isRestPath = (request: FastifyRequest): boolean => /^\/zmfrest(?:\/|$)/.test(pathOf(request));

function methodsAt(app: FastifyInstance, request: FastifyRequest): string[] {
  const url = pathOf(request);
  return ["GET", "POST", "PUT", "DELETE"].filter((method) => (app.findRoute({ method, url }) as unknown) !== null);
}

function notFound(app: FastifyInstance, request: FastifyRequest): HttpError {
  const [path, methods] = [excerpt(pathOf(request)), methodsAt(app, request)];
  if (methods.length > 0) return new HttpError(405, "WRONG_METHOD", `${path} takes ${methods.join(" or ")}.`);
  if (isRestPath(request)) {
    return new HttpError(
      404,
      "NOT_FOUND",
      `hllx has no ZMF service at ${path}. /zmfrest/list names those that it has.`,
    );
  }
  const hint = didYouMean(path, ["/xml", "/commands", "/health", "/ready", "/metrics", "/openapi.json"]);
  return new HttpError(404, "NOT_FOUND", `There is nothing at ${path}.${hint} /openapi.json describes the routes.`);
}
