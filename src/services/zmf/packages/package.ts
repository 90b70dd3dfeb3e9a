import type { Values } from "../tables/service.ts";
import { codes, date, group, integer, text, time } from "../tables/tags.ts";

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

export const statusCodes = { deleted: "5", development: "6", frozen: "8", open: "A" } as const;

export const componentTags = {
  componentName: text(256, { required: true }),
  componentType: text(3, { required: true }),
  /** Any text that tells one version from another, such as a hash token. */
  version: text(32),
  userid: text(8),
  recordType: text(1),
  sourceComponentName: text(256),
  sourceComponentType: text(3),
};

/** All that is kept of a package. The site file's packages are read by the same tags. */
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
  tempChangeDuration: text(3),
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
  components: group(componentTags),
};

export type Component = Values<typeof componentTags>;

export type Package = Values<typeof storedTags> & { applName: string; packageId: string; packageStatus: string };

/** A package that has no number yet. */
export type NewPackage = Omit<Package, "package" | "packageId">;

export const maxPackageNumber = 999_999;

/** The application padded to four characters, then six digits. */
export function packageName(applName: string, number: number): Pick<Package, "package" | "packageId"> {
  const packageId = String(number).padStart(6, "0");
  return { package: applName.padEnd(4) + packageId, packageId };
}

export function componentKey({ componentType, componentName }: Component): string {
  return `${componentName}.${componentType}`;
}
