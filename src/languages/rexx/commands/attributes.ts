// Reads a new data set's attributes from ALLOC's operands.
import { excerpt } from "../../../common/text.ts";
import type { Allocation, DataSetInfo } from "../../../exit/datasets.ts";
import type { Format } from "./files.ts";
import { badOperand, type Operands } from "./keywords.ts";
import { countOf } from "./variables.ts";

/** `model` is the data set that LIKE names. */
export function allocationOf(operands: Operands, model: DataSetInfo | undefined): Allocation {
  const text = (keyword: string): string | undefined => operands.get(keyword)?.values.join("");
  const number = (keyword: string, index = 0): number | undefined => {
    const { values = [], position = 0 } = operands.get(keyword) ?? {};
    const [value, count] = [values[index], countOf(values[index])];
    if (value === undefined || count !== undefined) return count;
    throw badOperand(position, `${keyword} takes a whole number, not "${excerpt(value)}".`);
  };
  const dirBlocks = number("DIR") || undefined;
  const spaceType = operands.has("CYLINDERS") ? "Cyl" : operands.has("TRACKS") ? "Trk" : undefined;
  return {
    dataOrg: organisationOf(text("DSNTYPE"), text("DSORG") ?? (dirBlocks ? "PO" : model?.dataOrg)),
    recordFormat: text("RECFM") ?? model?.recordFormat,
    recordLength: number("LRECL") ?? model?.recordLength,
    blockSize: number("BLKSIZE") || undefined,
    spaceType: spaceType ?? (operands.has("BLOCK") ? "Blk" : undefined),
    primarySpace: number("SPACE") || undefined,
    secondarySpace: number("SPACE", 1),
    dirBlocks,
  };
}

function organisationOf(type: string | undefined, organisation: string | undefined): Allocation["dataOrg"] {
  if (type?.startsWith("LIBRARY") || organisation === "PDSE") return "PDSE";
  return type === "PDS" || organisation === "PO" || organisation === "PDS" ? "PDS" : undefined;
}

/** A temporary data set with no LRECL takes records of any length as they are. */
export function temporaryFormat({ recordFormat = "FB", recordLength }: Allocation): Format {
  if (!recordLength) return { width: Infinity, fixed: false };
  const descriptorBytes = recordFormat.startsWith("V") ? 4 : 0;
  return { width: Math.max(1, recordLength - descriptorBytes), fixed: recordFormat.startsWith("F") };
}
