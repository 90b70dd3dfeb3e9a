// REXX strings are JavaScript strings. The charset says which byte a character would be on the mainframe.

import { charactersOf, type CodePage } from "../../common/code-pages.ts";

/** With "ascii", the bytes are those of Latin-1. */
export type CharsetName = CodePage | "ascii";

/** A character is one UTF-16 unit, so one outside the BMP counts as two that the code page lacks. */
export interface Charset {
  readonly name: CharsetName;
  /** The character that each byte stands for, as a string of 256. */
  readonly characters: string;
  /** REXX and TSO read bytes. This gives what the bytes of a text in code page 037 show as here: "Ñ" for "#" in 284. */
  local(american: string): string;
  /** Matches one character of a symbol, other than "!": the source of a regular expression. */
  readonly symbolCharacter: string;
  /** Matches a whole symbol, such as `a.b` or `1E+3`. */
  readonly symbol: RegExp;
  /** The byte of a UTF-16 unit; for one that the code page lacks, its SUB: X'3F', or X'1A' in ASCII. */
  byteOf(unit: number): number;
  /** A unit's place in the collating order. Those that the code page lacks follow X'FF', and stay distinct. */
  rankOf(unit: number): number;
  /** Negative, 0 or positive. The shorter string is filled with `pad`; without one, a prefix sorts first. */
  compare(left: string, right: string, pad?: string): number;
}

const byteCount = 256;
const sub = 0x1a;

function latin1(): string {
  return String.fromCharCode(...Array.from({ length: byteCount }, (_, byte) => byte));
}

function createCharset(name: CharsetName): Charset {
  const characters = name === "ascii" ? latin1() : charactersOf(name);
  const bytes = new Int16Array(byteCount).fill(-1);
  for (let byte = 0; byte < byteCount; byte++) bytes[characters.charCodeAt(byte)] = byte;

  function rankOf(unit: number): number {
    // Only the euro sign and the overline lie beyond Latin-1.
    const byte = bytes[unit] ?? characters.indexOf(String.fromCharCode(unit));
    return byte < 0 ? byteCount + unit : byte;
  }

  function byteOf(unit: number): number {
    const rank = rankOf(unit);
    return rank < byteCount ? rank : rankOf(sub);
  }

  function compare(left: string, right: string, pad?: string): number {
    if (left === right) return 0;
    const end = pad === undefined ? Math.min(left.length, right.length) : Math.max(left.length, right.length);
    const padUnit = pad === undefined ? 0 : pad.charCodeAt(0);
    for (let at = 0; at < end; at++) {
      const one = at < left.length ? left.charCodeAt(at) : padUnit;
      const other = at < right.length ? right.charCodeAt(at) : padUnit;
      if (one !== other) return rankOf(one) - rankOf(other);
    }
    return pad === undefined ? left.length - right.length : 0;
  }

  const american = name === "ascii" ? characters : charactersOf("037");
  const local = (text: string): string => Array.from(text, (char) => characters[american.indexOf(char)]).join("");
  // Execs travel between sites, so the American characters, and the German "§" and British "£", count everywhere.
  const signs = `.?@#$¢§£${local("@#$¢!")}`.replace(/[[\]]/g, "\\$&").replace("!", "");
  const symbol = new RegExp(String.raw`^(?:[\w!${signs}]+|(?:\d+(?:\.\d*)?|\.\d+)[Ee][+-]\d+)$`);

  return { name, characters, local, symbolCharacter: `[\\w${signs}]`, symbol, byteOf, rankOf, compare };
}

const charsets: Partial<Record<CharsetName, Charset>> = {};

export function charsetOf(name: CharsetName): Charset {
  return (charsets[name] ??= createCharset(name));
}

const beyondAscii = /[\u0080-\uffff]/;

/** Changes only a to z, as TSO/E does: ä and ß stay. */
export function upperCase(text: string): string {
  return beyondAscii.test(text) ? text.replace(/[a-z]+/g, (run) => run.toUpperCase()) : text.toUpperCase();
}
