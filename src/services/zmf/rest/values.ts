// Converts values between XML, where all are text, and REST's JSON, which has numbers and codes with labels.
import { isMapping } from "../../../common/schema.ts";
import type { Row } from "../tables/service.ts";
import type { LeafTag, Tag, Tags } from "../tables/tags.ts";
import { tagName } from "../values.ts";

type Side = "request" | "reply";

/** Real replies have shown "Development", "Simple", "Planned permanent", "Active", "Source" and "Text". */
const labels: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  packageStatus: {
    1: "Approved",
    2: "Backed out",
    3: "Baselined",
    4: "Closed",
    5: "Deleted",
    6: "Development",
    7: "Distributed",
    8: "Frozen",
    9: "Installed",
    A: "Open",
    B: "Rejected",
    C: "Temporary change cycled",
  },
  componentStatus: {
    0: "Active",
    1: "Approved",
    2: "Checkout",
    3: "Demoted",
    4: "Frozen",
    5: "Inactive",
    6: "Incomplete",
    7: "Promoted",
    8: "Refrozen",
    9: "Rejected",
    A: "Remote promoted",
    B: "Submitted for approval",
    C: "Unfrozen",
  },
  recordType: { A: "Source" },
  dataType: { 1: "Text" },
  packageLevel: { 1: "Simple", 2: "Complex", 3: "Super", 4: "Participating" },
  packageType: { 1: "Planned permanent", 2: "Planned temporary", 3: "Unplanned permanent", 4: "Unplanned temporary" },
};

/** Text in the tables, but numbers in real replies. */
const numericTexts = ["packageId", "tempChangeDuration"];

export function isNumeric(name: string, tag: LeafTag): boolean {
  return tag.kind === "integer" || numericTexts.includes(name);
}

/** A code as JSON gives it. */
export function labelled(name: string, tag: LeafTag, code: string): string {
  const label = (tag.codes?.includes(code) ?? tag.length === 1) ? labels[name]?.[code] : undefined;
  return label === undefined ? code : `${code} - ${label}`;
}

/** A number's digits, with the leading zeros that XML has for this tag. */
function digitsOf(name: string, tag: LeafTag | undefined, value: number): string {
  const digits = String(value);
  if (!tag || !/^\d+$/.test(digits)) return digits;
  const isFixed = tag.padded === true || tag.kind === "time" || name === "packageId";
  return isFixed ? digits.padStart(tag.length ?? 0, "0") : digits;
}

/** A result as JSON gives it. Digits stay text where a number would lose something, so that `xmlForm` undoes this. */
export function jsonForm(tags: Tags, row: Row): Record<string, unknown> {
  const convert = (name: string, tag: Tag | undefined, value: string | Row): unknown => {
    if (typeof value !== "string") return jsonForm(tag?.kind === "group" ? tag.tags : {}, value);
    if (!tag || tag.kind === "group") return value;
    const isExact = isNumeric(name, tag) && /^\d{1,15}$/.test(value) && digitsOf(name, tag, Number(value)) === value;
    return isExact ? Number(value) : labelled(name, tag, value);
  };
  return Object.fromEntries(
    Object.entries(row).map(([name, value = ""]) => {
      const each = (item: string | Row): unknown => convert(name, tags[name], item);
      return [name, Array.isArray(value) ? value.map(each) : each(value)];
    }),
  );
}

/** Tags from JSON with their values as XML has them. Their shape is still to be checked, by `readTags`. */
export function xmlForm(tags: Tags, given: Record<string, unknown>, side: Side): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(given).map(([spelling, value]) => {
      const name = tagName(tags, spelling);
      const each = (item: unknown): unknown => (name === undefined ? item : xmlValue(name, tags[name], item, side));
      return [spelling, Array.isArray(value) ? value.map(each) : each(value)];
    }),
  );
}

function xmlValue(name: string, tag: Tag | undefined, value: unknown, side: Side): unknown {
  if (tag?.kind === "group") return isMapping(value) ? xmlForm(tag.tags, value, side) : value;
  // In a request, 2300 means 23:00, so it is not padded to 002300.
  if (typeof value === "number") return side === "reply" ? digitsOf(name, tag, value) : String(value);
  if (typeof value === "boolean" && tag?.codes?.includes("Y")) return value ? "Y" : "N";
  if (typeof value !== "string" || !tag) return value;
  // Only a code loses its label: a title may really be "1 - Payroll".
  const holdsCode = tag.kind === "codes" || tag.kind === "integer" || tag.length === 1;
  return (holdsCode ? /^(\S+) - \S/.exec(value)?.[1] : undefined) ?? value;
}
