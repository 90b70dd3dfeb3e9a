// Turns 80-column records into statements.
import { excerpt } from "../../../common/text.ts";

export interface Message {
  readonly line: number;
  readonly severity: "error" | "warning";
  readonly text: string;
}

/** A card with those that continue it. */
export interface Statement {
  readonly line: number;
  text: string;
}

export const cardColumns = 80;
const textColumns = 71;
const advice = "To continue a value, stop at column 71, put + in column 72 and go on in column 1 of the next line.";
const usualMarks = "+-X";
const startsStatement = /^(?:\s*(?:ACTION|POOL|VARNAME|VARVALUE)\s*=|\/\*\s*$)/i;

/** Columns 1 to 71, column 72, and what follows. Trailing blanks of the record are gone. */
interface Card {
  readonly text: string;
  readonly mark: string;
  readonly rest: string;
}

function cut(record: string): Card {
  const trimmed = record.replace(/(?<![ \t])[ \t]+$/, "");
  if (trimmed.length <= textColumns) return { text: trimmed, mark: "", rest: "" };
  // Enough to tell that a record is too long, even if each character is a surrogate pair.
  const chars = [...trimmed.slice(0, cardColumns * 2 + 2)];
  return {
    text: chars.slice(0, textColumns).join(""),
    mark: (chars[textColumns] ?? "").replace(/[ \t]/, ""),
    rest: chars.slice(textColumns + 1).join(""),
  };
}

function isPlainlyNumbered({ text, mark, rest }: Card): boolean {
  return !mark && text.endsWith(" ") && /^[A-Z0-9@#$ ]{1,8}$/.test(rest);
}

/** Where text runs right up to columns 73 to 80, only a full sequence number is taken for one. */
function isSequenceField(card: Card): boolean {
  return isPlainlyNumbered(card) || (card.rest.length === 8 && /^(?: *|[A-Z0-9@#$]+\d\d)\d+$/.test(card.rest));
}

export function readStatements(records: readonly string[], note: (message: Message) => void): Statement[] {
  const statements: Statement[] = [];
  const numbered = records.some((record) => isPlainlyNumbered(cut(record)));
  let continued: { statement: Statement; mark: string } | undefined;
  let ended = false;

  /** Whether the card after a mark in column 72 can be the rest of the statement. */
  function continues(mark: string, next: string | undefined, line: number): boolean {
    const cause = `Column 72 holds "${mark}", which asks for a continuation and is not part of the value, but`;
    if (next === undefined || startsStatement.test(next)) {
      const what = next === undefined ? "the deck ends here" : `line ${line + 1} is a new statement`;
      note({ line, severity: "error", text: `${cause} ${what}. ${advice}` });
      return false;
    }
    if (next.trim() !== "" && !next.startsWith("*")) return true;
    const meant = usualMarks.includes(mark);
    const what = `line ${line + 1} ${next.startsWith("*") ? "looks like a comment" : "is blank"}`;
    const text = `${cause} ${what}. ${meant ? "It was taken as the rest of the value." : advice}`;
    note({ line, severity: meant ? "warning" : "error", text });
    return meant;
  }

  for (const [index, record] of records.entries()) {
    const line = index + 1;
    const card = cut(record);
    const { text, rest } = card;
    let statement = continued && continues(continued.mark, text, index) ? continued.statement : undefined;
    continued = undefined;

    if (!statement) {
      if (text.startsWith("*") || (ended && text.startsWith("//"))) continue;
      if (text.startsWith("/*")) {
        ended = true;
        continue;
      }
      statement = { line, text: "" };
      if ((text + card.mark).trim() !== "") {
        if (ended) note({ line, severity: "error", text: "This line comes after /*, which ends the deck." });
        else statements.push(statement);
      }
    }
    statement.text += text;

    if (rest !== "" && !isSequenceField(card)) {
      const lost = excerpt(card.mark + rest, 20);
      note({
        line,
        severity: "error",
        text: `The text runs into column 72 or past it: "${lost}" would be cut. ${advice}`,
      });
      continue;
    }
    if (rest !== "" && !numbered) {
      const doubt = `"${rest}" in columns 73 to 80 would be cut as a sequence number, but the other lines have none.`;
      note({ line, severity: "error", text: `${doubt} ${advice}` });
    }
    if (card.mark) continued = { statement, mark: card.mark };
  }
  if (continued) continues(continued.mark, undefined, records.length);
  return statements;
}
