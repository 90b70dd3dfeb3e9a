import { storedTags } from "../packages/package.ts";
import { service } from "./service.ts";
import { date, flag, inNameOrder, integer, text, time, type LeafTag } from "./tags.ts";
import { packageUserTags } from "./user-fields.ts";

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

/** What a package has a date for. Each has the result tag dateX, and the filters searchFromDateX and searchToDateX. */
export const datedEvents = [
  "Created",
  "Frozen",
  "Promoted",
  "Approved",
  "Installed",
  "Baselined",
  "BackedOut",
  "Reverted",
] as const;

/** The Y or N tags that every row of a real reply has. */
export const stateFlags = [
  "isApprovalPending",
  "isAuditPending",
  "isBackoutPending",
  "isBuildXNodePending",
  "isCmnSchedulerUsed",
  "isDistributionPending",
  "isFreezePending",
  "isInstallPending",
  "isManualSchedulerUsed",
  "isOtherSchedulerUsed",
  "isPostApprovalPending",
  "isPostApproversAdded",
  "isPostRejected",
  "isRevertPending",
  "isShortApproverListUsed",
  "isSsvDeleted",
  "isStageLibDeleted",
  "isXNodeBuildRequired",
] as const;

function each<Name extends string>(names: readonly Name[], tag: LeafTag): Record<Name, LeafTag> {
  return Object.fromEntries(names.map((name) => [name, tag])) as Record<Name, LeafTag>;
}

const flagsFor = <Name extends string>(wanted: Record<Name, string>): Record<Name, LeafTag> =>
  each(Object.keys(wanted) as Name[], flag());
const datesFor = <Prefix extends string>(prefix: Prefix): Record<`${Prefix}${(typeof datedEvents)[number]}`, LeafTag> =>
  each(
    datedEvents.map((event) => `${prefix}${event}` as const),
    date(),
  );
const pattern = (length: number): LeafTag & { wildcards: true } => text(length, { wildcards: true });
/** Patterns with `;` between them. */
const list = pattern(255);

const storedInResult = [
  "affectedAppls",
  "auditReturnCode",
  "complexSuperPackage",
  "createMethod",
  "creator",
  "notifyUser",
  "packageDesc",
  "packageImplInst",
  "packageLevel",
  "packageStatus",
  "packageTitle",
  "packageType",
  "problemActionCode",
  "reasonCode",
  "release",
  "releaseArea",
  "requestorDept",
  "requestorName",
  "requestorPhone",
  "revertReasons",
  "schedulerType",
  "schedulingInfo",
  "siteInfo",
  "tempChangeDuration",
  "timeCreated",
  "workChangeRequest",
] as const;

type StoredInResult = Pick<typeof storedTags, (typeof storedInResult)[number]>;

const packageKey = {
  package: storedTags.package,
  applName: text(4, { required: true }),
  packageId: text(6, { required: true }),
};

export const searchPackages = service("PACKAGE GENERAL SEARCH", {
  changes: false,
  refusesUnknownTags: true,
  request: {
    package: list,
    applName: pattern(4),
    packageTitle: text(255),
    workChangeRequest: list,
    creator: list,
    component: list,
    componentType: pattern(3),
    requestorName: pattern(25),
    requestorPhone: pattern(15),
    requestorDept: pattern(4),
    formNumber: pattern(3),
    release: pattern(8),
    siteName: pattern(8),
    lastPromotionLevel: integer(2),
    lastPromotionName: pattern(8),
    lastPromotionSite: pattern(8),
    lastPromoter: pattern(8),
    ...datesFor("searchFromDate"),
    ...datesFor("searchToDate"),
    ...flagsFor(searchFlags.packageStatus),
    ...flagsFor(searchFlags.packageLevel),
    ...flagsFor(searchFlags.packageType),
  },
  result: {
    ...packageKey,
    ...inNameOrder({
      ...(Object.fromEntries(storedInResult.map((name) => [name, storedTags[name]])) as StoredInResult),
      ...datesFor("date"),
      ...each(stateFlags, flag()),
      formNumber: text(3),
      lastPromoter: text(8),
      lastPromotionLevel: integer(2),
      lastPromotionName: text(8),
      lastPromotionSite: text(8),
      timeInstalled: time(4),
    }),
  },
  message: "CMN8600I - The Package search list is complete.",
});

export const listUserRecords = service("PACKAGE USR_RECS LIST", {
  changes: false,
  request: { package: storedTags.package },
  result: { ...packageKey, ...packageUserTags },
});
