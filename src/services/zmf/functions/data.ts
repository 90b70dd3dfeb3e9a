// Makes an exit's data from a function's request, and takes the exit's changes back into the request.
import { readData } from "../../../areas/data.ts";
import { sameValue } from "../../../areas/diff.ts";
import type { AreaData } from "../../../areas/layout.ts";
import { builtInLayouts } from "../../../areas/layouts.ts";
import { findSlot, scopeOf } from "../../../areas/names.ts";
import { readPoint } from "../../../areas/points.ts";
import type { CallResult } from "../../../areas/result.ts";
import { dataOf, requestTags, rowOf } from "../area-tags.ts";
import type { HandlerContext } from "../local/handler.ts";
import { refusal } from "../packages/messages.ts";
import { statusNames, type Package } from "../packages/package.ts";
import type { Row } from "../tables/service.ts";
import { readTags } from "../values.ts";
import type { FunctionFacts, ZmfFunction } from "./function.ts";

/** A request, and the same as an exit sees it. */
export interface Part {
  readonly request: Row;
  readonly data: Row;
}

function tagsByField({ service, tags }: FunctionFacts): NonNullable<FunctionFacts["tags"]> {
  const jobCards = Object.keys(service.request).filter((tag) => /^jobCards?\d\d$/.test(tag));
  return { ...(jobCards.length > 0 && { jobCards }), ...tags };
}

/** Numbered tags as the lines of a chain, with the blank lines between them but none at the end. */
function linesOf(request: Row, tags: readonly string[]): Row[] {
  const lines = tags.map((tag) => ({ text: request[tag] ?? "" }));
  return lines.slice(0, lines.findLastIndex(({ text }) => text !== "") + 1);
}

/** The fields that say which package a function acts on, and where it stands. */
export function packageKeyData(item: Package | undefined): Row {
  if (!item) return {};
  const { applName, auditReturnCode } = item;
  return { applName, packageId: item.package, packageStatus: statusNames[item.packageStatus], auditReturnCode };
}

/** The package's fields, and the request's tags over them. */
export function requestData(definition: FunctionFacts, request: Row, item: Package | undefined): Row {
  const data: Row = { ...item, ...request };
  for (const [field, tag] of Object.entries(tagsByField(definition))) {
    data[field] = typeof tag === "string" ? request[tag] : linesOf(request, tag);
  }
  return { ...data, ...packageKeyData(item) };
}

/** The changes that the function takes: those to its writable fields, to user fields that have a tag, and to fields that the site added. */
function changesOf(definition: FunctionFacts, context: HandlerContext, part: Part, result: CallResult): AreaData {
  const { writable = [], command, service } = definition;
  const { area } = readPoint(result.point);
  const builtIn = builtInLayouts[area];
  const layout = context.options.exits?.layouts[area] ?? builtIn;
  const given = readData(layout, dataOf(layout, part.data));
  // Data holds a user field only while it has a value, so one that is gone has been cleared.
  const cleared = Object.fromEntries(Object.keys(given).map((name) => [name, ""]));
  const changes = Object.entries({ ...cleared, ...result.data }).filter(([name, value]) => {
    if (sameValue(value, given[name])) return false;
    const slot = findSlot(scopeOf(builtIn), name);
    if (!slot || writable.includes(name) || (!slot.chain && slot.optional && name in service.request)) return true;
    context.call.warn(`${result.point} changed ${name}, which ${command.join(" ")} does not take from an exit.`);
    return false;
  });
  return Object.fromEntries(changes);
}

/** Only the lengths of an exit's data have been checked. This also checks codes and dates, as for a request. */
export function withChanges(definition: ZmfFunction, context: HandlerContext, part: Part, result: CallResult): Part {
  if (!result.dataChanged) return part;
  const changes = changesOf(definition, context, part, result);
  const tags = requestTags(definition.service, context.options.exits?.layouts);
  const data: Row = { ...part.data, ...changes };
  const edits = rowOf(tags, changes);
  for (const [field, tag] of Object.entries(tagsByField(definition))) {
    const value = changes[field];
    if (value === undefined) continue;
    if (typeof tag === "string") edits[tag] = rowOf(tags, { [tag]: value })[tag];
    else for (const [line, name] of tag.entries()) edits[name] = (value[line] as Row | undefined)?.text;
  }
  const request = readTags(
    tags,
    { ...part.request, ...edits, ...definition.fromData?.(data, part.request) },
    {
      problem(_path, message) {
        throw refusal("exitData", `${result.point} left data that cannot be stored: ${message}`);
      },
      unknown: (path) => Object.hasOwn(part.request, String(path[0])),
    },
  );
  return { request, data };
}
