import type { CodePage } from "../../../common/code-pages.ts";
import type { Log } from "../../../common/log.ts";
import type { Security } from "../../../common/security.ts";
import type { CallContext, ServiceExits } from "../../service.ts";
import type { RemoteSettings } from "../remote/settings.ts";
import type { Site } from "../site.ts";
import type { ServiceTable, Values } from "../tables/service.ts";

export interface ZmfOptions {
  /** The project's folder. */
  dir: string;
  /** The site file. Without one, the site has no applications. */
  site?: string;
  /** Without it, every user has access to every application. */
  security?: Security;
  codePage: CodePage;
  stateDir: string;
  /** The zone in which days begin and end. UTC if absent. */
  timeZone?: string;
  /** The clock, in milliseconds since 1970. */
  now?: () => number;
  log: Log;
  /** Without it, no exit runs around a service. */
  exits?: ServiceExits;
  /** With it, the services are answered there, and so are surrounded by its exits in place of ours. */
  remote?: RemoteSettings;
}

/** Something that handlers share and that must be closed, such as a database. */
export type Resource<T extends { close(): void }> = (options: ZmfOptions, site: Site) => T;

export interface Context {
  readonly caller: CallContext;
  readonly site: Site;
  readonly options: ZmfOptions;
  /** Opens a resource on first use, and keeps it until the ZMF is closed. */
  use<T extends { close(): void }>(resource: Resource<T>): T;
}

/**
 * Rows alone get the table's message, or the nothing-found reply if there are none and the service changes nothing.
 * The long form is answered as it stands. For an error, throw a Refusal.
 */
export type Answer<Result> = readonly Result[] | { results: readonly Result[]; message?: string; returnCode?: string };

/** Answers one service. The request has been checked against the table; `includeInResult` is applied afterwards. */
export type Handler<Table extends ServiceTable> = (
  request: Values<Table["request"]>,
  context: Context,
) => Answer<Values<Table["result"]>> | Promise<Answer<Values<Table["result"]>>>;
