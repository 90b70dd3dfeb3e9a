// The flat keys that ZMF's event server sends to a subscriber, and the fields of an area that they fill.
import type { AreaData, BlockData, Layout } from "../areas/layout.ts";
import { HllxError } from "../common/errors.ts";
import { countChars, grouped } from "../common/text.ts";

/** The keys are the vendor's. Each fills the first of its places that the area has: a field, or `chain.field`. */
export const eventKeys = {
  USERID: [],
  APPL: ["applName"],
  PACKAGE: ["packageId"],
  COMPONENT: ["component", "components.component"],
  LIBTYPE: ["componentType", "components.componentType"],
  SITE: ["siteName", "promotionSiteName", "siteInfo.siteName"],
  RELEASE: ["release"],
  RELEASEAREA: ["releaseArea"],
  PROMOTIONNAME: ["promotionName"],
  PROMOTIONLEVEL: ["promotionLevel"],
  JOBNAME: ["jobName"],
} satisfies Record<string, string[]>;

type EventKey = keyof typeof eventKeys;

/** The known keys that have a value. */
type EventValues = Partial<Record<EventKey, string>>;

const isEventKey = (key: string): key is EventKey => Object.hasOwn(eventKeys, key);

/** An empty value counts as none, because a batch step sends every key, whether or not it knows the value. */
export function readEvent(parameters: Iterable<readonly [name: string, value: unknown]>): EventValues {
  const event: EventValues = {};
  for (const [name, value] of parameters) {
    const key = name.trim().toUpperCase();
    if (!isEventKey(key) || value === null) continue;
    if (typeof value !== "string" && typeof value !== "number") {
      throw new HllxError("BAD_INPUT", `${key} should be text.`);
    }
    const text = String(value).trim();
    if (text === "") continue;
    if ((event[key] ??= text) !== text)
      throw new HllxError("BAD_INPUT", `${key} is given twice, with different values.`);
  }
  return event;
}

/** The call's data. A key that has no place in this area is left out. */
export function eventData(layout: Layout, event: EventValues): AreaData {
  const fields: Record<string, string> = {};
  const chains: Record<string, [BlockData]> = {};
  // A subscriber may be set up without APPL. The vendor's sample takes it from the package's name too.
  const values = { APPL: event.PACKAGE?.slice(0, 4), ...event };
  for (const [key, value] of Object.entries(values)) {
    const place = placeIn(layout, eventKeys[key as EventKey]);
    if (!place || value === undefined) continue;
    const { chain, name, length } = place;
    if (countChars(value) > length) {
      const problem = `${key} has ${grouped(countChars(value))} characters; the limit of ${name} is ${length}.`;
      throw new HllxError("BAD_INPUT", problem);
    }
    (chain ? (chains[chain] ??= [{}])[0] : fields)[name] = value;
  }
  return { ...fields, ...chains };
}

function placeIn(layout: Layout, places: string[]): { chain?: string; name: string; length: number } | undefined {
  for (const place of places) {
    const [name = "", chain] = place.split(".").reverse();
    const field = (chain ? layout.chains[chain] : layout)?.fields[name];
    if (field) return { chain, name, length: field.length };
  }
  return undefined;
}
