// LISTDSI: a data set's entry in the catalogue, as variables.
import { excerpt } from "../../../common/text.ts";
import { createDataSets, type DataSetInfo } from "../../../exit/datasets.ts";
import { libraryOf } from "./allocate.ts";
import { AllocationError, readNames, readOperands, type Operands } from "./keywords.ts";
import { serviceErrorOf, type Session } from "./session.ts";
import { isValidName, type TsoFunction } from "./tso-functions.ts";

const keywords =
  "FILE VOLUME() PREALLOC DIRECTORY|NODIRECTORY RECALL|NORECALL SMSINFO|NOSMSINFO MULTIVOL|NOMULTIVOL RACF|NORACF";
const reasons = { syntax: 1, allocation: 2, wrongType: 3, notCatalogued: 5, migrated: 9 };
const units = { Trk: "TRACK", Cyl: "CYLINDER", Blk: "BLOCK" };
const tracksPerCylinder = 15;

type Outcome = { found: DataSetInfo; operands: Operands } | { reason: number; cause: string };

export const listdsi: TsoFunction = async ([text = ""], { variables }, session) => {
  const outcome = await find(text, session);
  const failed = "reason" in outcome;
  const values = failed
    ? {
        REASON: String(outcome.reason).padStart(4, "0"),
        MSGLVL1: "IKJ58400I LISTDSI FAILED.  SEE REASON CODE IN VARIABLE SYSREASON.",
        MSGLVL2: `IKJ584${String(outcome.reason).padStart(2, "0")}I ${outcome.cause}`,
      }
    : { REASON: "0000", MSGLVL1: "", MSGLVL2: "", ...valuesOf(outcome.found, outcome.operands) };
  for (const [name, value] of Object.entries<string | number | undefined>(values)) {
    variables.set(`SYS${name}`, value ?? "");
  }
  return failed ? 16 : 0;
};

async function find(text: string, { broker, files }: Session): Promise<Outcome> {
  try {
    const [[first = ""], rest] = readNames(text);
    const operands = readOperands(rest, keywords);
    const file = files.get(first);
    if (operands.has("FILE") && !file) {
      return { reason: reasons.allocation, cause: `FILE ${excerpt(first)} IS NOT ALLOCATED.` };
    }
    const name = operands.has("FILE") ? file?.stores[0].name : first;
    if (name === undefined) return { reason: reasons.wrongType, cause: `FILE ${first} HAS NO CATALOGUED DATA SET.` };
    if (!isValidName(libraryOf(name))) {
      return { reason: reasons.syntax, cause: `INVALID DATA SET NAME, '${excerpt(name)}'.` };
    }
    const found = await createDataSets(broker.ask).info(libraryOf(name));
    if (!found) return { reason: reasons.notCatalogued, cause: `DATA SET ${libraryOf(name)} NOT CATALOGUED.` };
    if (found.dataOrg === "MIG") return { reason: reasons.migrated, cause: `DATA SET ${found.name} IS MIGRATED.` };
    return { found, operands };
  } catch (error) {
    const isSyntax = error instanceof AllocationError;
    const { message } = isSyntax ? error : serviceErrorOf(error);
    broker.warn(`LISTDSI: ${message}`);
    return { reason: isSyntax ? reasons.syntax : reasons.notCatalogued, cause: message };
  }
}

/** As z/OS names it: PO for either kind of library. */
export function dsorgOf({ dataOrg }: DataSetInfo): string {
  return dataOrg.startsWith("PDS") ? "PO" : dataOrg;
}

/** Turns yyyymmdd into the year and the day of the year. */
export function julianDate(date: string | undefined, separator: string): string | undefined {
  const [, year, month, day] = /^(\d{4})(\d\d)(\d\d)$/.exec(date ?? "")?.map(Number) ?? [];
  if (!year || !month || !day) return undefined;
  const days = (Date.UTC(year, month - 1, day) - Date.UTC(year, 0, 0)) / 86_400_000;
  return `${year}${separator}${String(days).padStart(3, "0")}`;
}

/** By each variable's name, without SYS. */
function valuesOf(info: DataSetInfo, operands: Operands): Record<string, string | number | undefined> {
  const { space, dataOrg } = info;
  const isPdse = dataOrg === "PDSE";
  const inUnits = (tracks = 0): number | undefined =>
    space &&
    { Trk: tracks, Cyl: Math.ceil(tracks / tracksPerCylinder), Blk: tracks * space.blocksPerTrack }[space.type];
  const directory = operands.has("DIRECTORY") && dsorgOf(info) === "PO";
  const smsType = isPdse ? (directory ? "DATA_LIBRARY" : "LIBRARY") : dataOrg === "PDS" ? "PDS" : "SEQ";
  return {
    DSNAME: info.name,
    DSORG: dsorgOf(info),
    RECFM: info.recordFormat,
    LRECL: info.recordLength,
    BLKSIZE: info.blockSize,
    VOLUME: info.volume,
    VOLUMES: info.volume,
    UNITS: space && units[space.type],
    PRIMARY: space?.primary,
    SECONDS: space?.secondary,
    ALLOC: inUnits(space?.tracks),
    USED: isPdse ? "N/A" : inUnits(space?.usedTracks),
    USEDPAGES: space?.usedPages,
    USEDPERCENT: isPdse ? space?.percentUsed : undefined,
    EXTENTS: space?.extents,
    USEDEXTENTS: isPdse ? "N/A" : space?.extents,
    BLKSTRK: isPdse ? "N/A" : space?.blocksPerTrack,
    CREATE: julianDate(info.createDate, "/"),
    REFDATE: julianDate(info.referenceDate, "/"),
    EXDATE: julianDate(info.expirationDate, "/") ?? 0,
    ADIRBLK: directory ? (isPdse ? "NO_LIM" : space?.dirBlocks) : undefined,
    UDIRBLK: directory ? (isPdse ? "N/A" : space?.usedDirBlocks) : undefined,
    MEMBERS: directory ? info.memberCount : undefined,
    DSSMS: operands.has("SMSINFO") ? smsType : undefined,
    SEQDSNTYPE: dataOrg === "PS" ? "BASIC" : undefined,
    // The catalogue keeps none of these.
    ...{ UNIT: "3390", TRKSCYL: tracksPerCylinder, NUMVOLS: 1, KEYLEN: 0, PASSWORD: "NONE", RACFA: "NONE" },
    ...{ UPDATED: "NO", EADSCB: "NO", EATTR: "", DATACLASS: "", STORCLASS: "", MGMTCLASS: "" },
    ...{ CREATETIME: "", CREATEJOB: "", CREATESTEP: "" },
  };
}
