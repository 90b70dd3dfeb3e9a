// This file also runs inside the enclave, so it imports nothing.

/** Edits that turn one name into the other, where swapping two neighbours counts as one. */
export function distance(a: string, b: string): number {
  let older: number[] = [];
  let last = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? (older[j - 2] ?? Infinity) + 1 : Infinity;
      const replaced = (last[j - 1] ?? 0) + (a[i - 1] === b[j - 1] ? 0 : 1);
      row.push(Math.min(swapped, replaced, (last[j] ?? 0) + 1, (row[j - 1] ?? 0) + 1));
    }
    [older, last] = [last, row];
  }
  return last[b.length] ?? 0;
}

/** The candidate that `name` is most likely a typo of, if any is close. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > 100) return undefined;
  const typed = name.toLowerCase();
  let best: string | undefined;
  let bestScore = Math.max(2, Math.floor(typed.length / 3)) + 0.75;
  for (const candidate of candidates) {
    const known = candidate.toLowerCase();
    const partOf = Math.min(typed.length, known.length) >= 4 && (known.includes(typed) || typed.includes(known));
    const isFar = Math.abs(typed.length - known.length) >= bestScore;
    const score = Math.min(isFar ? Infinity : distance(typed, known), partOf ? 2.5 : Infinity);
    if (score < bestScore && score < typed.length) [best, bestScore] = [candidate, score];
  }
  return best;
}

/** A sentence to append to an error, with its leading blank; empty when nothing is close. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const match = nearest(name, candidates);
  return match === undefined ? "" : ` Did you mean ${match}?`;
}
