/** Who writes, and when: yyyymmdd and hhmmss. */
export interface Stamp {
  user: string;
  date: string;
  time: string;
}

/** A member's ISPF statistics, under the names of the XML tags. Sizes count records. */
export interface Statistics {
  dateCreated: string;
  dateLastModified: string;
  timeLastModified: string;
  lastUpdater: string;
  version: number;
  modLevel: number;
  initialSize: number;
  modificationSize: number;
}

/** The directory entry of a load module, by XML tag. */
export type LoadEntry = Record<string, string | undefined>;

export interface Content {
  records: string[];
  statistics?: Statistics;
  load?: LoadEntry;
}

/** The statistics after `records` have been saved over `old`. */
export function nextStatistics(old: Content | undefined, records: readonly string[], stamp: Stamp): Statistics {
  const saved = { dateLastModified: stamp.date, timeLastModified: stamp.time, lastUpdater: stamp.user };
  if (!old?.statistics) {
    const first = { dateCreated: stamp.date, version: 1, modLevel: 0 };
    return { ...first, initialSize: records.length, modificationSize: 0, ...saved };
  }
  const known = new Set(old.records);
  return {
    ...old.statistics,
    ...saved,
    modLevel: Math.min(99, old.statistics.modLevel + 1),
    modificationSize: records.filter((record) => !known.has(record)).length,
  };
}
