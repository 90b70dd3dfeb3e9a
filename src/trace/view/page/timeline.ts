import { excerpt, plural } from "../../../common/text.ts";
import type { CallEvent } from "../../record.ts";
import type { StoredCall } from "../../stored.ts";
import { duration, el, paginated, section } from "./dom.ts";

type Request = Extract<CallEvent, { kind: "request" }>;
type Reply = Extract<CallEvent, { kind: "reply" }>;

const json = (value: unknown, indent = 0): string =>
  value === undefined ? "undefined" : JSON.stringify(value, null, indent);

/** A bar for each service call, from its request to its reply, on the scale of the whole call. */
export function drawTimeline({ events, elapsedMs }: StoredCall): HTMLElement | undefined {
  const requests = events.filter((event) => event.kind === "request");
  if (requests.length === 0) return undefined;
  const replies = new Map(events.flatMap((event) => (event.kind === "reply" ? [[event.id, event]] : [])));
  const totalMs = Math.max(elapsedMs, events.at(-1)?.atMs ?? 0, 0.1);
  const scale = el("div.scale", el("span"), el("span.ticks", el("span", "0"), el("span", duration(totalMs))));
  const bars = paginated(el("div"), requests, (request) => drawRequest(request, replies.get(request.id), totalMs));
  return section("Service calls", plural(requests.length, "request"), el("div.timeline", scale, bars));
}

function drawRequest(request: Request, answer: Reply | undefined, totalMs: number): HTMLElement {
  const tookMs = (answer?.atMs ?? totalMs) - request.atMs;
  const error = answer?.reply.error;
  const bar = el("span.bar");
  bar.style.left = `${(100 * request.atMs) / totalMs}%`;
  bar.style.width = `${(100 * tookMs) / totalMs}%`;
  const args = excerpt(request.args.map((arg) => json(arg)).join(", "), 120);
  const summary = el(
    "summary",
    el("span.operation", el("b", request.operation), " ", args),
    el("span.track", bar),
    el("span.took", !answer ? "no reply" : error ? `RC ${error.rc}` : duration(tookMs)),
  );
  const details = el(`details.request.${!answer ? "unanswered" : error ? "error" : ""}`, summary);
  // A reply can be a megabyte, so it is laid out only when asked for.
  details.addEventListener("toggle", () => details.append(drawExchange(request, answer)), { once: true });
  return details;
}

function drawExchange(request: Request, answer: Reply | undefined): HTMLElement {
  const part = (title: string, text: string): HTMLElement => el("div", el("h4", title), el("pre", text));
  const sent = part(`Request at ${duration(request.atMs)}`, json(request.args, 2));
  if (!answer) return el("div.exchange", sent, part("No reply", "The call ended first."));
  const { reply, atMs } = answer;
  const text = reply.error ? `RC ${reply.error.rc}: ${reply.error.message}` : json(reply.value, 2);
  return el("div.exchange", sent, part(`Reply at ${duration(atMs)}`, text));
}
