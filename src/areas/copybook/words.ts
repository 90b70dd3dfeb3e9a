// Splits a copybook's lines into entries: the words up to each period.
import { DiagnosticError } from "../../common/diagnostics.ts";
import { printable } from "../../common/text.ts";

export interface Word {
  /** In upper case. */
  text: string;
  readonly line: number;
}

export interface Sentence {
  readonly words: Word[];
  /** The comment line just above it. */
  readonly comment?: string;
}

export function copybookError(file: string, line: number | undefined, text: string): DiagnosticError {
  return new DiagnosticError("BAD_INPUT", [{ file, line, text: printable(text) }]);
}

const codeEnd = 72;
const listingControl = /^\s*(?:(?:EJECT|SKIP[123]|TITLE\s+['"].*['"])\s*\.?\s*$|>>\s*SOURCE\b)/i;
const wordPattern = /\*>.*|[A-Z]{0,2}(?:'[^']*'?|"[^"]*"?)|[^\s'"]+/gi;
const isLiteral = (text: string): boolean => /['"]/.test(text);
const isOpenLiteral = (text: string): boolean => /^[A-Z]*(?:'[^']*|"[^"]*)$/i.test(text);

/** A line's indicator in column 7, and its code in columns 8 to 72. A tab near the margin stands for the margin. */
function fixedLine(line: string): [indicator: string, code: string] {
  const margin = /^[ \d]{0,6}\t/.exec(line);
  return margin ? [" ", line.slice(margin[0].length, codeEnd)] : [line.charAt(6) || " ", line.slice(7, codeEnd)];
}

function freeLine(line: string): [indicator: string, code: string] {
  const comment = /^\s*\*>?/.exec(line);
  return comment ? ["*", line.slice(comment[0].length)] : [" ", line];
}

/** Text that was copied from a page has often lost its first columns. The first entry shows whether it has. */
function hasColumns(lines: string[]): boolean {
  for (const line of lines) {
    const [indicator, code] = fixedLine(line);
    if (indicator === " " && /^\s*\d\d?(?:\s|$)/.test(code)) return true;
    if (!"*/".includes(indicator) && /^\s*\d\d?\s+[A-Z]/i.test(line)) return false;
  }
  return true;
}

export function sentencesOf(text: string, file: string): Sentence[] {
  const lines = text.split(/\r\n?|\n/);
  const split = hasColumns(lines) ? fixedLine : freeLine;
  const sentences: Sentence[] = [];
  let open: Sentence | undefined;
  let comment: string | undefined;

  function checkLiteral(): void {
    const last = open?.words.at(-1);
    if (last && isOpenLiteral(last.text)) {
      throw copybookError(file, last.line, `a literal has no closing quote. Code ends at column ${codeEnd}.`);
    }
  }

  for (const [index, written] of lines.entries()) {
    const line = index + 1;
    const [indicator, code] = /^\s*\*/.test(written.slice(0, 6)) ? freeLine(written) : split(written);
    if ("*/Dd".includes(indicator)) {
      if (indicator === "*") comment = /[A-Z]/i.test(code) ? trimBox(code) : undefined;
      continue;
    }
    if (!" \t\u00a0-".includes(indicator)) {
      throw copybookError(file, line, `column 7 holds "${indicator}". Code belongs in columns 8 to ${codeEnd}.`);
    }
    if (listingControl.test(code)) continue;
    for (const [position, found] of (code.match(wordPattern) ?? []).entries()) {
      if (found.startsWith("*>")) break;
      const continued = indicator === "-" && position === 0 ? open?.words.pop() : undefined;
      checkLiteral();
      // No layout depends on a literal's text, so its last part stands for all of it.
      const whole = (isLiteral(found) ? "" : (continued?.text ?? "")) + found.toUpperCase();
      const word = isLiteral(whole) ? whole : whole.replace(/[.,;]$/, "");
      if (word) {
        if (!open) sentences.push((open = { words: [], ...(comment && { comment }) }));
        open.words.push({ text: word, line: continued?.line ?? line });
      }
      if (word !== whole && whole.endsWith(".")) open = undefined;
      comment = undefined;
    }
  }
  checkLiteral();
  const last = open?.words.at(-1);
  if (last) throw copybookError(file, last.line, "the last entry has no period. Is the file complete?");
  return sentences;
}

function trimBox(comment: string): string {
  return comment.replaceAll("*", " ").trim().replace(/\s+/g, " ");
}
