// A site may have removed or changed its own fields and chains since a call was traced.
import type { AreaData, FieldLayout, Layout } from "../../areas/layout.ts";
import { ownValue } from "../../common/own-value.ts";
import type { CallRecord } from "../../trace/record.ts";

type Fields = Layout["fields"];
type Warn = (name: string, change: string) => void;

const removed = "has been removed, so its recorded value is left out";

function fitField(name: string, value: string, was: FieldLayout, now: FieldLayout, warn: Warn): string {
  if (now.format !== was.format || !now.readOnly !== !was.readOnly) warn(name, "is now defined differently");
  if (now.length === was.length) return value;
  const kept = Array.from(value).slice(0, now.length).join("");
  warn(
    name,
    `now has length ${now.length}, not ${was.length}${now.length < was.length ? ", so longer values are cut" : ""}`,
  );
  return kept.replace(/ +$/, "");
}

/** Keeps what `was` does not describe, so that damaged data is still refused. */
function fitFields<Data extends AreaData>(data: Data, was: Fields, now: Fields, warn: Warn): Data {
  const entries = Object.entries(data).flatMap(([name, value]) => {
    const [before, after] = [ownValue(was, name), ownValue(now, name)];
    if (!before || typeof value !== "string") return [[name, value]];
    if (after) return [[name, fitField(name, value, before, after, warn)]];
    warn(name, removed);
    return [];
  });
  const blank = Object.fromEntries(Object.keys(now).map((name) => [name, ""]));
  return { ...blank, ...Object.fromEntries(entries) } as Data;
}

function fitData(data: AreaData, was: Layout, now: Layout, warn: Warn): AreaData {
  const fitted = fitFields(data, was.fields, now.fields, warn);
  for (const [name, before] of Object.entries(was.chains)) {
    const [blocks, after] = [ownValue(data, name), ownValue(now.chains, name)];
    if (!Array.isArray(blocks)) continue;
    if (after) {
      if (!after.readOnly !== !before.readOnly) warn(name, "is now defined differently");
      const warnInChain: Warn = (field, change) => warn(`${field} in ${name}`, change);
      fitted[name] = blocks.map((block) => fitFields(block, before.fields, after.fields, warnInChain));
    } else {
      warn(name, removed);
      if (ownValue(now.fields, name)) fitted[name] = "";
      else Reflect.deleteProperty(fitted, name);
    }
  }
  for (const name of Object.keys(now.chains)) if (!ownValue(was.chains, name)) fitted[name] = [];
  return fitted;
}

/** The record with its input and its result's data in today's layout, and a warning for each change that affects them. */
export function fitToLayout(record: CallRecord, layout: Layout): { fitted: CallRecord; warnings: string[] } {
  const warnings = new Set<string>();
  const fit = (data: AreaData): AreaData =>
    fitData(data, record.layout, layout, (name, change) => warnings.add(`${name} ${change}.`));
  const result = { ...record.result, data: fit(record.result.data) };
  return { fitted: { ...record, layout, input: fit(record.input), result }, warnings: [...warnings] };
}
