// The text that is stored in place of a masked value, and how a replay compares text that holds it.
import { isMapping } from "../../common/schema.ts";

const pattern = /MASKED\d\d/;

/**
 * Eight capitals and digits are valid base64, fit a ZMF name, and come through every encoding unchanged. The number tells
 * one call's values apart, and says nothing about the value, as a hash of a weak password would.
 */
export function placeholder(number: number): string {
  return `MASKED${String(Math.min(number, 99)).padStart(2, "0")}`;
}

export function hasPlaceholder(text: string): boolean {
  return pattern.test(text);
}

/** The text before, between and after the placeholders. */
export function unmaskedParts(text: string): string[] {
  return text.split(pattern);
}

function fits(masked: string, text: string): boolean {
  const [first = "", ...rest] = unmaskedParts(masked);
  const last = rest.pop();
  if (last === undefined || !text.startsWith(first) || !text.endsWith(last)) return false;
  let at = first.length;
  for (const part of rest) {
    const found = text.indexOf(part, at + 1);
    if (found < 0) return false;
    at = found + part.length;
  }
  return at < text.length - last.length;
}

/** Whether two JSON values are equal, if a placeholder may stand for any text but another placeholder or none. */
export function sameButMasked(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a === "string" && typeof b === "string") {
    const onlyNumbersDiffer = unmaskedParts(a).join("\0") === unmaskedParts(b).join("\0");
    return !onlyNumbersDiffer && (fits(a, b) || fits(b, a));
  }
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((item, index) => sameButMasked(item, b[index]));
  }
  if (!isMapping(a) || !isMapping(b)) return false;
  const names = Object.keys(a);
  return names.length === Object.keys(b).length && names.every((name) => sameButMasked(a[name], b[name]));
}
