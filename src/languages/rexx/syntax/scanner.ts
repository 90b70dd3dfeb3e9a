import { endOfNestedComment } from "../../../common/text.ts";
import { upperCase, type Charset } from "../charset.ts";
import { isBinary, isHexadecimal } from "../digit-groups.ts";
import { syntaxLimits } from "./limits.ts";
import type { Fault } from "./tree.ts";

export interface Token {
  /** A mark is one character of an operator, or one of `( ) , :`. An end is a semicolon or the end of a line. */
  kind: "symbol" | "string" | "bytes" | "mark" | "end" | "bad";
  /** A symbol is in upper case, and a mark has its usual spelling. Bytes are hexadecimal digits, two for each. */
  value: string;
  line: number;
  start: number;
  end: number;
  afterBlank: boolean;
  fault?: Fault;
}

type Found = Pick<Token, "kind" | "value" | "end" | "fault">;

const blanks = " \t\f\v\r\xa0";
const marks = "+-*/%|&=<>\\(),:";
/** The not sign after a file transfer: "ª" is its byte in the PC's code pages 437 and 850. */
const usualNotSigns = "¬^~ª";

/** Never throws: an error becomes a token. With `bangIsBar`, "!" is the operator and not part of a symbol. */
export function scan(text: string, charset: Charset, bangIsBar: boolean): Token[] {
  const letter = charset.symbolCharacter;
  const symbol = new RegExp(`${bangIsBar ? letter : letter.replace("[", "[!")}+`, "y");
  const exponentNumber = new RegExp(String.raw`(?:\d+(?:\.\d*)?|\.\d+)[Ee][+-]\d+(?!${letter})`, "y");
  const notSigns = usualNotSigns + charset.local("\\");
  const tokens: Token[] = [];
  let line = 1;
  let afterBlank = false;
  let start = 0;

  function moveTo(end: number): void {
    for (; start < end; start++) if (text[start] === "\n") line++;
  }

  function bad(number: number, detail: string, end: number): Found {
    return { kind: "bad", value: "", end, fault: { number, detail, line } };
  }

  function match(pattern: RegExp, index: number): string | undefined {
    pattern.lastIndex = index;
    return pattern.exec(text)?.[0];
  }

  function quoted(quote: string): Found {
    const close = closingQuote(text, start);
    if (close < 0) {
      const lineEnd = text.indexOf("\n", start);
      return bad(6, `a string has no closing ${quote}`, lineEnd < 0 ? text.length : lineEnd);
    }
    const value = text
      .slice(start + 1, close)
      .replaceAll(quote + quote, quote)
      .replaceAll("\n", "");
    const suffix = match(symbol, close + 1)?.toUpperCase();
    const inBytes = suffix === "X" || suffix === "B";
    const end = close + (inBytes ? 2 : 1);
    const digits = inBytes ? hexDigits(value, suffix) : "";
    if (digits === undefined) return bad(15, text.slice(start, Math.min(end, start + 40)), end);
    const length = inBytes ? digits.length / 2 : value.length;
    if (length > syntaxLimits.tokenCharacters) return bad(30, `a string has ${length} characters`, end);
    return inBytes ? { kind: "bytes", value: digits, end } : { kind: "string", value, end };
  }

  function next(char: string): Found {
    const end = start + 1;
    if (char === "\n" || char === ";") return { kind: "end", value: char, end };
    if (char === "'" || char === '"') return quoted(char);
    if (marks.includes(char)) return { kind: "mark", value: char, end };
    if (notSigns.includes(char)) return { kind: "mark", value: "\\", end };
    if (char === "¦" || (char === "!" && bangIsBar)) return { kind: "mark", value: "|", end };
    const name = match(exponentNumber, start) ?? match(symbol, start);
    if (name === undefined) return bad(13, describeCharacter(text.codePointAt(start) ?? 0), end);
    if (name.length > syntaxLimits.tokenCharacters) {
      return bad(30, `a symbol has ${name.length} characters`, start + name.length);
    }
    return { kind: "symbol", value: upperCase(name), end: start + name.length };
  }

  function add({ kind, value, end, fault }: Found): void {
    tokens.push({ kind, value, line, start, end, afterBlank, ...(fault && { fault }) });
    afterBlank = false;
    moveTo(end);
  }

  // A comma continues only the line that it ends, so of two commas the first stays.
  let lineStart = 0;
  function continues(): boolean {
    const last = tokens.at(-1);
    return tokens.length > lineStart && last?.kind === "mark" && last.value === ",";
  }

  while (start < text.length) {
    const char = text.charAt(start);
    if (blanks.includes(char)) {
      afterBlank = true;
      start++;
    } else if (text.startsWith("/*", start)) {
      const end = endOfNestedComment(text, start) ?? -1;
      if (end < 0) add(bad(6, "a comment has no closing */", text.length));
      else moveTo(end);
    } else if (char === "\n" && continues()) {
      tokens.pop();
      lineStart = tokens.length;
      afterBlank = true;
      moveTo(start + 1);
    } else add(next(char));
  }
  if (continues()) tokens.pop();
  return tokens;
}

/** The start and end of each comment that is closed. */
export function* commentsIn(text: string): Generator<[start: number, end: number]> {
  const openers = /['"]|\/\*/g;
  for (let found = openers.exec(text); found; found = openers.exec(text)) {
    const { index } = found;
    if (found[0] === "/*") {
      const end = endOfNestedComment(text, index);
      if (end === undefined) return;
      yield [index, end];
      openers.lastIndex = end;
    } else {
      const close = closingQuote(text, index);
      openers.lastIndex = (close < 0 ? text.indexOf("\n", index) : close) + 1 || text.length;
    }
  }
}

/** TSO/E lets a string continue on the next line. If it then exceeds the limit, its quote is taken as missing. */
function closingQuote(text: string, start: number): number {
  const quote = text[start];
  let runsOn = false;
  for (let index = start + 1; index < text.length; index++) {
    runsOn ||= text[index] === "\n";
    if (runsOn && index - start > syntaxLimits.tokenCharacters) break;
    if (text[index] !== quote) continue;
    if (text[index + 1] !== quote) return index;
    index++;
  }
  return -1;
}

/** Two digits for each byte, or undefined if the string is not well formed. */
function hexDigits(value: string, radix: "X" | "B"): string | undefined {
  const spaced = value.replaceAll("\t", " ");
  if (!(radix === "X" ? isHexadecimal(spaced) : isBinary(spaced))) return undefined;
  const digits = spaced.replaceAll(" ", "");
  if (radix === "X") return digits.length % 2 === 0 ? digits : `0${digits}`;
  const bits = digits.padStart(Math.ceil(digits.length / 8) * 8, "0");
  return bits.replace(/.{4}/g, (nibble) => parseInt(nibble, 2).toString(16));
}

function describeCharacter(code: number): string {
  const char = String.fromCodePoint(code);
  const name = `U+${code.toString(16).toUpperCase().padStart(4, "0")}`;
  if (char === "\ufffd") return `${name} marks a character lost in a file transfer, most often ¬`;
  return /\p{C}|\p{Z}/u.test(char) ? name : `${char} (${name})`;
}
