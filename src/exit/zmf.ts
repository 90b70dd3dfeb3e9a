import type { ServiceName, Services } from "../services/zmf/tables/index.ts";
import type { Inputs, Reply, Values } from "../services/zmf/tables/service.ts";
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
}

export function createZmf(ask: Ask): Zmf {
  return {
    call: (name: string, request: unknown = {}) => ask("zmf.call", name, request),
    list: (name: string, request: unknown = {}) => ask("zmf.list", name, request),
    xml: (request: string) => ask("zmf.xml", request),
  } as Zmf;
}
