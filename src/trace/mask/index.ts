// Masks a call in two passes. The first gathers the values that a name marks, and the second replaces them everywhere.
import type { AreaData, BlockData, FieldLayout, Layout } from "../../areas/layout.ts";
import { userFieldsOf } from "../../areas/user-fields.ts";
import type { CallResult } from "../../areas/result.ts";
import type { CallEvent, CallRecord } from "../record.ts";
import { Finder, isCredentialName } from "./find.ts";
import { hasPlaceholder, placeholder } from "./placeholder.ts";
import { leastChars, replacerOf } from "./search.ts";

export interface MaskOptions {
  /** `trace.mask`: the site's own names to mask. */
  names?: readonly string[];
  /** For a replay, whose record already holds numbered placeholders. Other values then all get the number 0. */
  unnumbered?: boolean;
}

/** The parts of a call in which credentials may be found. */
export type MaskSource = Partial<Pick<CallRecord, "layout" | "input" | "events" | "result">> & { settings?: unknown };

/** These bound the time and memory of the search. A value past either is masked only under its name. */
const maxValueChars = 16_000;
const maxSearchedChars = 200_000;

function attempt(convert: () => string): string {
  try {
    return convert();
  } catch {
    return "";
  }
}

/** A value as it is, and as a URL, a form, JSON or base64 would hold it. It may have been found in one of those. */
function spellingsOf(found: string): Set<string> {
  const decoded = [
    attempt(() => decodeURIComponent(found)),
    attempt(() => decodeURIComponent(found.replaceAll("+", " "))),
    found.includes("\\") ? attempt(() => JSON.parse(`"${found}"`) as string) : "",
  ];
  const spellings = [...new Set([found, ...decoded])].flatMap((value) => {
    if (value.length < leastChars) return [];
    const json = JSON.stringify(value).slice(1, -1);
    const form = new URLSearchParams({ v: value }).toString().slice(2);
    const base64 = Buffer.from(value).toString("base64");
    return [value, json, json.replaceAll("/", "\\/"), encodeURIComponent(value.toWellFormed()), form, base64];
  });
  // A signature is sent in base64url or hex, and crypto.subtle's reply has its bytes in base64.
  if (/^[\w-]{20,}$/.test(found)) spellings.push(Buffer.from(found, "base64url").toString("base64"));
  if (/^(?:[\da-f]{2}){10,}$/i.test(found)) spellings.push(Buffer.from(found, "hex").toString("base64"));
  return new Set(spellings);
}

/** A pool variable's name is an argument of the request, and its value is a later argument or the reply. */
function maskEvents(events: readonly CallEvent[], finder: Finder): CallEvent[] {
  const named = new Set<number>();
  return events.map((event) => {
    if (event.kind === "output") return { ...event, line: finder.inValue(event.line) as string };
    if (event.kind === "reply") {
      const { id, reply } = event;
      const isNamed = named.has(id) && !reply.error;
      return {
        ...event,
        reply: isNamed ? { value: finder.inWords(reply.value) } : (finder.inValue(reply) as typeof reply),
      };
    }
    const [, variable] = event.args;
    if (event.operation.startsWith("vpool.") && typeof variable === "string" && finder.isMasked(variable.trim())) {
      named.add(event.id);
    }
    const args = event.args.map((arg, at) =>
      at > 1 && named.has(event.id) ? finder.inWords(arg) : finder.inValue(arg),
    );
    return { ...event, args };
  });
}

/** The plain names of the fields that `names` gives by their LE names. */
function plainNames(layout: Layout | undefined, names: readonly string[]): string[] {
  if (!layout || names.length === 0) return [];
  const given = new Set(names.map((name) => name.toUpperCase()));
  return [layout, ...Object.values(layout.chains)]
    .flatMap(({ fields }) => Object.entries(fields))
    .flatMap(([name, { le }]) => (le && given.has(le) ? name : []));
}

/** Returns the Finder for the second pass, and whether it will have anything to mask. */
function finderFor(call: MaskSource, { names = [], unnumbered }: MaskOptions): { finder: Finder; foundAny: boolean } {
  const allNames = [...names, ...plainNames(call.layout, names)];
  const found = new Map<string, string>();
  const searched = new Map<string, string>();
  let [count, searchedChars] = [0, 0];
  function hide(value: string, searchFrom = leastChars): string {
    if (hasPlaceholder(value)) return value;
    let text = found.get(value);
    if (text) return text;
    found.set(value, (text = searched.get(value) ?? placeholder(unnumbered ? 0 : ++count)));
    // A password such as "password" would take the names out of JSON.
    const isName = /^[a-z_]+$/.test(value) && value.length < 14 && isCredentialName(value);
    if (value.length < searchFrom || value.length > maxValueChars || searchedChars > maxSearchedChars || isName)
      return text;
    for (const spelling of spellingsOf(value)) {
      if (searched.has(spelling)) continue;
      searched.set(spelling, text);
      searchedChars += spelling.length;
    }
    return text;
  }
  const gatherer = new Finder(allNames, hide);
  gatherer.inValue([call.settings, call.input]);
  maskEvents(call.events ?? [], gatherer);
  gatherer.inValue(call.result);
  return { finder: new Finder(allNames, hide, replacerOf(searched)), foundAny: found.size > 0 };
}

/** A copy of `value`, such as a line of the log, without its own credentials or those that `call` handled. */
export function maskValue<Value>(value: Value, call: MaskSource = {}, options: MaskOptions = {}): Value {
  return finderFor({ ...call, settings: [call.settings, value] }, options).finder.inValue(value) as Value;
}

/** Cuts each placeholder to its field, and notes the fields that were masked. */
function maskData(layout: Layout, data: AreaData, finder: Finder, masked: Set<string>): AreaData {
  function inField(name: string, text: string, field?: FieldLayout): string {
    const result = finder.inValue(text, name) as string;
    if (result === text) return text;
    masked.add(name);
    return Array.from(result).slice(0, field?.length).join("");
  }
  const inBlock = (chain: string, block: BlockData): BlockData =>
    Object.fromEntries(
      Object.entries(block).map(([name, text]) => [name, inField(name, text, layout.chains[chain]?.fields[name])]),
    );
  return Object.fromEntries(
    Object.entries(data).map(([name, value]) => [
      name,
      typeof value === "string"
        ? inField(name, value, layout.fields[name] ?? userFieldsOf(layout)[name])
        : value.map((block) => inBlock(name, block)),
    ]),
  );
}

/** The record as it may be stored or shown. The call's own record and result are not changed. */
export function maskRecord<Call extends CallRecord>(record: Call, options: MaskOptions = {}): Call {
  const { finder, foundAny } = finderFor(record, options);
  if (!foundAny) return record;
  const { layout, result, serviceWarnings, settings } = record;
  const { shortMsg, longMsg, output, warnings, failure } = result;
  const maskedFields = new Set<string>();
  const input = maskData(layout, record.input, finder, maskedFields);
  const lines = (texts: string[]): string[] => texts.map((text) => finder.inValue(text) as string);
  return {
    ...record,
    ...(settings === undefined ? {} : { settings: finder.inValue(settings) }),
    input,
    ...(maskedFields.size > 0 && { maskedFields: [...maskedFields] }),
    events: maskEvents(record.events, finder),
    ...(serviceWarnings && { serviceWarnings: lines(serviceWarnings) }),
    result: {
      ...result,
      ...(finder.inValue({ shortMsg, longMsg, ...(failure && { failure }) }) as Partial<CallResult>),
      output: lines(output),
      warnings: lines(warnings),
      data: maskData(layout, result.data, finder, new Set()),
    },
  };
}
