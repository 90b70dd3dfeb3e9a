import { storedTags } from "../packages/package.ts";
import { service } from "./service.ts";
import { date, flag, inNameOrder, text, type LeafTag } from "./tags.ts";

const {
  package: name,
  packageStatus,
  creator,
  dateCreated,
  timeCreated,
  auditReturnCode,
  revertReasons,
  components,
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

/** Each search flag, with the code that it asks for. */
export const searchFlags = {
  packageStatus: {
    searchForApprovedStatus: "1",
    searchForBackedOutStatus: "2",
    searchForBaselineStatus: "3",
    searchForClosedStatus: "4",
    searchForDeletedStatus: "5",
    searchForDevelopmentStatus: "6",
    searchForDeliveredStatus: "7",
    searchForFrozenStatus: "8",
    searchForInstalledStatus: "9",
    searchForOpenedStatus: "A",
    searchForRejectedStatus: "B",
    searchForTempChangeCycledStatus: "C",
  },
  packageLevel: {
    searchForSimplePackage: "1",
    searchForComplexPackage: "2",
    searchForSuperPackage: "3",
    searchForPartPackage: "4",
  },
  packageType: {
    searchForPlannedPermPackage: "1",
    searchForPlannedTempPackage: "2",
    searchForUnplannedPermPackage: "3",
    searchForUnplannedTempPackage: "4",
  },
} as const;

function flagsFor<Name extends string>(wanted: Record<Name, string>): Record<Name, LeafTag> {
  return Object.fromEntries(Object.keys(wanted).map((tag) => [tag, flag()])) as Record<Name, LeafTag>;
}

export const searchPackages = service("PACKAGE GENERAL SEARCH", {
  changes: false,
  request: {
    package: text(255, { wildcards: true }),
    packageTitle: text(255),
    workChangeRequest: text(12, { wildcards: true }),
    creator: text(8, { wildcards: true }),
    requestorDept: text(4, { wildcards: true }),
    release: text(8, { wildcards: true }),
    siteName: text(8, { wildcards: true }),
    searchFromDateCreated: date(),
    searchToDateCreated: date(),
    ...flagsFor(searchFlags.packageStatus),
    ...flagsFor(searchFlags.packageLevel),
    ...flagsFor(searchFlags.packageType),
  },
  result: {
    package: name,
    applName: text(4, { required: true }),
    packageId: text(6, { required: true }),
    ...inNameOrder({ ...givenTags, packageStatus, creator, dateCreated, timeCreated, auditReturnCode, revertReasons }),
  },
  message: "CMN8600I - The Package search list is complete.",
});
