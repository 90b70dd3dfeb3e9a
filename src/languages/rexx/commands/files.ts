// A ddname's allocation, and the file while EXECIO has it open.
import { trimBlanks } from "../../../common/text.ts";
import type { DataSets } from "../../../exit/datasets.ts";

export interface Format {
  /** The most characters in a record. */
  readonly width: number;
  /** Whether records are read with their padding. */
  readonly fixed: boolean;
}

/** Where a file's records are: one data set of a concatenation, a temporary one, or the output. */
export interface Store extends Format {
  /** `DATA.SET` or `LIBRARY(MEMBER)`, if it is in the catalogue. */
  readonly name?: string;
  read(): Promise<string[]>;
  write(records: string[]): Promise<void>;
  append(records: string[]): Promise<void>;
}

export type Opened =
  | { mode: "DISKW"; unwritten: string[] }
  | { mode: "DISKR" | "DISKRU"; records: string[]; next: number; lastRead?: number; changed?: boolean };

export interface File {
  readonly stores: readonly [Store, ...Store[]];
  /** MOD: writing adds to what is there. */
  readonly extends: boolean;
  /** DELETE: freeing the file deletes the data set. */
  readonly deletes: boolean;
  opened?: Opened;
}

export function catalogued(datasets: DataSets, name: string, format: Format): Store {
  const unpadded = (records: string[]): string[] => (format.fixed ? records.map(trimBlanks) : records);
  return {
    ...format,
    name,
    read: () => datasets.read(name),
    write: (records) => datasets.write(name, unpadded(records)),
    append: (records) => datasets.append(name, unpadded(records)),
  };
}

/** Lasts until it is freed, and needs no grant. */
export function temporary(format: Format): Store {
  let kept: string[] = [];
  return {
    ...format,
    read: async () => kept,
    write: async (records) => void (kept = records),
    append: async (records) => void (kept = kept.concat(records)),
  };
}

/** SYSOUT, the terminal or DUMMY: it reads as empty, and each record that is written goes to `take`. */
export function sink(take: (record: string) => void): Store {
  const write = async (records: string[]): Promise<void> => records.forEach((record) => take(trimBlanks(record)));
  return { width: Infinity, fixed: false, read: async () => [], write, append: write };
}

/** Stores what the open file still holds. It is closed even if that is refused. */
export async function close(file: File): Promise<void> {
  const { opened, stores } = file;
  file.opened = undefined;
  if (opened?.mode === "DISKW") {
    if (opened.unwritten.length > 0) await stores[0].append(opened.unwritten);
  } else if (opened?.changed) await stores[0].write(opened.records);
}
