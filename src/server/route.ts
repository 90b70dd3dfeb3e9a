// The interface of a group of routes. To add one, list it in routes/index.ts.
import type { FastifyInstance, FastifyRequest } from "fastify";
import type { Layouts } from "../areas/layouts.ts";
import type { OpenHost } from "../host/host.ts";
import type { Users } from "./users/index.ts";
import type { User } from "./users/store.ts";
import type { Sessions } from "./sessions.ts";
import type { HttpError } from "./errors.ts";
import type { HttpClient } from "./client.ts";

declare module "fastify" {
  interface FastifyRequest {
    /** The authenticated user. It is empty on an open route. */
    userid: string;
    /** Present if the request itself carries the user's secret. */
    basicUser?: User;
    /** Absent on an open route, and until the user is authenticated. */
    client?: HttpClient;
  }
  interface FastifyContextConfig {
    /** Anyone may call it, under any host name. */
    open?: boolean;
    /** For a client that cannot send headers: gives the login once the body has been read. */
    loginInBody?: (request: FastifyRequest) => [userid: string, secret: string];
    /** The text of an error response, for a client that cannot read the usual JSON. */
    errorBody?: (request: FastifyRequest, error: HttpError) => string;
    /** The cookie of /zmfrest/logon may stand in for HTTP Basic. */
    session?: boolean;
    /** It runs no exit, and operators need it most when the host is overloaded. */
    urgent?: boolean;
    /** It may change something, so a refused request is logged, with these details. */
    change?: object;
  }
}

export interface RouteContext {
  readonly host: OpenHost;
  readonly users: Users;
  readonly sessions: Sessions;
  /** The server has been told to stop. */
  draining(): boolean;
  /** The number of responses with each HTTP status. */
  readonly responseCounts: ReadonlyMap<number, number>;
}

export type Json = Record<string, unknown>;

/** Part of the OpenAPI 3.1 document. The shared responses, such as 401, are added to each operation. */
export interface Description {
  paths: Record<string, Record<string, Json>>;
  schemas?: Record<string, Json>;
}

export interface Routes {
  /** A handler runs only for an authenticated `request.userid`. It may throw an HttpError or an HllxError. */
  register(app: FastifyInstance, context: RouteContext): void;
  describe(layouts: Layouts): Description;
}

const empty = Buffer.alloc(0);

/** The raw body, for any content type and method. */
export function bodyOf(request: FastifyRequest): Buffer {
  return (request.body as Buffer | undefined) ?? empty;
}

/** The Content-Type in lower case, without its parameters. */
export function mediaTypeOf(request: FastifyRequest): string {
  return (request.headers["content-type"]?.split(";", 1)[0] ?? "").trim().toLowerCase();
}
