import { isMapping } from "../../common/schema.ts";
import { printable } from "../../common/text.ts";

const width = 116;

/** Source text that `literal` is to pass on as it is. */
export class Code {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

/** In an object for `literal`, the key whose value is spread. */
export const spread = Symbol("spread");

function keyOf(name: string): string {
  // Any other spelling would set the prototype.
  if (name === "__proto__") return '["__proto__"]';
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : literal(name);
}

/** Formats JSON data as a JavaScript literal, on one line if that fits after `taken` columns. */
export function literal(value: unknown, taken = 0): string {
  if (value instanceof Code) return value.text;
  if (value === undefined) return "undefined";
  if (Array.isArray(value))
    return enclose(
      "[",
      value.map((item) => literal(item, 6)),
      "]",
      taken,
    );
  if (!isMapping(value)) return printable(JSON.stringify(value));
  const items = Object.entries(value).map(([name, item]) => `${keyOf(name)}: ${literal(item, name.length + 6)}`);
  return enclose("{ ", spread in value ? [`...${literal(value[spread])}`, ...items] : items, " }", taken);
}

function enclose(open: string, items: string[], close: string, taken: number): string {
  if (items.length === 0) return open.trim() + close.trim();
  const line = open + items.join(", ") + close;
  if (taken + line.length <= width && !line.includes("\n")) return line;
  return `${open.trim()}\n${indented(items.map((item) => `${item},`).join("\n"))}\n${close.trim()}`;
}

export function indented(text: string): string {
  return text.replace(/^(?=.)/gm, "  ");
}

/** A statement that has a value between two pieces of code. */
export function statement(before: string, value: unknown, after: string): string {
  return before + literal(value, before.length + after.length) + after;
}
