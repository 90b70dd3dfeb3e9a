import type { Ask } from "./ask.ts";

/** How to allocate a data set, under the names of the DSS services' tags. */
export interface Allocation {
  /** `PS` is sequential. That is the default, unless `dirBlocks` is given. */
  dataOrg?: "PS" | "PDS" | "PDSE";
  /** Such as `FB`, the default, or `VB`. */
  recordFormat?: string;
  /** By default 80, or 255 for variable records, where it includes 4 for the record's descriptor. */
  recordLength?: number;
  /** By default, what best fills half a track. */
  blockSize?: number;
  spaceType?: "Blk" | "Cyl" | "Trk";
  primarySpace?: number;
  secondarySpace?: number;
  dirBlocks?: number;
}

/** What the catalogue knows of a data set. */
export interface DataSetInfo {
  name: string;
  /** Such as `PS`, `PDS` or `PDSE`; `MIG` if it is migrated. */
  dataOrg: string;
  recordFormat: string;
  recordLength: number;
  blockSize: number;
  /** The most characters that a record holds. */
  width: number;
}

/**
 * The data sets of the catalogue, as far as `allow.datasets` grants them.
 *
 * A name is `DATA.SET` or `LIBRARY(MEMBER)`, in any letter case, and is never given a prefix. Each method is atomic.
 * A refusal rejects with a `ServiceError` whose `rc` is 8, and changes nothing.
 */
export interface DataSets {
  /**
   * The records of a member or a sequential data set; fixed ones come without their padding. `skip` passes over the
   * first records, and `count` is the most to give.
   */
  read(name: string, range?: { skip?: number; count?: number }): Promise<string[]>;
  /** Replaces all the records. A member is made if need be, but the data set must exist. No record is ever cut. */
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
  /** The names of a library's members, in EBCDIC order. In `pattern`, `*` is any run and `?` one character. */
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
