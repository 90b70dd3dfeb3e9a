// A member of a delta library is a stack of reverse deltas, the newest first. Each is made of these records:
//   SRD1 newer-token own-token     format 1; the hash tokens of the level it applies to and of the level it gives
//   S created modified time user version modLevel initialSize modificationSize     if the level had statistics
//   C start count                  copy records of the newer level
//   I count                        insert the records that follow
import { diffArrays } from "diff";
import { CatalogError } from "./errors.ts";
import { hashToken } from "./records.ts";
import type { Content, Statistics } from "./statistics.ts";

const formatVersion = 1;
/** The time to diff grows with the square of this. Beyond it, the delta holds the whole older level. */
const maxEditLength = 2000;

interface Delta {
  /** All its records. */
  records: string[];
  newerToken: string;
  token: string;
  statistics?: Statistics;
  steps: ({ start: number; count: number } | string[])[];
}

/** The records of the delta that turns `newer` back into `older`. */
export function makeDelta(newer: string[], { records: older, statistics: s }: Content): string[] {
  const parts = [[`SRD${formatVersion} ${hashToken(newer)} ${hashToken(older)}`]];
  if (s) {
    const when = `${s.dateCreated} ${s.dateLastModified} ${s.timeLastModified} ${s.lastUpdater}`;
    parts.push([`S ${when} ${s.version} ${s.modLevel} ${s.initialSize} ${s.modificationSize}`]);
  }
  const whole = [{ added: true, removed: false, value: older }];
  let start = 0;
  for (const { added, removed, value } of diffArrays(newer, older, { maxEditLength }) ?? whole) {
    if (added) parts.push([`I ${value.length}`], value);
    else {
      if (!removed) parts.push([`C ${start} ${value.length}`]);
      start += value.length;
    }
  }
  return parts.flat();
}

export function readDeltas(records: readonly string[], label: string): Delta[] {
  const deltas: Delta[] = [];
  for (let at = 0; at < records.length; at++) {
    const record = records[at] ?? "";
    const [word = "", ...fields] = record.split(" ");
    const [first = "", second = ""] = fields;
    if (Number(/^SRD(\d+)$/.exec(word)?.[1]) > formatVersion) {
      throw new CatalogError("badDeltas", `${label} has format ${word}, which is from a newer hllx. Upgrade hllx.`);
    }
    if (word === `SRD${formatVersion}`) deltas.push({ records: [], newerToken: first, token: second, steps: [] });
    const delta = deltas.at(-1);
    if (!delta || !/^(?:SRD\d+ \w+ \w+|S(?: \d+){3} \S*(?: \d+){4}|C \d+ \d+|I \d+)$/.test(record)) {
      throw new CatalogError("badDeltas", `${label}:${at + 1}: this is not a record of a reverse delta.`);
    }
    delta.records.push(record);
    if (word === "S") delta.statistics = readStatistics(fields);
    if (word === "C") delta.steps.push({ start: Number(first), count: Number(second) });
    if (word === "I") {
      const inserted = records.slice(at + 1, at + 1 + Number(first));
      delta.steps.push(inserted);
      for (const line of inserted) delta.records.push(line);
      at += inserted.length;
    }
  }
  return deltas;
}

function readStatistics(fields: string[]): Statistics {
  const [dateCreated = "", dateLastModified = "", timeLastModified = "", lastUpdater = ""] = fields;
  const [version = 1, modLevel = 0, initialSize = 0, modificationSize = 0] = fields.slice(4).map(Number);
  const numbers = { version, modLevel, initialSize, modificationSize };
  return { dateCreated, dateLastModified, timeLastModified, lastUpdater, ...numbers };
}

/** The older level. Both ends are checked against their tokens, so the result is exact or refused. */
export function applyDelta(newer: readonly string[], delta: Delta, label: string): Content {
  if (hashToken(newer) !== delta.newerToken) {
    throw new CatalogError("badDeltas", `${label} holds the deltas of other content than the baseline member's.`);
  }
  const records = delta.steps.flatMap((step) =>
    Array.isArray(step) ? step : newer.slice(step.start, step.start + step.count),
  );
  if (hashToken(records) !== delta.token) throw new CatalogError("badDeltas", `${label} has been damaged.`);
  return { records, statistics: delta.statistics };
}
