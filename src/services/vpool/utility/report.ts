// SYSPRINT, as text or as JSON. Both come in pieces, so that no report is ever held whole.
import { printable, trimBlanks } from "../../../common/text.ts";
import { poolLimits, type Entry, type Pattern } from "../store.ts";
import type { Outcome } from "./actions.ts";
import type { Message } from "./cards.ts";
import type { Action, Deck } from "./deck.ts";

export interface Summary {
  readonly rc: number;
  readonly changed: boolean;
  readonly message: string;
}

export interface Format {
  /** `undone`: the results that follow were not kept. */
  begin(deck: Deck, undone: boolean): Iterable<string>;
  action(action: Action, first: boolean): string;
  variable(entry: Entry, first: boolean): string;
  outcome(outcome: Outcome): string;
  end(summary: Summary): string;
}

const typed = ({ text, generic }: Pattern): string => (generic ? `${text}*` : text);

export function showMessage(label: string, { line, severity, text }: Message): string {
  return printable(`${label}:${line}: ${severity === "warning" ? "warning: " : ""}${text}`);
}

function row(pool: string, name: string, length: string, value: string): string {
  const cells = [pool.padEnd(poolLimits.pool), name.padEnd(poolLimits.name), length.padStart(6), value];
  return `  ${printable(trimBlanks(cells.join("  ")))}\n`;
}

export const textFormat: Format = {
  *begin({ label, records, step, messages }, undone) {
    yield `CMNHLLVP  Variable pool maintenance\n\nSYSIN: ${printable(label)}${step?.name ? `, step ${printable(step.name)}` : ""}\n`;
    for (const [index, record] of records.entries()) {
      if (step && index + 1 < step.firstLine) continue;
      yield `${trimBlanks(`${String(index + 1).padStart(6)}  ${printable(record)}`)}\n`;
    }
    if (messages.length > 0) yield "\n";
    for (const message of messages) yield `${showMessage(label, message)}\n`;
    if (undone) yield "\nNone of the changes below was kept.\n";
  },
  action: ({ line, verb, pool, name }) => `\nLine ${line}: ${verb} POOL=${typed(pool)} VARNAME=${typed(name)}\n`,
  variable: ({ pool, name, length, value }, first) =>
    (first ? row("Pool", "Variable", "Length", "Value") : "") + row(pool, name, String(length), value),
  outcome: ({ rc, message }) => `  RC ${rc}: ${message}\n`,
  end: ({ rc, message }) => `\nCMNHLLVP ended with RC ${rc}. ${message}\n`,
};

const json = (value: unknown): string => printable(JSON.stringify(value));
const members = (object: object): string => json(object).slice(1, -1);

export const jsonFormat: Format = {
  *begin({ messages }) {
    yield `{"messages":${json(messages)},\n"actions":[`;
  },
  action: ({ line, verb, pool, name }, first) =>
    `${first ? "" : ","}\n{${members({ line, action: verb, pool: typed(pool), name: typed(name) })},"variables":[`,
  variable: (entry, first) => `${first ? "" : ","}\n  ${json(entry)}`,
  outcome: (outcome) => `],${members(outcome)}}`,
  end: (summary) => `],\n${members(summary)}}\n`,
};
