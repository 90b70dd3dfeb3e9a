const { stringify } = JSON;
const maxDepth = 5;
const maxItems = 200;
const maxCauses = 5;
/** Begins each line of a cause's text in the stack of a failure. */
export const causeMark = "[cause] ";
/** A frame of the exit's bundle. The host turns it into a place in the source. */
const exitFrame = /^ {4}at .*\bexit\.js:\d+:\d+\)?$/;

/** The lines of an error's stack that are in the exit's own code. */
export function framesOf(error: unknown): string[] {
  const stack = error instanceof Error ? String(error.stack) : "";
  return stack.split("\n").filter((line) => exitFrame.test(line));
}

/** What led to an error, nearest first: its `cause`, the errors of an AggregateError, and what led to those. */
export function causesOf(error: Error): unknown[] {
  const found = new Set<unknown>([error]);
  for (const each of found) {
    if (!(each instanceof Error)) continue;
    const parts: unknown[] = each instanceof AggregateError ? each.errors.slice(0, maxCauses) : [];
    for (const cause of [each.cause, ...parts]) if (cause !== undefined && found.size <= maxCauses) found.add(cause);
  }
  return [...found].slice(1);
}

/** An argument of a console call. An error has its stack and its causes. */
function showInFull(value: unknown): string {
  if (!(value instanceof Error)) return show(value);
  return [value, ...causesOf(value)].map((each) => [show(each), ...framesOf(each)].join("\n")).join("\nCaused by: ");
}

/** A value on one line, much as Node's console would show it. */
export function show(value: unknown, parents: readonly object[] = []): string {
  if (typeof value === "string") return parents.length === 0 ? value : stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return `[Function ${value.name || "(anonymous)"}]`;
  if (typeof value !== "object" || value === null) return String(value);
  if (value instanceof Error || value instanceof RegExp) return String(value);
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? "Invalid Date" : value.toISOString();
  if (value instanceof Promise) return "[Promise: add await to get its value]";
  if (parents.includes(value)) return "[Circular]";
  if (parents.length >= maxDepth) return "[…]";

  const inner = (item: unknown): string => show(item, [...parents, value]);
  // The web classes are known by their tags, since an enclave has them only if its exit uses them.
  const tag = value instanceof Map ? "Map" : (value as { [Symbol.toStringTag]?: unknown })[Symbol.toStringTag];
  if (tag === "URL") return `URL ${(value as { href: string }).href}`;
  if (tag === "Map" || tag === "URLSearchParams" || tag === "Headers" || tag === "FormData") {
    const pair = ([key, item]: [unknown, unknown]): string => `${inner(key)} => ${inner(item)}`;
    return `${tag} ${listed(value as Iterable<[unknown, unknown]>, pair, "{}")}`;
  }
  const brief = (value as Record<symbol, unknown>)[Symbol.for("hllx.show")];
  if (brief) return `${value.constructor.name} ${inner(brief)}`;
  if (value instanceof Set) return `Set ${listed(value, inner, "{}")}`;
  if (Symbol.iterator in value && "length" in value) return listed(value as Iterable<unknown>, inner, "[]");
  const property = ([key, item]: [string, unknown]): string =>
    `${/^[\w$]+$/.test(key) ? key : stringify(key)}: ${inner(item)}`;
  return listed(Object.entries(value), property, "{}");
}

function listed<T>(items: Iterable<T>, each: (item: T) => string, brackets: "[]" | "{}"): string {
  const shown: string[] = [];
  for (const item of items) if (shown.push(shown.length < maxItems ? each(item) : "…") > maxItems) break;
  return shown.length === 0 ? brackets : `${brackets[0]} ${shown.join(", ")} ${brackets[1]}`;
}

/** The arguments of a console call as text, with `%s` and the other placeholders filled in. */
export function format(args: readonly unknown[]): string {
  const [first] = args;
  if (typeof first !== "string" || args.length === 1) return args.map(showInFull).join(" ");
  let used = 1;
  const filled = first.replace(/%[sdifjoOc%]/g, (mark) => {
    if (mark === "%%") return "%";
    if (used >= args.length) return mark;
    const value = args[used++];
    if (mark === "%c") return "";
    if (mark === "%j") return stringify(value);
    if (mark === "%i") return String(Math.trunc(Number(value)));
    return mark === "%d" || mark === "%f" ? String(Number(value)) : showInFull(value);
  });
  return [filled, ...args.slice(used).map(showInFull)].join(" ");
}
