// Finding words in a string. As on TSO/E, only a blank separates them: a tab or a line end is part of a word.

export const BLANK = 0x20;

/** The offset of the first character from `at` on that is not a blank, or the string's length. */
export function skipBlanks(string: string, at: number): number {
  while (at < string.length && string.charCodeAt(at) === BLANK) at++;
  return at;
}

/** The offset just past the word that starts at `at`. */
export function endOfWord(string: string, at: number): number {
  const blank = string.indexOf(" ", at);
  return blank < 0 ? string.length : blank;
}

/** From the start of a word to the start of the one `count` further on, or the string's length. */
export function skipWords(string: string, at: number, count: number): number {
  for (; count > 0 && at < string.length; count--) at = skipBlanks(string, endOfWord(string, at));
  return at;
}

/** How many words start before the offset `end`. */
export function countWords(string: string, end = string.length): number {
  let count = 0;
  for (let at = skipBlanks(string, 0); at < end; at = skipBlanks(string, endOfWord(string, at))) count++;
  return count;
}

/** Shorter strings are not cached, so they do not evict the long list that a loop is reading. */
const rememberedFromLength = 200;
const last = { string: "", number: 0, offset: 0 };

/** The offset of a word, or the string's length. Resumes the last search, so that a walk over a list is linear. */
export function startOfWord(string: string, number: number): number {
  if (string.length < rememberedFromLength) return skipWords(string, skipBlanks(string, 0), number - 1);
  last.offset =
    number >= last.number && string === last.string
      ? skipWords(string, last.offset, number - last.number)
      : skipWords(string, skipBlanks(string, 0), number - 1);
  last.string = string;
  last.number = number;
  return last.offset;
}

/** Whether the words from `at` on begin with those of the phrase from `from` on. Both offsets start a word. */
function wordsMatch(string: string, at: number, phrase: string, from: number): boolean {
  while (from < phrase.length) {
    const end = endOfWord(phrase, from);
    if (endOfWord(string, at) - at !== end - from || !string.startsWith(phrase.slice(from, end), at)) return false;
    at = skipBlanks(string, at + end - from);
    from = skipBlanks(phrase, end);
  }
  return true;
}

/** The number of the word at which the phrase starts, or 0. Runs of blanks count as one in both. */
export function findPhrase(phrase: string, string: string, fromWord: number): number {
  const from = skipBlanks(phrase, 0);
  if (from === phrase.length) return 0;
  const first = phrase.slice(from, endOfWord(phrase, from));
  let at = string.indexOf(first, fromWord === 1 ? 0 : startOfWord(string, fromWord));
  for (; at >= 0; at = string.indexOf(first, endOfWord(string, at))) {
    const startsWord = at === 0 || string.charCodeAt(at - 1) === BLANK;
    if (startsWord && wordsMatch(string, at, phrase, from)) return countWords(string, at) + 1;
  }
  return 0;
}
