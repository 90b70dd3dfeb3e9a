// A browser sends the Basic credentials that it has cached with any request that any page makes it send.
import type { IncomingHttpHeaders } from "node:http";
import { isIP } from "node:net";
import { excerpt } from "../common/text.ts";
import { HttpError } from "./errors.ts";

/** Refuses cross-origin requests from browsers. Other clients send none of these headers. */
export function refuseOtherOrigins(headers: IncomingHttpHeaders): void {
  const site = headers["sec-fetch-site"];
  const page = headers.origin ?? headers.referer;
  const foreignSite = site !== undefined && site !== "none" && site !== "same-origin";
  if (foreignSite || (page !== undefined && URL.parse(page)?.host !== (headers.host?.toLowerCase() ?? 0))) {
    throw new HttpError(403, "CROSS_ORIGIN", "This host takes no requests from web pages of other origins.");
  }
  // Over plain HTTP to another machine, a page can send a GET without these headers, and a GET may change data.
  if (site === undefined && page === undefined && /AppleWebKit|Gecko|Trident/.test(headers["user-agent"] ?? "")) {
    throw new HttpError(403, "CROSS_ORIGIN", "This browser does not say which page sent the request. Use HTTPS.");
  }
}

/**
 * A page whose own name has been pointed at this address counts as the same origin (DNS rebinding), and only its
 * Host header reveals it. An IP address cannot be rebound, so it is always allowed.
 */
export function refuseOtherNames({ host = "localhost" }: IncomingHttpHeaders, names: ReadonlySet<string>): void {
  const name = host.replace(/\.?(?::\d*)?$/, "").toLowerCase();
  if (names.has(name) || isIP(name.replace(/^\[(.*)\]$/, "$1"))) return;
  const advice = "Use its address, or start it with --allow-host and this name.";
  throw new HttpError(403, "UNKNOWN_HOST", `This host is not known as "${excerpt(name)}". ${advice}`);
}
