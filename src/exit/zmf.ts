import type { ServiceName, Services } from "../services/zmf/tables/index.ts";
import type { Inputs, Reply, Row, Values } from "../services/zmf/tables/service.ts";
import type { Ask } from "./ask.ts";

export type { ServiceName };

/** The request tags of a service. */
export type ZmfRequest<Name extends ServiceName> = Inputs<Services[Name]["request"]>;

/** One result of a service. Values are text, and an empty tag is absent. */
export type ZmfResult<Name extends ServiceName> = Values<Services[Name]["result"]>;

/** The request, which may be left out when no tag is required. */
type Request<Name extends ServiceName, Tag> =
  object extends ZmfRequest<Name>
    ? [request?: ZmfRequest<Name> & Included<Tag>]
    : [request: ZmfRequest<Name> & Included<Tag>];

interface Included<Tag> {
  /** Limits each result to these tags. */
  includeInResult?: readonly Tag[];
}

/** The request tags of a service that hllx does not describe. */
interface UntypedRequest {
  readonly [tag: string]: string | number | undefined | readonly (string | number | UntypedRequest)[];
}

/** A service whose tags are not checked. */
interface UntypedService {
  call(request?: UntypedRequest): Promise<Reply>;
  list(request?: UntypedRequest): Promise<Row[]>;
}

/** ZMF's XML services. */
export interface Zmf {
  /** Calls a service and gives its reply, whatever the return code. */
  call<Name extends ServiceName, Tag extends keyof ZmfResult<Name> = keyof ZmfResult<Name>>(
    name: Name,
    ...request: Request<Name, Tag>
  ): Promise<Reply<Pick<ZmfResult<Name>, Tag>>>;
  /** Gives a service's results, or `[]` when it finds nothing. Any other error throws a ServiceError with its `rc`. */
  list<Name extends ServiceName, Tag extends keyof ZmfResult<Name> = keyof ZmfResult<Name>>(
    name: Name,
    ...request: Request<Name, Tag>
  ): Promise<Pick<ZmfResult<Name>, Tag>[]>;
  /** Sends the text of an XML request and gives the text of the reply. Broken XML throws a ServiceError with rc 12. */
  xml(request: string): Promise<string>;
  /**
   * Any service, untyped. A remote ZMF has it at `path`, which follows `/zmfrest/`: `component/history`, or with a
   * method other than GET, `PUT package/lock`. The local ZMF answers a list from its rows in the site file.
   */
  service(name: string, path?: string): UntypedService;
}

export function createZmf(ask: Ask): Zmf {
  return {
    call: (name: string, request: unknown = {}) => ask("zmf.call", name, request),
    list: (name: string, request: unknown = {}) => ask("zmf.list", name, request),
    xml: (request: string) => ask("zmf.xml", request),
    service(name: string, path?: string) {
      const send =
        (operation: string) =>
        (request: unknown = {}) =>
          path === undefined ? ask(operation, name, request) : ask(operation, name, request, path);
      return { call: send("zmf.call"), list: send("zmf.list") };
    },
  } as Zmf;
}
