// Space as an IBM 3390 would use it. A track has 1,729 cells of 34 bytes, and each block also uses cells for its gaps.
import { countChars } from "../../../common/text.ts";
import { descriptorBytes, isPartitioned, type Attributes } from "./attributes.ts";

const cellsPerTrack = 1729;
const tracksPerCylinder = 15;
const directoryBlocksPerTrack = 45;
const endOfFileCells = 20;
const pageBytes = 4096;
const pagesPerTrack = 12;
const leastDirectoryPages = 5;
/** A directory block has room for 6 entries with statistics or 21 without, so it is shared out in 42 parts. */
const directoryParts = { block: 42, withStatistics: 7, without: 2 };

/** What a member takes up, or all the members of a data set together. */
export interface Usage {
  cells: number;
  pages: number;
  directory: number;
}

export interface Space {
  tracks: number;
  /** The secondary space that has been taken, in the allocation's own unit. */
  extent: number;
  percentUsed: number;
  usedTracks?: number;
  usedPages?: number;
  dirBlocks?: number;
  usedDirBlocks?: number;
}

export function blocksPerTrack(bytes: number): number {
  return Math.floor(cellsPerTrack / cellsOf(bytes));
}

function cellsOf(bytes: number): number {
  return 19 + Math.ceil((bytes + 6 * Math.ceil((bytes + 6) / 232) + 6) / 34);
}

function blocksOf(records: readonly string[], { recordFormat, recordLength, blockSize }: Attributes): number[] {
  const descriptor = recordFormat.startsWith("V") ? descriptorBytes : 0;
  const blocked = /^[FV]B/.test(recordFormat);
  const blocks: number[] = [];
  for (const record of records) {
    const bytes = recordFormat.startsWith("F") ? recordLength : countChars(record) + descriptor;
    const grown = (blocks.at(-1) ?? Infinity) + bytes;
    if (blocked && grown <= blockSize) blocks[blocks.length - 1] = grown;
    else blocks.push(descriptor + bytes);
  }
  return blocks;
}

export function usageOf(records: readonly string[], attributes: Attributes, hasStatistics: boolean): Usage {
  const blocks = blocksOf(records, attributes);
  // The unused end of a track is too small for another block, so it is divided among the blocks on the track.
  const cells = blocks.reduce((sum, bytes) => sum + Math.floor(cellsPerTrack / blocksPerTrack(bytes)), 0);
  return {
    cells: cells + (isPartitioned(attributes) ? endOfFileCells : 0),
    pages: Math.ceil(blocks.reduce((sum, bytes) => sum + bytes, 0) / pageBytes),
    directory: hasStatistics ? directoryParts.withStatistics : directoryParts.without,
  };
}

/** A data set never fills up here: it takes as many extents and directory blocks as it needs. */
export function spaceOf(attributes: Attributes, usage: Usage): Space {
  const { dataOrg, spaceType, blockSize, primarySpace, secondarySpace } = attributes;
  const toTracks = (amount: number): number =>
    ({ Trk: amount, Cyl: amount * tracksPerCylinder, Blk: Math.ceil(amount / blocksPerTrack(blockSize)) })[spaceType];
  // The entry that ends the directory takes room too.
  const usedDirBlocks = Math.ceil((usage.directory + directoryParts.without) / directoryParts.block);
  const dirBlocks = dataOrg === "PDS" ? Math.max(attributes.dirBlocks ?? 0, usedDirBlocks) : 0;
  const usedPages = usage.pages + Math.max(leastDirectoryPages, Math.ceil((usedDirBlocks * 256) / pageBytes));
  const used =
    dataOrg === "PDSE"
      ? usedPages / pagesPerTrack
      : Math.ceil(usage.cells / cellsPerTrack + dirBlocks / directoryBlocksPerTrack);
  const step = secondarySpace || primarySpace;
  const extents = Math.max(0, Math.ceil((used - toTracks(primarySpace)) / toTracks(step)));
  const tracks = toTracks(primarySpace) + extents * toTracks(step);
  return {
    tracks,
    extent: extents * step,
    percentUsed: Math.floor((100 * used) / tracks),
    ...(dataOrg === "PDSE" ? { usedPages } : { usedTracks: used }),
    ...(dataOrg === "PDS" && { dirBlocks, usedDirBlocks }),
  };
}
