import { printable } from "../../../common/text.ts";
import { el } from "./dom.ts";

/** A field's value. With `other`, the part that differs from it is wrapped in `tag`. */
export function value(text: string, other = text, tag: "del" | "ins" = "ins"): HTMLElement {
  if (text === "") return el("span.blank", "blank");
  if (text === other) return el("span.value", printable(text));
  // Compared by words, because differences marked letter by letter are hard to read.
  const [own, others] = [wordsOf(text), wordsOf(other)];
  const shortest = Math.min(own.length, others.length);
  let [head, tail] = [0, 0];
  while (head < shortest && own[head] === others[head]) head++;
  while (head + tail < shortest && own.at(-1 - tail) === others.at(-1 - tail)) tail++;
  const part = (from: number, to?: number): string => printable(own.slice(from, to).join(""));
  const middle = part(head, own.length - tail);
  return el("span.value", part(0, head), middle && el(tag, middle), part(own.length - tail));
}

function wordsOf(text: string): string[] {
  return text.split(/( +)/);
}

export function label(name: string, le?: string): HTMLElement {
  return el("span.label", name, le && el("small", le));
}
