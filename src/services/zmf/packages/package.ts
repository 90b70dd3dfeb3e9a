import type { Values } from "../tables/service.ts";
import { codes, date, group, integer, numericText, text, time } from "../tables/tags.ts";
import { packageUserTags } from "../tables/user-fields.ts";
import type { Component } from "./component.ts";

/** The short name of each status, by its code. */
export const statusNames: Readonly<Record<string, string>> = {
  1: "APR",
  2: "BAK",
  3: "BAS",
  4: "CLO",
  5: "DEL",
  6: "DEV",
  7: "DIS",
  8: "FRZ",
  9: "INS",
  A: "OPN",
  B: "REJ",
  C: "TCC",
};

export const statusCodes = {
  approved: "1",
  backedOut: "2",
  baselined: "3",
  closed: "4",
  deleted: "5",
  development: "6",
  distributed: "7",
  frozen: "8",
  installed: "9",
  open: "A",
  rejected: "B",
  temporaryCycled: "C",
} as const;

/** Someone who must approve a package. Lower orders approve first. */
export const approverTags = {
  approverEntity: text(8, { required: true }),
  approverDesc: text(44),
  approvalOrder: integer(2),
};

export const promotionLevelTags = {
  promotionSiteName: text(8, { required: true }),
  promotionName: text(8, { required: true }),
  promotionLevel: integer(2, { required: true }),
};

/**
 * What describes a package. The site file's packages are read by the same tags.
 * A package is stored as JSON, so a new optional tag needs no migration.
 */
export const storedTags = {
  package: text(10, { required: true }),
  packageStatus: codes(Object.keys(statusNames)),
  packageLevel: codes("1234"),
  packageType: codes("1234"),
  packageTitle: text(255),
  creator: text(8),
  dateCreated: date(),
  timeCreated: time(6),
  createMethod: text(1),
  reasonCode: text(3),
  tempChangeDuration: numericText(3),
  requestorName: text(25),
  requestorPhone: text(15),
  requestorDept: text(4),
  workChangeRequest: text(12),
  notifyUser: text(8),
  release: text(8),
  releaseArea: text(8),
  complexSuperPackage: text(10),
  schedulerType: text(1),
  problemActionCode: text(1),
  packageDesc: text(72, { repeats: true }),
  packageImplInst: text(72, { repeats: true }),
  schedulingInfo: group({ predecessorJob: text(8), successorJob: text(8) }),
  affectedAppls: group({ applName: text(4) }),
  siteInfo: group({
    siteName: text(8),
    installDate: date(),
    fromInstallTime: time(6),
    toInstallTime: time(6),
    contactName: text(25),
    contactPhone: text(15),
    alternateContactName: text(25),
    alternateContactPhone: text(15),
  }),
  /** Absent until the package has been audited. */
  auditReturnCode: integer(2),
  revertReasons: text(72, { repeats: true }),
  ...packageUserTags,
};

/** What a file tailoring exit left. */
const skeletonVariables = group({ name: text(8), value: text(255) });

/** What functions record of a package's life. A site file may state these too, but a request to create cannot. */
export const historyTags = {
  auditFindings: group({
    finding: text(16),
    returnCode: integer(2),
    componentName: text(256),
    componentType: text(3),
    text: text(255),
  }),
  formNumber: text(3),

  /** The package's own approvers, beside those of its application. */
  addedApprovers: group(approverTags),
  approvals: group({
    approverEntity: text(8),
    approverAction: text(1),
    approver: text(8),
    dateActioned: date(),
    timeActioned: time(6),
  }),
  unfrozenParts: text(260, { repeats: true }),
  rejectReasons: text(72, { repeats: true }),
  backoutReasons: text(72, { repeats: true }),

  /** Each promotion (P) and demotion (D), oldest first. `scope` is F for the full package and S for a selection. */
  promotionHistory: group({
    ...promotionLevelTags,
    action: codes("PD"),
    scope: codes("FS"),
    promoter: text(8),
    variables: skeletonVariables,
    date: date(),
    time: time(6),
  }),
  lastPromotionLevel: integer(2),
  lastPromotionName: text(8),
  lastPromotionSite: text(8),
  lastPromoter: text(8),
  installJobs: group({ siteName: text(8), variables: skeletonVariables }),

  dateFrozen: date(),
  dateApproved: date(),
  datePromoted: date(),
  dateInstalled: date(),
  timeInstalled: time(6),
  dateBaselined: date(),
  dateBackedOut: date(),
  dateReverted: date(),
};

export type Package = Values<typeof storedTags & typeof historyTags> & {
  applName: string;
  packageId: string;
  packageStatus: string;
};

/** A package with its components, as the site file states one. */
export type WholePackage = Package & { components?: Component[] };

/** A package that has no number yet. */
export type NewPackage = Omit<Package, "package" | "packageId">;

export const maxPackageNumber = 999_999;

/** The application padded to four characters, then six digits. */
export function packageName(applName: string, number: number): Pick<Package, "package" | "packageId"> {
  const packageId = String(number).padStart(6, "0");
  return { package: applName.padEnd(4) + packageId, packageId };
}
