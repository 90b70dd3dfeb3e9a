import type { ServiceReply } from "../../exit/runtime/wire.ts";
import type { ServiceRequest } from "../../services/service.ts";
import { excerpt } from "../../common/text.ts";
import type { CallEvent } from "../../trace/record.ts";

/** A recorded request and its reply. It has no reply if the call ended first. */
export interface Exchange extends ServiceRequest {
  reply?: ServiceReply;
  /** The reply's position among the call's events. */
  turn: number;
}

/** A call's exchanges, in the order of their requests. */
export function exchangesOf(events: readonly CallEvent[]): Exchange[] {
  const exchanges = new Map<number, Exchange>();
  events.forEach((event, turn) => {
    if (event.kind === "request") {
      exchanges.set(event.id, { operation: event.operation, args: event.args, turn: events.length });
    } else if (event.kind === "reply") Object.assign(exchanges.get(event.id) ?? {}, { reply: event.reply, turn });
  });
  return [...exchanges.values()];
}

/** A request as the exit's author would write it, on one printable line. */
export function describeRequest({ operation, args }: ServiceRequest, length = 400): string {
  return excerpt(`${operation}(${args.map((arg) => JSON.stringify(arg)).join(", ")})`, length);
}
