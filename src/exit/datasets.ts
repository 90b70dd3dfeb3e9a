import type { Ask } from "./ask.ts";

export const dataSetPattern = /^(?=.{1,44}$)[A-Z@#$][A-Z0-9@#$-]{0,7}(?:\.[A-Z@#$][A-Z0-9@#$-]{0,7})*$/;
export const memberPattern = /^[A-Z@#$][A-Z0-9@#$]{0,7}$/;

/** How to allocate a data set, using the tag names of ZMF's DSS services. */
export interface Allocation {
  /** `PS` is sequential. That is the default, unless `dirBlocks` is given. */
  dataOrg?: "PS" | "PDS" | "PDSE";
  /** Such as `FB`, the default, or `VB`. */
  recordFormat?: string;
  /** By default 80, or 255 for variable records, where it includes 4 for the record's descriptor. */
  recordLength?: number;
  /** By default, the largest size that fits in half a disk track. */
  blockSize?: number;
  spaceType?: "Blk" | "Cyl" | "Trk";
  primarySpace?: number;
  secondarySpace?: number;
  dirBlocks?: number;
}

/** A data set's entry in the catalogue. */
export interface DataSetInfo {
  name: string;
  /** Such as `PS`, `PDS` or `PDSE`; `MIG` if it is migrated. */
  dataOrg: string;
  recordFormat: string;
  recordLength: number;
  blockSize: number;
  /** The most characters that a record holds. */
  width: number;
  // The rest may be absent from a stub's answer, and from a trace of an earlier release.
  volume?: string;
  /** Dates are yyyymmdd. */
  createDate?: string;
  referenceDate?: string;
  expirationDate?: string;
  /** For a library that the exit may read whole. */
  memberCount?: number;
  /** An estimate for a 3390 disk. `primary` and `secondary` are in the unit of `type`. */
  space?: {
    type: "Blk" | "Cyl" | "Trk";
    primary: number;
    secondary: number;
    tracks: number;
    extents: number;
    blocksPerTrack: number;
    percentUsed: number;
    /** A PDSE has `usedPages` instead. */
    usedTracks?: number;
    usedPages?: number;
    dirBlocks?: number;
    usedDirBlocks?: number;
  };
}

/**
 * Access to the data sets that `allow.datasets` grants.
 *
 * A name is `DATA.SET` or `LIBRARY(MEMBER)`, in any letter case, and no prefix is added to it. Each method is atomic.
 * A refusal rejects with a `ServiceError` whose `rc` is 8, and changes nothing.
 */
export interface DataSets {
  /**
   * The records of a member or a sequential data set; fixed-length records come without their padding. `skip` is the
   * number of records to skip, and `count` is the most to return.
   */
  read(name: string, range?: { skip?: number; count?: number }): Promise<string[]>;
  /** Replaces all the records. A missing member is created, but the data set must exist. A record that is too long is an error. */
  write(name: string, records: readonly string[]): Promise<void>;
  /** Adds records at the end, otherwise as `write`. Calls that append at the same time lose nothing. */
  append(name: string, records: readonly string[]): Promise<void>;
  /** Makes an empty data set; by default, a sequential FB 80 one. If it exists, it is left as it is and `rc` is 4. */
  allocate(name: string, allocation?: Allocation): Promise<{ rc: 0 | 4 }>;
  /** Deletes a member, a sequential data set or an empty library. `rc` is 4 if there was none. */
  delete(name: string): Promise<{ rc: 0 | 4 }>;
  /** Whether the data set, or the member, exists. */
  exists(name: string): Promise<boolean>;
  /** The data set's allocation, or `undefined` if it, or the member that is named, does not exist. */
  info(name: string): Promise<DataSetInfo | undefined>;
  /** The names of a library's members, in EBCDIC order. In `pattern`, `*` matches any characters and `?` matches one. */
  members(library: string, pattern?: string): Promise<string[]>;
}

export function createDataSets(ask: Ask): DataSets {
  return {
    read: (name, range = {}) => ask("datasets.read", name, range),
    write: (name, records) => ask("datasets.write", name, records),
    append: (name, records) => ask("datasets.append", name, records),
    allocate: (name, allocation = {}) => ask("datasets.allocate", name, allocation),
    delete: (name) => ask("datasets.delete", name),
    exists: (name) => ask("datasets.exists", name),
    info: (name) => ask("datasets.info", name),
    members: (library, pattern = "*") => ask("datasets.members", library, pattern),
  } as DataSets;
}
