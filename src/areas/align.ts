type Pair = readonly [number, number];

interface Card {
  pair: Pair;
  previous: Card | undefined;
}

/** The longest run of pairs whose first positions rise, by patience sorting. */
function longestRising(pairs: Pair[]): Pair[] {
  const piles: Card[] = [];
  for (const pair of pairs) {
    let [low, high] = [0, piles.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((piles[middle]?.pair[0] ?? 0) < pair[0]) low = middle + 1;
      else high = middle;
    }
    piles[low] = { pair, previous: piles[low - 1] };
  }
  const run: Pair[] = [];
  for (let card = piles.at(-1); card; card = card.previous) run.push(card.pair);
  return run.reverse();
}

/**
 * The positions of items that two lists share, in order. Between a common head and tail, the nth copy of an item is
 * paired only with its nth copy. That may miss a pair among repeats, but takes n log n time where an exact diff of
 * a reversed chain takes n².
 */
export function align(a: readonly string[], b: readonly string[]): Pair[] {
  const shortest = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < shortest && a[head] === b[head]) head++;
  while (head + tail < shortest && a.at(-1 - tail) === b.at(-1 - tail)) tail++;

  const places = new Map<string | undefined, number[]>();
  for (let i = a.length - tail - 1; i >= head; i--) {
    const copies = places.get(a[i]);
    if (copies) copies.push(i);
    else places.set(a[i], [i]);
  }
  const pairs: Pair[] = [];
  for (let j = head; j < b.length - tail; j++) {
    const i = places.get(b[j])?.pop();
    if (i !== undefined) pairs.push([i, j]);
  }
  return [
    ...Array.from({ length: head }, (_, i): Pair => [i, i]),
    ...longestRising(pairs),
    ...Array.from({ length: tail }, (_, i): Pair => [a.length - tail + i, b.length - tail + i]),
  ];
}
