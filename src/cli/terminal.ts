import { styleText } from "node:util";
import { printable } from "../common/text.ts";

/** Exit statuses, as on the mainframe. */
export const status = { ok: 0, warning: 4, failed: 8, badInput: 12 } as const;

type Style = Parameters<typeof styleText>[0];

/** Colours text for standard output, if that is a terminal and NO_COLOR is not set. */
export function colorize(style: Style, text: string): string {
  return styleText(style, text, { stream: process.stdout });
}

/** Prints lines as they are. Users' text in them must have been through `printable`. */
export function print(...lines: string[]): void {
  if (lines.length > 0) process.stdout.write(`${lines.join("\n")}\n`);
}

/** Prints JSON, and also escapes the control characters that JSON allows, such as U+009B. */
export function printJson(value: unknown): void {
  print(JSON.stringify(value, null, 2).split("\n").map(printable).join("\n"));
}

/** Prints a message, which may hold users' text, to standard error. */
export function printError(message: string): void {
  process.stderr.write(`${message.split("\n").map(printable).join("\n")}\n`);
}

export { columns } from "../common/text.ts";
