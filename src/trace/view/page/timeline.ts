import { excerpt, grouped, plural } from "../../../common/text.ts";
import {
  json,
  statusOf,
  timerOperation,
  withoutBytes,
  type ReplyEvent,
  type RequestEvent,
} from "../../format-exchange.ts";
import type { StoredCall } from "../../stored.ts";
import { duration, el, paginated, section } from "./dom.ts";
import { drawExchange } from "./exchange.ts";

/** A bar for each service call, from its request to its reply, on the scale of the whole call. */
export function drawTimeline({ events, elapsedMs }: StoredCall): HTMLElement | undefined {
  const requests = events.filter((event) => event.kind === "request");
  if (requests.length === 0) return undefined;
  const replies = new Map(events.flatMap((event) => (event.kind === "reply" ? [[event.id, event]] : [])));
  const totalMs = Math.max(elapsedMs, events.at(-1)?.atMs ?? 0, 0.1);
  const scale = el(
    "div.scale",
    el("span"),
    el("span"),
    el("span.ticks", el("span", "0"), el("span", duration(totalMs))),
  );
  const bars = paginated(el("div"), requests, (request) => drawRequest(request, replies.get(request.id), totalMs));
  const timers = requests.filter(({ operation }) => operation === timerOperation).length;
  const counts = plural(requests.length - timers, "request") + (timers > 0 ? `, ${plural(timers, "timer")}` : "");
  return section("Service calls", counts, el("div.timeline", scale, bars));
}

function titleOf({ operation, args }: RequestEvent): (HTMLElement | string)[] {
  const [method, url] = args;
  if (operation === "http.request" && typeof method === "string" && typeof url === "string") {
    return [el("b", excerpt(method)), " ", excerpt(url, 200)];
  }
  if (operation === timerOperation && typeof args[0] === "number") return [el("b", "timer"), ` ${grouped(args[0])} ms`];
  return [el("b", operation), " ", excerpt(args.map((arg) => json(withoutBytes(arg))).join(", "), 120)];
}

function drawRequest(request: RequestEvent, answer: ReplyEvent | undefined, totalMs: number): HTMLElement {
  // Nothing waited for a timer that did not fire.
  const endMs = answer?.atMs ?? (request.operation === timerOperation ? request.atMs : totalMs);
  const tookMs = endMs - request.atMs;
  const { text, tone } = statusOf(request, answer);
  const bar = el("span.bar");
  bar.style.left = `${(100 * request.atMs) / totalMs}%`;
  bar.style.width = `${(100 * tookMs) / totalMs}%`;
  const summary = el(
    "summary",
    el("span.operation", titleOf(request)),
    el("span.status", text),
    el("span.track", bar),
    el("span.took", answer && duration(tookMs)),
  );
  const details = el(`details.request.${tone}`, summary);
  // A reply can be a megabyte, so it is laid out only when asked for.
  details.addEventListener("toggle", () => details.append(drawExchange(request, answer)), { once: true });
  return details;
}
