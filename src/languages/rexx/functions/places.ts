// Caches the positions of characters in a table of TRANSLATE or VERIFY, since loops reuse a few tables.

const indexedUnits = 256;
const mostRemembered = 32;
const longestRemembered = 1024;
const remembered = new Map<string, number[]>();

/** For each unit of Latin-1, its first offset in the table, or -1. */
export function placesIn(table: string): readonly number[] {
  let places = remembered.get(table);
  if (places) return places;
  places = new Array<number>(indexedUnits).fill(-1);
  for (let at = table.length - 1; at >= 0; at--) {
    const unit = table.charCodeAt(at);
    if (unit < indexedUnits) places[unit] = at;
  }
  if (remembered.size === mostRemembered) remembered.clear();
  if (table.length <= longestRemembered) remembered.set(table, places);
  return places;
}

export function placeOf(unit: number, table: string, places: readonly number[]): number {
  return places[unit] ?? table.indexOf(String.fromCharCode(unit));
}
