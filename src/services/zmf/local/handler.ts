import type { CodePage } from "../../../common/code-pages.ts";
import type { Clock } from "../../../common/local-time.ts";
import type { Log } from "../../../common/log.ts";
import type { Security } from "../../../common/security.ts";
import type { CallContext, ServiceExits } from "../../service.ts";
import type { RemoteSettings } from "../remote/settings.ts";
import type { Site } from "../site.ts";
import type { ServiceTable, Values } from "../tables/service.ts";

export interface ZmfOptions extends Clock {
  /** The project's folder. */
  dir: string;
  /** The site file. Without one, the site has no applications. */
  site?: string;
  /** Without it, every user has access to every application. */
  security?: Security;
  codePage: CodePage;
  stateDir: string;
  log: Log;
  /** Without it, no exit runs around a service. */
  exits?: ServiceExits;
  /** With it, requests go to the remote ZMF, which runs its own exits instead of ours. */
  remote?: RemoteSettings;
}

/** Opens something that handlers share and that must be closed, such as a database. */
export type ResourceOpener<T extends { close(): void }> = (options: ZmfOptions, site: Site) => T;

export interface HandlerContext {
  readonly call: CallContext;
  readonly site: Site;
  readonly options: ZmfOptions;
  /** The request comes from a command or the test kit, so a function also calls the exits of its panels. */
  readonly withPanels?: boolean;
  /** Opens a resource on first use, and keeps it until the ZMF is closed. */
  use<T extends { close(): void }>(open: ResourceOpener<T>): T;
}

/**
 * Rows alone get the table's message, or the nothing-found reply if there are none and the service changes nothing.
 * The object form becomes the reply unchanged. For an error, throw a Refusal.
 */
export type HandlerResult<Result> =
  readonly Result[] | { results: readonly Result[]; message?: string; returnCode?: string };

/** Answers one service. The request has been checked against the table; `includeInResult` is applied afterwards. */
export type Handler<Table extends ServiceTable> = (
  request: Values<Table["request"]>,
  context: HandlerContext,
) => HandlerResult<Values<Table["result"]>> | Promise<HandlerResult<Values<Table["result"]>>>;
