import { plural } from "../../../common/text.ts";
import { json, observedNote } from "../../format-exchange.ts";
import type { StoredCall } from "../../stored.ts";
import type { ViewedCall } from "../viewed-call.ts";
import { drawData } from "./data.ts";
import { duration, el, paginated, section } from "./dom.ts";
import { drawDumps } from "./dumps.ts";
import { drawCommand, drawSource } from "./source.ts";
import { drawTimeline } from "./timeline.ts";

export function drawCall(call: ViewedCall): HTMLElement {
  const { outcome, warnings } = call.result;
  return el(
    "article",
    el(
      "h2",
      el("b", call.point),
      el(`span.outcome.${outcome}`, outcome),
      call.observed && el("span.tag", "observed"),
      el("small", call.reference),
    ),
    drawFacts(call),
    call.replayCommand && drawCommand(call.replayCommand),
    call.observed && el("p.notice", observedNote),
    drawVerdict(call),
    warnings.map((warning) => el("p.notice.warning", el("b", "Warning "), warning)),
    call.source && drawSource(call.source),
    call.damagedArea === undefined && drawData(call),
    drawTimeline(call),
    drawOutput(call),
    drawSettings(call),
    drawDumps(call),
  );
}

function drawFacts(call: StoredCall): HTMLElement {
  const facts = Object.entries({
    User: call.userid,
    Origin: call.origin,
    "Started (UTC)": call.startedAt.replace("T", " ").replace("Z", ""),
    Took: duration(call.elapsedMs),
    [call.debug ? "Debug module" : "Module"]: call.module,
    "Place in list": call.position === undefined ? "" : String(call.position),
    Environment: call.environment,
    "SHA-256": call.moduleHash.slice(0, 12),
    Data: call.result.dataLocked ? "locked" : "",
  });
  return el(
    "dl.facts",
    facts.map(([name, text]) => text && el("div", el("dt", name), el("dd", text))),
  );
}

function drawVerdict({ result: { failure, outcome, shortMsg, longMsg } }: StoredCall): HTMLElement | undefined {
  if (failure) {
    const stack = failure.stack && el("pre", failure.stack);
    return el("div.notice.failed", el("b", failure.code), el("p", failure.message), stack);
  }
  return shortMsg || longMsg ? el(`div.notice.${outcome}`, el("b", shortMsg), el("p", longMsg)) : undefined;
}

function drawSettings({ settings = {} }: StoredCall): HTMLElement | undefined {
  const entries = Object.entries(settings);
  if (entries.length === 0) return undefined;
  const rows = entries.map(([name, value]) => el("tr", el("th", name), el("td", el("pre", json(value, 2)))));
  return section("Settings", "", el("table.data.settings", el("tbody", rows)));
}

function drawOutput({ events }: StoredCall): HTMLElement | undefined {
  const lines = events.filter((event) => event.kind === "output");
  if (lines.length === 0) return undefined;
  const drawn = paginated(el("div.output"), lines, ({ atMs, line }) =>
    el("div", el("span.took", duration(atMs)), el("pre", line)),
  );
  return section("Output", plural(lines.length, "line"), drawn);
}
