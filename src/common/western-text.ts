// Windows-1252 gives nearly every byte a character, so another encoding shows only as unlikely text.
// The patterns match bytes that were read as Latin-1.

const punctuation = String.raw`[\x82\x84\x85\x8b\x91-\x97\x9b\xa6\xab\xac\xbb]`;
const capital = String.raw`[\x8a\x8c\x8e\x9f\xc0-\xd6\xd8-\xdf]`;
const small = String.raw`[\x9a\x9c\x9e\xdf-\xf6\xf8-\xff]`;
const letters = `(?:${capital}{1,3}|${capital}?${small}{1,2}|${small}{3})`;
const symbols = String.raw`[\x80\x86\x87\x89\x99\xa1-\xbf\xd7\xf7]{1,2}`;
const word = String.raw`[\xa1\xbf]?${letters}(?:[\x92\x96\x97\xad\xb4\xb7]${letters})?[\x99\xa9\xad\xae\xb0\xb4\xb7]?`;
const westernRun = new RegExp(`^${punctuation}{0,3}(?:${word}|${symbols})?${punctuation}{0,3}$`);
/** The tables that execs give to TRANSLATE. */
const umlauts = /^[äöüÄÖÜß]+$/;

const runs = /[\x80-\x9f\xa1-\xff]{2,}/g;
/** Bytes that have no character, and rare signs before what would be the second byte of a Japanese character. */
const strayByte = /[\x81\x8d\x8f\x90\x9d]|[\x83\x88\x98][\x40-\xfc]|[\x89\x8b][\x40-\xfc][\x82-\x9f]/;
const runCharsJudged = 16;

function isWestern(run: string): boolean {
  return westernRun.test(run) || umlauts.test(run) || new Set(run).size === 1;
}

/** The first place that no Western language would write, or -1. Other scripts show as odd runs of signs and accents. */
export function findForeignText(raw: string): number {
  const stray = raw.search(strayByte);
  for (const { 0: run, index } of raw.matchAll(runs)) {
    if (stray >= 0 && index > stray) break;
    if (!isWestern(run.slice(0, runCharsJudged))) return index;
  }
  return stray;
}
