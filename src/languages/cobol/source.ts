// Reads COBOL source as people save it, and splits it into words.
import { isUtf8 } from "node:buffer";
import type { CodePage } from "../../common/code-pages.ts";
import { checkedText, decodeText } from "../../common/decode.ts";
import { DiagnosticError } from "../../common/diagnostics.ts";
import { readBytes } from "../../common/read-file.ts";
import { printable } from "../../common/text.ts";

const maxSourceBytes = 2_000_000;
const indicatorColumn = 6;
const codeColumns = 72;
const margin = " ".repeat(indicatorColumn);

export interface Source {
  /** As messages name it. */
  file: string;
  /** In fixed format, up to column 72. Sequence numbers, comments and compiler options are blanked. */
  lines: string[];
  /** The lines whose code seems to go on after column 72. */
  cutLines: number[];
}

export interface Token {
  kind: "word" | "text" | "hex" | "symbol";
  /** A word is in upper case, and a literal is without its quotes. */
  value: string;
  file: string;
  line: number;
}

export function readSource(path: string, file: string, codePage: CodePage): Source {
  const options = { label: file, maxBytes: maxSourceBytes, codePage, recordLength: 80, code: "BAD_EXIT" } as const;
  const bytes = readBytes(path, options);
  const text = decodeText(bytes, options);
  // Old members have stray bytes in their comments, where they do no harm. In code, the encoding must be certain.
  const needsEncoding = recordsOf(text).some((line) => !isComment(line) && /[^ -~]/.test(line));
  if (needsEncoding && !isUtf8(bytes)) checkedText(bytes, path, options);
  return sourceOf(text, file);
}

export function sourceOf(text: string, file: string): Source {
  const cutLines: number[] = [];
  let started = false;
  let inCommentEntry = false;
  const lines = recordsOf(text).map((record, index) => {
    if (isComment(record) || (!started && /^(?:\d{6})?\s*(?:CBL|PROCESS)\s/i.test(record))) return "";
    const line = margin + record.slice(indicatorColumn, codeColumns).trimEnd();
    if (line === margin) return "";
    started = true;
    // The text of AUTHOR and its like is free, and lasts until the next line that starts in area A.
    if (/^ {7,10}\S/.test(line)) inCommentEntry = false;
    inCommentEntry ||= /^ {7,10}(?:AUTHOR|INSTALLATION|DATE-WRITTEN|DATE-COMPILED|SECURITY|REMARKS) *\./i.test(line);
    if (inCommentEntry || /^\s*\*(?:CBL|CONTROL)\s/i.test(line)) return "";
    const code = line.replace(/^((?:[^'"*]|\*(?!>)|'[^']*'|"[^"]*")*)\*>.*/s, "$1");
    const problem = problemIn(code);
    if (problem) throw new DiagnosticError("BAD_EXIT", [{ file, line: index + 1, text: problem }]);
    const isCut = /^\S\S/.test(record.slice(codeColumns - 1)) && !/^[\w@#$]{8}$/.test(record.slice(codeColumns).trim());
    if (isCut && code === line) cutLines.push(index + 1);
    return code;
  });
  return { file, lines, cutLines };
}

function isComment(record: string): boolean {
  return /^.{6}[*/]|^\s*\*>/s.test(record);
}

function problemIn(line: string): string | undefined {
  const indicator = line.charAt(indicatorColumn);
  if (/[^ Dd-]/.test(indicator) || /^\s*>>\s*SOURCE/i.test(line)) {
    return "this is not fixed format. As on z/OS, code belongs in columns 8 to 72, and column 7 is blank, *, /, - or D.";
  }
  const foreign = /[^ -~\xa0-\xa3\xa5-\xff€]/u.exec(line)?.[0];
  return foreign && `"${printable(foreign)}" cannot be used in COBOL, whose text is Latin-1 with € in place of ¤.`;
}

/** One line for each record, with every character in its column. */
function recordsOf(saved: string): string[] {
  const text = saved.replace(/\n$/, "");
  // A member that was converted to ASCII without line ends, or with z/OS UNIX's, which read as an ellipsis.
  const isOneLine = !text.includes("\n");
  const fixed = isOneLine && text.length % 80 === 0 && !/[\x85…]/.test(text) ? text.match(/.{80}/gs) : undefined;
  // Text from a web page has no-break spaces. They stay only in literals.
  const plain = (line: string): string =>
    line.replace(/('[^']*'?|"[^"]*"?)|\xa0/g, (_, literal?: string) => literal ?? " ");
  const lines = (fixed ?? text.split(isOneLine ? /[\n\x85…]/ : "\n")).map(plain).map((line) =>
    // An editor's tab in the margin reaches the code. Any other tab is one column, as on z/OS.
    line.replace(/^([^\t]{0,6})\t/, (_, start: string) => start.padEnd(indicatorColumn + 1)).replace(/[\t\f]/g, " "),
  );
  // Text that was copied from a listing or a page has lost columns 1 to 6, or 1 to 7.
  const first = lines.find((line) => /^ *[^\s*/]/.test(line) && !isComment(line) && !/^ *(?:CBL|PROCESS) /i.test(line));
  const opening = /^ *(?:ID(?:ENTIFICATION)? +DIVISION|0?1 +[A-Z])/i;
  if (!first || !opening.test(first) || opening.test(first.slice(indicatorColumn))) return lines;
  const hasIndicator = lines.every((line) => /^(?:[ */-]|D |$)/.test(line));
  return lines.map((line) => (hasIndicator || line.startsWith("*") ? margin : `${margin} `) + line);
}

const tokenPattern =
  /([XNGZ]|NX)?(?:'((?:[^']|'')*)'?|"((?:[^"]|"")*)"?)|((?:[\w@#$-]|[.,](?=\d))+)|(==|[<>]=|<>|[^\s,;])/gi;

export function tokensInLine(text: string, file: string, line: number): Token[] {
  return Array.from(text.matchAll(tokenPattern), ([all, prefix, single, double, word]): Token => {
    const literal = single ?? double;
    if (literal === undefined) return { kind: word ? "word" : "symbol", value: all.toUpperCase(), file, line };
    return { kind: prefix?.toUpperCase() === "X" ? "hex" : "text", value: literal, file, line };
  });
}

/** The words of one file, before COPY and REPLACE. A continued literal is two tokens. */
export function tokensOf({ file, lines }: Source): Token[] {
  return lines.flatMap((text, index) =>
    /d/i.test(text.charAt(indicatorColumn)) ? [] : tokensInLine(text.slice(indicatorColumn + 1), file, index + 1),
  );
}

/** Whether a token is one of these words or symbols. */
export function is(token: Token | undefined, ...values: string[]): boolean {
  return token !== undefined && token.kind !== "text" && token.kind !== "hex" && values.includes(token.value);
}

/** The token after each occurrence of some words. */
export function after(tokens: readonly Token[], ...words: string[]): Token[] {
  return tokens.filter((_, at) => words.every((word, index) => is(tokens[at - words.length + index], word)));
}

/** The names of a file's programs. The first is the one that a caller enters. */
export function programsIn(tokens: readonly Token[]): Token[] {
  const named = tokens.flatMap((token, at) =>
    is(token, "PROGRAM-ID", "ENTRY") ? (tokens[at + (is(tokens[at + 1], ".") ? 2 : 1)] ?? []) : [],
  );
  return named.map((token) => ({ ...token, value: token.value.toUpperCase() }));
}

/** Each CALL, with the names that it may call: its literal, or those that its variable is given by VALUE or MOVE. */
export function callsIn(tokens: readonly Token[]): { target: Token; names: string[] }[] {
  const values = new Map<string, string[]>();
  let item: Token | undefined;
  for (const [at, token] of tokens.entries()) {
    if (is(tokens[at - 2], ".") && /^\d\d?$/.test(tokens[at - 1]?.value ?? "")) item = token;
    if (token.kind !== "text") continue;
    const isValue = is(tokens[at - 1], "VALUE") || (is(tokens[at - 1], "IS") && is(tokens[at - 2], "VALUE"));
    const holder = isValue ? item : is(tokens[at - 1], "MOVE") ? tokens[at + 2] : undefined;
    if (!holder) continue;
    if (!values.has(holder.value)) values.set(holder.value, []);
    values.get(holder.value)?.push(token.value);
  }
  return after(tokens, "CALL").map((target) => {
    const names = target.kind === "text" ? [target.value] : (values.get(target.value) ?? []);
    return { target, names: [...new Set(names.map((name) => name.trim().toUpperCase()).filter(Boolean))] };
  });
}
