// People type site files by hand, so these accept spellings that ZMF would refuse in a request.
import { dateDigits, timeDigits, wholeDigits } from "../../common/dates.ts";
import type { LeafTag, Tags } from "./tables/tags.ts";

/** The table's own name for a tag that is in another letter case. */
export function tagNameInAnyCase(tags: Tags, spelling: string): string | undefined {
  const wanted = spelling.toLowerCase();
  return Object.keys(tags).find((name) =>
    [name, ...(tags[name]?.aliases ?? [])].some((known) => known.toLowerCase() === wanted),
  );
}

/** The value as ZMF writes it. A value that cannot be converted is unchanged, so that the error can quote it. */
export function zmfForm({ kind, codes = [], length, range }: LeafTag, given: string): string {
  // In free text, 1.0 may be meant as typed, if it fits.
  const isFreeText = kind === "text" && !range && given.length <= (length ?? Infinity);
  const typed = isFreeText ? given : wholeDigits(given);
  if (kind === "date") return dateDigits(typed);
  if (kind === "time" && typed.includes(":")) {
    return length === 4 ? timeDigits(typed).replace(/^(\d{4})00$/, "$1") : timeDigits(typed);
  }
  if (kind !== "codes" || codes.includes(typed)) return typed;
  if (codes.length === 2 && codes.includes("Y") && codes.includes("N")) {
    if (/^(?:true|yes|on)$/i.test(typed)) return "Y";
    if (/^(?:false|no|off)$/i.test(typed)) return "N";
  }
  return codes.find((code) => code.toLowerCase() === typed.toLowerCase()) ?? typed;
}
