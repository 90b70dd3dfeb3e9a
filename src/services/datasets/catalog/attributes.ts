import { grouped } from "../../../common/text.ts";
import type { dataOrgs, spaceTypes } from "../formats.ts";
import { CatalogError } from "./errors.ts";

/** What makes a library a baseline. */
export interface Baseline {
  applName?: string;
  libType?: string;
  /** The library of older levels. Without one, only the current level is kept. */
  deltaLib?: string;
}

/** A data set's allocation, under the names of the XML tags. */
export interface Attributes {
  dataOrg: (typeof dataOrgs)[number];
  recordFormat: string;
  recordLength: number;
  blockSize: number;
  spaceType: (typeof spaceTypes)[number];
  primarySpace: number;
  secondarySpace: number;
  dirBlocks?: number;
  eAttr?: string;
  unitName: string;
  volume: string;
  createDate?: string;
  createTime?: string;
  createJob?: string;
  createStep?: string;
  expirationDate?: string;
  baseline?: Baseline;
}

export const maxBlockSize = 32_760;
const halfTrack = 27_998;
/** The length field in front of a variable record, and of a block of them. */
export const descriptorBytes = 4;

export function isPartitioned({ dataOrg }: Attributes): boolean {
  return dataOrg === "PDS" || dataOrg === "PDSE";
}

/** The most characters in a record. */
export function widthOf({ recordFormat, recordLength, blockSize }: Attributes): number {
  if (recordFormat.startsWith("U")) return blockSize;
  return recordFormat.startsWith("V") ? recordLength - descriptorBytes : recordLength;
}

/** Fills in what is not given, which by default makes an FB 80 library, and checks that the whole is possible. */
export function completeAttributes(name: string, given: Partial<Attributes>): Attributes {
  const { dataOrg = "PDS", recordFormat = "FB", spaceType = "Trk", primarySpace = 15, secondarySpace = 15 } = given;
  const recordLength = given.recordLength ?? { V: 255, U: 0 }[recordFormat.charAt(0)] ?? 80;
  const attributes: Attributes = {
    ...given,
    ...{ dataOrg, recordFormat, recordLength, spaceType, primarySpace, secondarySpace },
    blockSize: given.blockSize || bestBlockSize(recordFormat, recordLength),
    dirBlocks: dataOrg === "PDS" ? (given.dirBlocks ?? 10) : undefined,
    unitName: given.unitName ?? "SYSDA",
    volume: given.volume ?? "HLLX01",
  };
  const problem = problemOf(attributes);
  if (problem) throw new CatalogError("badAttributes", `${name}: ${problem}.`);
  return attributes;
}

function bestBlockSize(format: string, length: number): number {
  if (format.startsWith("U")) return maxBlockSize;
  if (format.startsWith("V")) return Math.max(halfTrack, length + descriptorBytes);
  return format.includes("B") && length > 0 ? length * Math.max(1, Math.floor(halfTrack / length)) : length;
}

function problemOf(attributes: Attributes): string | undefined {
  const { recordFormat: format, recordLength: length, blockSize } = attributes;
  if (Math.max(length, blockSize) > maxBlockSize) {
    return `recordLength and blockSize may be at most ${grouped(maxBlockSize)}`;
  }
  if (widthOf(attributes) < 1) return `recordLength ${length} leaves no room for data in format ${format}`;
  if (format.startsWith("F") && (format.includes("B") ? blockSize % length !== 0 : blockSize !== length)) {
    const relation = format.includes("B") ? "a multiple of" : "equal to";
    return `in format ${format}, blockSize ${blockSize} should be ${relation} recordLength ${length}`;
  }
  const leastBlock = descriptorBytes + (format.includes("S") ? descriptorBytes + 1 : length);
  if (format.startsWith("V") && blockSize < leastBlock) {
    return `in format ${format}, blockSize ${blockSize} should be at least ${leastBlock}`;
  }
  if (attributes.primarySpace < 1) return "primarySpace should be at least 1";
  if (attributes.dirBlocks === 0) return "a PDS needs dirBlocks of at least 1";
  if (attributes.baseline && !isPartitioned(attributes)) return "only a PDS or PDSE can be a baseline";
  return undefined;
}
