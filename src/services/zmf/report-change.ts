// Tells the server of each request for a change, so that it can log it.
import { isMapping } from "../../common/schema.ts";
import { excerpt } from "../../common/text.ts";
import type { CallContext } from "../service.ts";
import type { Reply, ServiceTable } from "./tables/service.ts";

/** The tags that name what is changed. Other tags, and the reply's message, may hold credentials. */
const targetTags = ["package", "applName", "release", "siteName", "mvsLib", "targetLib", "component"];

export function reportChange(table: ServiceTable, request: unknown, reply: Reply, call: CallContext): void {
  if (!table.changes || !call.client) return;
  // A new package's name is only in the result.
  const created = "package" in table.request ? undefined : table.area && reply.results[0];
  const tags = { ...(isMapping(request) && request), ...created };
  const target = targetTags.flatMap((name) => {
    const value = tags[name];
    return typeof value === "string" ? [[name, excerpt(value, 255)] as const] : [];
  });
  const { returnCode, reasonCode } = reply;
  call.client.onChange({
    service: table.name,
    exit: call.point,
    ...Object.fromEntries(target),
    returnCode,
    reasonCode,
  });
}
