import { listService } from "./service.ts";
import { codes, date, integer, numericText, text } from "./tags.ts";

const jobCards = { jobCard01: text(72), jobCard02: text(72), jobCard03: text(72), jobCard04: text(72) };

export const globalSites = listService("SITE GBL LIST", {
  key: ["siteName"],
  request: {
    siteName: text(8, { wildcards: true }),
  },
  result: {
    cmnSubSystemId: text(1),
    defaultUnitName: text(8),
    defaultVolume: text(6),
    delayLib: text(255),
    displayOrderNo: integer(),
    gregorianPegDate: date(),
    jesNodeName: text(8),
    ...jobCards,
    julianPegDate: text(7),
    logicalUnitName: text(8),
    serparmDsn: text(44),
    siteName: text(8, { required: true }),
    siteServerIpAddress: text(32),
    siteServerPortID: numericText(5, 0, 65_535),
    siteStageLibModel: text(32),
    siteTimeDifference: text(5),
    xferVehicle: codes("12"),
  },
});

export const applicationSites = listService("SITE APL LIST", {
  key: ["applName", "siteName"],
  request: {
    applName: text(4, { required: true, wildcards: true }),
    siteName: text(8, { wildcards: true }),
  },
  result: {
    applName: text(4, { required: true }),
    displayOrderNo: integer(),
    ...jobCards,
    jobCards: text(72, { repeats: true }),
    siteName: text(8, { required: true }),
  },
});
