import { listService, service } from "./service.ts";
import { date, flag, integer, text, time } from "./tags.ts";

export const releasePromotions = listService("RLSMAPPL PROMOTE LIST", {
  message: "CMR8700I - Area Promotion service completed",
  key: ["release", "releaseArea", "applName", "promotionSiteName", "promotionName", "promotionLevel"],
  request: {
    applName: text(4, { wildcards: true }),
    promotionLevel: integer(2),
    promotionName: text(8, { wildcards: true }),
    promotionSiteName: text(8, { wildcards: true }),
    release: text(8, { required: true, wildcards: true }),
    releaseArea: text(8, { wildcards: true }),
  },
  result: {
    release: text(8, { required: true }),
    releaseArea: text(8),
    applName: text(4),
    promotionSiteName: text(8),
    promotionName: text(8),
    promotionLevel: integer(2),
    areaBlockedRequired: flag(),
    areaCheckoffApprovedRequired: flag(),
    areaDemoteRequiredOnGet: flag(),
    areaCheckinApprovedRequired: flag(),
  },
});

export const releaseApplications = listService("RLSMAPPL SERVICE LIST", {
  message: "CMR8700I - Release Application service completed",
  key: ["release", "applName"],
  request: {
    applName: text(4, { wildcards: true }),
    release: text(8, { required: true, wildcards: true }),
  },
  result: {
    release: text(8, { required: true }),
    applName: text(4, { required: true }),
    applDesc: text(44),
    applDateJoined: date(),
    applTimeJoined: time(6),
    isApplInstalled: flag(),
    isApplBackedOut: flag(),
    allApplsRelated: flag(),
    allReleaseApplsRelated: flag(),
    allBaselinesShared: flag(),
    isApplLibsDefined: flag(),
    isApplSyslibsDefined: flag(),
    isApplPromotionDefined: flag(),
    relatedApplCount: integer(5, { padded: true }),
    relatedApplName: text(4, { repeats: true }),
  },
});

export const releaseTest = service("RLSMRLSE DETAIL TEST", {
  changes: true,
  request: {
    cleanupComponentFromDiffPkg: flag(),
    cleanupEmptyPackage: flag(),
    cleanupNotCheckedInComponent: flag(),
    jobCard01: text(72),
    jobCard02: text(72),
    jobCard03: text(72),
    jobCard04: text(72),
    release: text(8, { required: true }),
  },
  result: {
    release: text(8),
    releaseArea: text(8),
    package: text(10),
    packageStatus: text(3),
    reasonCode: text(1),
    reasonForFailure: text(20),
    componentName: text(256),
    componentType: text(3),
    componentUserid: text(8),
    originatingPackage: text(10),
    originatingUserid: text(8),
    recordType: text(1),
    sourceComponentName: text(256),
    sourceComponentType: text(3),
  },
});
