// The functions that work on words.

import { text, type Value } from "../value.ts";
import { checkLength, nonNegative, padCharacter, positive, type Argument, type Builtins } from "./builtin.ts";
import { fit, strip } from "./cutting.ts";
import { joined } from "./joined.ts";
import { BLANK, countWords, endOfWord, findPhrase, skipBlanks, skipWords, startOfWord } from "./word-scan.ts";

/** The words, with `width` pads between them, and one more in each of the first `wider` gaps. */
function spread(string: string, pad: string, width: number, wider = 0): string {
  const gap = pad.repeat(width);
  let end = 0;
  return joined(countWords(string), (index) => {
    const start = skipBlanks(string, end);
    end = endOfWord(string, start);
    if (index === 0) return string.slice(start, end);
    return (index <= wider ? gap + pad : gap) + string.slice(start, end);
  });
}

function countNonBlanks(string: string): number {
  let count = 0;
  for (let at = 0; at < string.length; at++) if (string.charCodeAt(at) !== BLANK) count++;
  return count;
}

/** A regular expression is faster, but holds all its matches in memory at once. */
const longestForPattern = 65_536;

function space(string: string, width: number, pad: string): string {
  if (width <= 1 && string.length <= longestForPattern) {
    const words = strip(string, BLANK);
    if (width === 1 && pad === " ") return words.includes("  ") ? words.replace(/ {2,}/g, " ") : words;
    return words.replace(/ +/g, width === 0 ? "" : pad);
  }
  if (width <= 1) return spread(string, pad, width);
  const gaps = countWords(string) - 1;
  if (gaps < 1) return strip(string, BLANK);
  checkLength(countNonBlanks(string) + gaps * width);
  return spread(string, pad, width);
}

/** Cuts the evenly spaced words to the length, then widens the gaps from the left. */
function justify(string: string, length: number, pad: string): string {
  const kept = strip(space(string, 1, " ").slice(0, length), BLANK);
  const gaps = countWords(kept) - 1;
  if (gaps < 1) return fit(kept, length, pad);
  const extra = checkLength(length) - kept.length;
  return spread(kept, pad, 1 + Math.floor(extra / gaps), extra % gaps);
}

function word(name: string, value: Value, number: Value): string {
  const string = text(value);
  const start = startOfWord(string, positive(name, 2, number));
  return string.slice(start, endOfWord(string, start));
}

export const wordFunctions: Builtins = {
  DELWORD: {
    min: 2,
    max: 3,
    run(_, value: Value, number: Value, count: Argument) {
      const string = text(value);
      const start = startOfWord(string, positive("DELWORD", 2, number));
      const rest = count === undefined ? "" : string.slice(skipWords(string, start, nonNegative("DELWORD", 3, count)));
      return string.slice(0, start) + rest;
    },
  },
  FIND: { min: 2, max: 2, run: (_, value: Value, phrase: Value) => findPhrase(text(phrase), text(value), 1) },
  JUSTIFY: {
    min: 2,
    max: 3,
    run: (_, value: Value, length: Value, pad: Argument) =>
      justify(text(value), nonNegative("JUSTIFY", 2, length), padCharacter("JUSTIFY", 3, pad)),
  },
  SPACE: {
    min: 1,
    max: 3,
    run: (_, value: Value, width: Argument, pad: Argument) =>
      space(text(value), nonNegative("SPACE", 2, width ?? 1), padCharacter("SPACE", 3, pad)),
  },
  SUBWORD: {
    min: 2,
    max: 3,
    run(_, value: Value, number: Value, count: Argument) {
      const string = text(value);
      const start = startOfWord(string, positive("SUBWORD", 2, number));
      const end = count === undefined ? string.length : skipWords(string, start, nonNegative("SUBWORD", 3, count));
      return strip(string.slice(start, end), BLANK);
    },
  },
  WORD: { min: 2, max: 2, run: (_, value: Value, number: Value) => word("WORD", value, number) },
  WORDINDEX: {
    min: 2,
    max: 2,
    run(_, value: Value, number: Value) {
      const string = text(value);
      const start = startOfWord(string, positive("WORDINDEX", 2, number));
      return start < string.length ? start + 1 : 0;
    },
  },
  WORDLENGTH: { min: 2, max: 2, run: (_, value: Value, number: Value) => word("WORDLENGTH", value, number).length },
  WORDPOS: {
    min: 2,
    max: 3,
    run: (_, phrase: Value, value: Value, start: Argument) =>
      findPhrase(text(phrase), text(value), positive("WORDPOS", 3, start ?? 1)),
  },
  WORDS: { min: 1, max: 1, run: (_, value: Value) => countWords(text(value)) },
};
