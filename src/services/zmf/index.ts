import type { CallContext } from "../service.ts";
import { answer } from "./answer.ts";
import { openCatalog, type Catalog } from "../datasets/catalog/index.ts";
import type { Context, Resource, ZmfOptions } from "./local/handler.ts";
import { localNow } from "./packages/calendar.ts";
import { nextInstallDay } from "./packages/next-day.ts";
import { nextDayIn } from "./remote/next-day.ts";
import { readSite } from "./site.ts";
import { messageIds, reply } from "./status.ts";
import type { Reply } from "./tables/service.ts";

export type { Reply, ZmfOptions };

export interface XmlReply {
  text: string;
  returnCode: string;
}

/** ZMF's XML services, as the host sees them. */
export interface Zmf {
  /** Gives a reply whatever is wrong with the request. */
  call(name: string, request: unknown, caller: CallContext): Promise<Reply>;
  /** Throws BAD_INPUT, naming `label`, if the input is not XML or names no service. */
  xml(input: string | Uint8Array, caller: CallContext, label?: string): Promise<XmlReply>;
  /** The first day after today, yyyymmdd, on which a site's calendar has room. An empty name is the local site. */
  nextInstallDay(siteName: string, caller: CallContext): string | Promise<string>;
  /** The stored data sets, opened on first use. */
  catalog(): Catalog;
  close(): void;
}

/** Opens the local ZMF, or the way to a remote one. Throws BAD_CONFIG if the site file is wrong. */
export function openZmf(options: ZmfOptions, site = readSite(options.site, options)): Zmf {
  const { codePage, log } = options;
  for (const warning of site.warnings) log.warn({ warning }, "The site file has an unknown tag");

  const resources = new Map<unknown, { close(): void }>();
  function use<T extends { close(): void }>(resource: Resource<T>): T {
    if (!resources.has(resource)) resources.set(resource, resource(options, site));
    return resources.get(resource) as T;
  }
  const contextFor = (caller: CallContext): Context => ({ caller, site, options, use });

  return {
    call: (name, request, caller) => answer(name, request, contextFor(caller), (message) => caller.warn(message)),

    async xml(input, caller, label = "XML request") {
      // The XML libraries are slow to load, and most calls never see XML text.
      const { readRequest, writeReply } = await import("./xml/messages.ts");
      const warn = (message: string): void => caller.warn(message);
      const { names, header, request } = readRequest(input, { label, codePage, warn });
      const onSkip = (warning: string): void => {
        warn(warning);
        if (header.warn === "Y") log.warn({ userid: caller.userid, warning }, "An XML request has an unknown tag");
      };
      const answered =
        request === undefined
          ? reply("08", `${messageIds.missing} - request is required, even if it is empty: <request/>.`)
          : await answer(names.join(" "), request, contextFor(caller), onSkip);
      return { text: writeReply(names, answered), returnCode: answered.returnCode };
    },

    nextInstallDay(siteName, caller) {
      if (!options.remote) return nextInstallDay(contextFor(caller), siteName);
      const calendar = answer("CALENDAR SERVICE LIST", { siteName }, contextFor(caller), () => undefined);
      return calendar.then((days) => nextDayIn(days, localNow(options).date));
    },

    catalog: () => use(openCatalog),

    close() {
      for (const resource of resources.values()) resource.close();
      resources.clear();
    },
  };
}
