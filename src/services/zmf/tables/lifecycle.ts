// Update, unfreeze, approval, delete and release check-in. Only the tags of delete are published.
import { approverTags } from "../packages/package.ts";
import { createPackage } from "./packages.ts";
import { service } from "./service.ts";
import { codes, date, flag, text, time } from "./tags.ts";

const name = text(10, { required: true });

const { applName, createMethod, ...updatableTags } = createPackage.request;

export const updatePackage = service("PACKAGE SERVICE UPDATE", {
  changes: true,
  area: "PUPD",
  request: {
    package: name,
    ...updatableTags,
    /** The name of a tag to empty. An empty tag in a request is the same as none, which keeps the stored value. */
    clearTag: text(64, { repeats: true }),
  },
  result: {},
  message: "HLX0275I - The change package has been updated.",
});

/** Some components of a package. A name may have wildcards. */
export const selectionTags = {
  component: text(256, { repeats: true, wildcards: true }),
  componentType: text(3),
};

const partTags = { package: name, ...selectionTags, packageInfo: flag() };

export const unfreezePackage = service("PACKAGE SERVICE UNFREEZE", {
  changes: true,
  area: "FREZ",
  request: partTags,
  result: {},
  message: "HLX0276I - The selected parts of the change package have been unfrozen.",
});

export const refreezePackage = service("PACKAGE SERVICE REFREEZE", {
  changes: true,
  area: "FREZ",
  request: partTags,
  result: {},
  message: "HLX0277I - The selected parts of the change package have been refrozen.",
});

export const approvePackage = service("PACKAGE SERVICE APPROVE", {
  changes: true,
  area: "APRV",
  request: {
    package: name,
    approverEntity: text(8),
    approverAction: codes("ARVC"),
    rejectReasons: text(72, { repeats: true }),
  },
  result: {},
  message: "HLX0278I - The change package has been approved.",
});

export const listApprovers = service("APPROVER PKG LIST", {
  changes: false,
  request: { package: name },
  result: {
    package: name,
    ...approverTags,
    approverAction: codes("ARVC"),
    approver: text(8),
    dateActioned: date(),
    timeActioned: time(6),
    rejectReasons: text(72, { repeats: true }),
  },
});

export const addApprover = service("APPROVER PKG CREATE", {
  changes: true,
  request: { package: name, ...approverTags },
  result: {},
  message: "HLX0282I - The approver has been added.",
});

export const deletePackage = service("PACKAGE SERVICE DELETE", {
  changes: true,
  request: { package: name, processingOption: codes("12") },
  result: {},
  message: "HLX0283I - The change package has been deleted.",
});

export const checkInToArea = service("PACKAGE AREA CHECKIN", {
  changes: true,
  area: "RCKI",
  request: { package: name, releaseArea: text(8), ...selectionTags, replaceComponents: flag(), changeDesc: text(35) },
  result: {},
  message: "HLX0285I - The components have been checked in to the release area.",
});

export const listAreaCopies = service("PACKAGE AREA LIST", {
  changes: false,
  request: { package: name },
  result: {
    release: text(8, { required: true }),
    releaseArea: text(8, { required: true }),
    component: text(256, { required: true }),
    componentType: text(3, { required: true }),
    originatingPackage: text(10),
    originatingUserid: text(8),
    version: text(32),
    changeDesc: text(35),
  },
});

export const lifecycleServices = [
  updatePackage,
  unfreezePackage,
  refreezePackage,
  approvePackage,
  listApprovers,
  addApprover,
  deletePackage,
  checkInToArea,
  listAreaCopies,
] as const;
