import { localNow } from "../../common/local-time.ts";
import type { CallContext } from "../service.ts";
import { handleRequest } from "./handle-request.ts";
import { openCatalog, type Catalog } from "../datasets/catalog/index.ts";
import type { HandlerContext, ResourceOpener, ZmfOptions } from "./local/handler.ts";
import { nextInstallDay } from "./packages/calendar.ts";
import { nextDayIn } from "./remote/next-day.ts";
import { readSite } from "./site.ts";
import { errorReply, messageIds } from "./status.ts";
import type { Reply } from "./tables/service.ts";

export type { Reply, ZmfOptions };

export interface XmlReply {
  text: string;
  returnCode: string;
}

/** ZMF's XML services, as the host sees them. */
export interface Zmf {
  /** Gives a reply whatever is wrong with the request. `path` is for a service that hllx lacks. */
  call(name: string, request: unknown, context: CallContext, path?: unknown): Promise<Reply>;
  /** Throws BAD_INPUT, naming `label`, if the input is not XML or names no service. */
  xml(input: string | Uint8Array, context: CallContext, label?: string): Promise<XmlReply>;
  /** The first day after today, yyyymmdd, on which a site's calendar has room. An empty name is the local site. */
  nextInstallDay(siteName: string, context: CallContext): string | Promise<string>;
  /** The stored data sets, opened on first use. */
  catalog(): Catalog;
  /** What the access checks need of the site. */
  handlerContext(context: CallContext): HandlerContext;
  close(): void;
}

/** Opens the local ZMF, or a client for a remote one. Throws BAD_CONFIG if the site file is wrong. */
export function openZmf(options: ZmfOptions, site = readSite(options.site, options)): Zmf {
  const { codePage, log } = options;
  for (const warning of site.warnings) log.warn({ warning }, "The site file may have a mistake");

  const resources = new Map<unknown, { close(): void }>();
  function use<T extends { close(): void }>(open: ResourceOpener<T>): T {
    if (!resources.has(open)) resources.set(open, open(options, site));
    return resources.get(open) as T;
  }
  const handlerContext = (context: CallContext): HandlerContext => ({ call: context, site, options, use });

  return {
    call: (name, request, context, path) =>
      handleRequest(name, request, handlerContext(context), (message) => context.warn(message), path),

    async xml(input, context, label = "XML request") {
      // The XML libraries are slow to load, and most calls never see XML text.
      const { readRequest, writeReply } = await import("./xml/messages.ts");
      const warn = (message: string): void => context.warn(message);
      const { names, header, request } = readRequest(input, { label, codePage, warn });
      const onSkip = (warning: string): void => {
        warn(warning);
        if (header.warn === "Y") log.warn({ userid: context.userid, warning }, "An XML request has an unknown tag");
      };
      const result =
        request === undefined
          ? errorReply(messageIds.missing, "request is required, even if it is empty: <request/>.")
          : await handleRequest(names.join(" "), request, handlerContext(context), onSkip);
      return { text: writeReply(names, result), returnCode: result.returnCode };
    },

    nextInstallDay(siteName, context) {
      if (!options.remote) return nextInstallDay(handlerContext(context), siteName);
      const calendar = handleRequest("CALENDAR SERVICE LIST", { siteName }, handlerContext(context), () => undefined);
      return calendar.then((days) => nextDayIn(days, localNow(options).date));
    },

    catalog: () => use(openCatalog),

    handlerContext,

    close() {
      for (const resource of resources.values()) resource.close();
      resources.clear();
    },
  };
}
