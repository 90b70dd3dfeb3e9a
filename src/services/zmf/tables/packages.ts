import { storedTags } from "../packages/package.ts";
import { service } from "./service.ts";
import { flag, text } from "./tags.ts";

const {
  package: name,
  packageStatus,
  creator,
  dateCreated,
  timeCreated,
  auditReturnCode,
  revertReasons,
  ...givenTags
} = storedTags;

// What else a package needs is checked after the exit before the service, which may supply it.
export const createPackage = service("PACKAGE SERVICE CREATE", {
  changes: true,
  area: "PCRE",
  request: { applName: text(4, { required: true }), ...givenTags },
  result: { package: name, applName: text(4), packageId: text(6), packageTitle: givenTags.packageTitle },
  message: "CMN2100I - The change package has been created.",
});

export const jobCardTags = { jobCard01: text(72), jobCard02: text(72), jobCard03: text(72), jobCard04: text(72) };

export const freezePackage = service("PACKAGE SERVICE FREEZE", {
  changes: true,
  area: "FREZ",
  request: { package: name, validatePackageOnly: flag(), ...jobCardTags },
  result: {},
  message: "HLX0220I - The change package has been frozen.",
});

export const reasonTags = {
  revertReason01: text(72),
  revertReason02: text(72),
  revertReason03: text(72),
  revertReason04: text(72),
  revertReason05: text(72),
  revertReason06: text(72),
  revertReason07: text(72),
  revertReason08: text(72),
  revertReason09: text(72),
};

export const revertPackage = service("PACKAGE SERVICE REVERT", {
  changes: true,
  area: "RVRT",
  request: { package: name, siteName: text(8), ...reasonTags, ...jobCardTags },
  result: {},
  message: "HLX0221I - The change package has been reverted.",
});
