import { dataOrgs, recordFormats, spaceTypes } from "../../datasets/formats.ts";
import { listService, service } from "./service.ts";
import { codes, date, flag, integer, text, time } from "./tags.ts";

export { recordFormats };

const required = { required: true } as const;

export const allocateDataSet = service("DSS SERVICE ALLOCATE", {
  changes: true,
  message: "CMN8700I - Allocate service completed",
  request: {
    blockSize: integer(6, required),
    dataOrg: codes(dataOrgs, required),
    dirBlocks: integer(6),
    eAttr: codes("NO"),
    mvsLib: text(255, required),
    primarySpace: text(8, required),
    recordFormat: codes(recordFormats, required),
    recordLength: integer(6, required),
    secondarySpace: text(8, required),
    spaceType: codes(spaceTypes, required),
    unitName: text(8),
    volume: text(6),
  },
  result: {},
});

export const deleteDataSet = service("DSS SERVICE DELETE", {
  changes: true,
  message: "CMN8700I - Delete service completed",
  request: { mvsLib: text(255, required), volume: text(6) },
  result: {},
});

export const deleteMember = service("DSS SERVICE MBRDEL", {
  changes: true,
  message: "CMN8700I - Member delete service completed",
  request: { component: text(8, required), mvsLib: text(255, required) },
  result: {},
});

export const dataSetInfo = service("DSS SERVICE INFO", {
  changes: false,
  message: "CMN8700I - Info service completed",
  request: { mvsLib: text(255, required), processMigratedDatasets: flag() },
  result: {
    blockSize: integer(6),
    createDate: date(),
    createJob: text(8),
    createStep: text(8),
    createTime: time(6),
    dataOrg: codes(dataOrgs),
    dirBlocks: integer(6),
    eAttr: codes("NO"),
    expirationDate: date(),
    extent: integer(6),
    memberCount: integer(6),
    mvsLib: text(255),
    percentUsed: integer(6),
    primarySpace: text(8),
    recordFormat: codes(recordFormats),
    recordLength: integer(6),
    referenceDate: date(),
    secondarySpace: text(8),
    spaceType: codes(spaceTypes),
    tracks: integer(10),
    unitName: text(8),
    usedDirBlocks: integer(6),
    usedPages: integer(10),
    usedTracks: integer(10),
    volume: text(6),
  },
});

export const memberDirectory = service("DSS SERVICE LIST", {
  changes: false,
  request: {
    component: text(32, { wildcards: true }),
    listComponentOnly: flag(),
    mvsLib: text(255, required),
    returnHashToken: flag(),
    typeOfDataset: codes(["LIB", "OTH", "PAN", "PDS", "SEQ"]),
  },
  result: {
    aliasOf: text(8),
    amode: text(10),
    attributes: integer(6),
    authCode: text(2),
    component: text(8, required),
    currentSize: integer(6),
    dateCreated: date(),
    dateLastModified: date(),
    extCurrentSize: integer(),
    extInitialSize: integer(),
    extModificationSize: integer(),
    hashToken: text(16),
    initialSize: integer(6),
    lastUpdater: text(8),
    linkedDate: date(),
    linkedTime: time(6),
    loadSize: integer(6),
    modLevel: text(2),
    modificationSize: integer(6),
    relativeTrack: integer(6),
    rmode: text(10),
    setssi: text(8),
    timeLastModified: time(6),
    // The manual calls it required, but also says that a list of names has nothing else.
    typeOfDirectory: codes("123"),
    version: text(2),
  },
});

export const ispfFiles = listService("DSS ISPFILE INFO", {
  key: ["mvsLib"],
  request: {},
  result: {
    blockSize: integer(6),
    eAttr: codes("NO"),
    lastNodeOrigin: codes("123"),
    mvsLib: text(255),
    primarySpace: text(8),
    // The manual omits this name; its description is that of the tag in DSS SERVICE INFO.
    secondarySpace: text(8),
    spaceType: codes(spaceTypes, required),
    unitName: text(8, required),
  },
});

export const baselineStatistics = service("DSS SERVICE BASESTAT", {
  changes: false,
  message: "CMN8700I - Baseline stat service completed",
  request: {
    applName: text(4, required),
    component: text(8, required),
    libType: text(3, required),
    version: integer(3, required),
  },
  result: {
    createDate: date(),
    dateLastModified: date(),
    timeLastModified: time(6),
    maxVersion: integer(3, { padded: true }),
    user: text(8),
  },
});

export const expandMember = service("DSS SERVICE EXPAND", {
  changes: true,
  message: "CMN8700I - Expand service completed",
  request: {
    baseLib: text(255, required),
    component: text(8, required),
    deltaLib: text(255, required),
    targetLib: text(255, required),
    version: integer(3, required),
  },
  result: {},
});

export const dataSetServices = [
  allocateDataSet,
  deleteDataSet,
  deleteMember,
  dataSetInfo,
  memberDirectory,
  ispfFiles,
  baselineStatistics,
  expandMember,
] as const;
