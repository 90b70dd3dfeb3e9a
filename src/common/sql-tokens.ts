import { endOfNestedComment } from "./text.ts";

export type Dialect = "sqlite" | "postgres";

/** What is matched first wins. A quote or comment that is left open runs to the end, and the database complains. */
const word = String.raw`[A-Za-z_\x80-\uffff][\w$\x80-\uffff]*`;
const quoted = String.raw`'[^']*'?|"[^"]*"?`;
/** An E'…' string goes on, escapes and all, in a quote that follows on a later line. */
const escapedPart = String.raw`'(?:[^'\\]|\\[^]|'')*'?`;
const lineGap = String.raw`[ \t\f\v]*(?:--[^\n\r]*)?[\n\r](?:[ \t\n\r\f\v]|--[^\n\r]*[\n\r])*`;
const patterns: Record<Dialect, RegExp> = {
  sqlite: new RegExp(
    String.raw`--[^\n]*|/\*[^]*?(?:\*/|$)|(?:"[^"]*")+|${quoted}|\x60[^\x60]*\x60?|\[[^\]]*\]?|\?\d*|[$:@#]?${word}|[$:@#]\d+|[^]`,
    "y",
  ),
  postgres: new RegExp(
    String.raw`--[^\n\r]*|/\*|[Ee]${escapedPart}(?:${lineGap}${escapedPart})*|[Uu]&(?=")|${quoted}|` +
      String.raw`(\$(?:[A-Za-z_\x80-\uffff][\w\x80-\uffff]*)?\$)[^]*?(?:\1|$)|\$\d+|\?\?|\?\d*|${word}|[^]`,
    "y",
  ),
};

/** Splits a statement as its database would, as far as words, quotes, comments and placeholders go. Loses nothing. */
export function tokenize(text: string, dialect: Dialect): string[] {
  const pattern = patterns[dialect];
  const tokens: string[] = [];
  for (let start = 0; start < text.length;) {
    pattern.lastIndex = start;
    const match = pattern.exec(text)?.[0] ?? text.slice(start);
    const end = match === "/*" ? (endOfNestedComment(text, start) ?? text.length) : start + match.length;
    tokens.push(text.slice(start, end));
    start = end;
  }
  return tokens;
}

/** Whether a token is neither white space nor a comment. */
export function isSignificant(token: string): boolean {
  return !/^(?:[ \t\n\r\f\v]|--|\/\*)/.test(token);
}
