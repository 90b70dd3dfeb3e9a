import { sameData } from "../areas/diff.ts";
import type { CodePage } from "../common/code-pages.ts";
import { printable } from "../common/text.ts";
import { dumpArea, dumpRaw } from "./dump.ts";
import { formatChanges, formatData } from "./format-data.ts";
import { json, observedNote, timerOperation, withoutBytes } from "./format-exchange.ts";
import type { CallEvent, CallRecord } from "./record.ts";

const formatVersion = 1;
/** Few lines match this, and testing for it is much quicker than escaping. */
const beyondAscii = /[^ -~]/;

export function formatHeader(streamName: string, userid: string, codePage: number | string): string {
  const page = String(codePage).padStart(3, "0");
  return `HLLX TRACE format ${formatVersion}  ${streamName}  user ${printable(userid)}  code page ${page}\n`;
}

/** Formats one call as text. The returned function adds the call's reference, which is known only later. */
export function formatCall(record: CallRecord, codePage: CodePage): (reference: string) => string {
  const { result } = record;
  const title = printable(`${record.point}  user ${record.userid}  origin ${record.origin}  ${record.startedAt}`);
  const lines = [
    ...(record.damagedArea === undefined
      ? formatRun(record, codePage)
      : dumpSection("Dump as passed in", dumpRaw(record.layout, Buffer.from(record.damagedArea, "hex"), codePage))),
    ...section(`Verdict: ${result.outcome}${record.observed ? " (observed, so ignored)" : ""}`, formatVerdict(record), {
      always: true,
    }),
    ...section(
      "Warnings",
      result.warnings.map((warning) => `  ${warning}`),
    ),
    ...(result.failure
      ? section(`Failure: ${result.failure.code}`, indented(`${result.failure.message}\n${result.failure.stack}`))
      : []),
  ];
  // Users' text is escaped here, in one place, and never starts a line, so it cannot be mistaken for a heading.
  const body = lines.map((line) => (beyondAscii.test(line) ? printable(line) : line)).join("\n");
  return (reference) => `\n==== ${reference}  ${title}\n${body}\n==== end of ${reference}\n`;
}

function formatRun(record: CallRecord, codePage: CodePage): string[] {
  const { layout, input, result } = record;
  const lines = [
    ...section("Exit", formatExit(record)),
    ...section(
      "Settings",
      Object.entries(record.settings ?? {}).map(([name, value]) => `  ${name}: ${json(value)}`),
    ),
    ...section("Data passed in", formatData(layout, input)),
    ...dumpSection("Dump as passed in", dumpArea(layout, input, codePage)),
    ...section("Service calls and output", formatEvents(record.events)),
  ];
  if (result.failure) return lines.concat("Data passed back", "  None: the call failed, so the input stands.");
  if (sameData(input, result.data)) return lines.concat("Data passed back", "  Every field and byte is as passed in.");
  return lines.concat(
    section("Data passed back (* changed, + added, - removed)", formatChanges(layout, result.data, input)),
    dumpSection("Dump as passed back", dumpArea(layout, result.data, codePage)),
  );
}

function dumpSection(heading: string, dump: string[]): string[] {
  return section(
    heading,
    dump.map((line) => `  ${line}`),
  );
}

function section(heading: string, lines: string[], { always = false } = {}): string[] {
  return lines.length > 0 || always ? [heading, ...lines] : [];
}

function indented(text: string): string[] {
  return text
    .trimEnd()
    .split("\n")
    .map((line) => `  ${line}`);
}

function formatExit(record: CallRecord): string[] {
  const { module, moduleHash, debug, subsys, db2Subsys, elapsedMs, position, environment, observed } = record;
  return [
    `  ${module}${debug ? " (debug module)" : ""}  sha256 ${moduleHash.slice(0, 12)}${position === undefined ? "" : `  number ${position} in its list`}`,
    `  subsys "${subsys}"  db2Subsys "${db2Subsys}"  took ${elapsedMs.toFixed(1)} ms${environment === undefined ? "" : `  environment ${json(environment)}`}`,
    ...(observed ? [`  ${observedNote}`] : []),
  ];
}

function formatEvents(events: readonly CallEvent[]): string[] {
  const timers = new Set(
    events.flatMap((event) => (event.kind === "request" && event.operation === timerOperation ? event.id : [])),
  );
  return events.flatMap((event) => {
    const time = `${event.atMs.toFixed(1).padStart(8)} ms`;
    if (event.kind === "output") return event.line.split("\n").map((line) => `${time}  console  ${line}`);
    const id = `#${event.id}`.padEnd(4);
    if (event.kind === "request") return `${time}  ${id} ->  ${event.operation}(${event.args.map(shown).join(", ")})`;
    const { reply } = event;
    if (timers.has(event.id) && !reply.error) return `${time}  ${id} <-  the timer fired`;
    return `${time}  ${id} <-  ${reply.error ? `RC ${reply.error.rc}: ${reply.error.message}` : shown(reply.value)}`;
  });
}

const shown = (value: unknown): string => json(withoutBytes(value));

function formatVerdict({ result }: CallRecord): string[] {
  const { shortMsg, longMsg, cursorField, dataChanged, dataLocked } = result;
  return Object.entries({ shortMsg, longMsg, cursorField, dataChanged, dataLocked })
    .filter(([, value]) => value)
    .map(([name, value]) => `  ${name.padEnd(11)}  ${json(value)}`);
}
