// docs/reference/components.md says which of these names are published.
import { componentTags } from "../packages/component.ts";
import { jobCardTags } from "./packages.ts";
import { service } from "./service.ts";
import { codes, date, flag, inNameOrder, integer, text, time } from "./tags.ts";
import { componentUserTags } from "./user-fields.ts";

const { componentStatus, language, buildProc, compileOptions, linkOptions, useDb2PreCompileOption } = componentTags;
const { changeDesc, lockComponent, setssi, dateLastModified, timeLastModified } = componentTags;

const packageName = text(10, { required: true });
const ofType = { package: packageName, componentType: text(3, { required: true }) };
const name = text(256, { required: true });
const names = text(256, { required: true, repeats: true });
const namePattern = text(256, { wildcards: true });
const typePattern = text(3, { wildcards: true });

export const checkoutComponent = service("CMPONENT SERVICE CHECKOUT", {
  changes: true,
  area: "CKOT",
  request: {
    ...ofType,
    component: names,
    listCount: integer(),
    chkOutSourceLocation: codes("BP"),
    basePromoLibLevel: text(3),
    promotionSiteName: text(8),
    chkOutTargetLocation: codes("SP"),
    personalLibrary: text(44),
    chkOutMode: codes("OB"),
    overlayTargetComponents: flag(),
    lockComponent,
    ...jobCardTags,
  },
  result: {},
  message: "HLX0240I - The component has been checked out.",
});

/** What a check-in stores with a component as it is given. */
export const checkinOptionTags = {
  language,
  buildProc,
  compileOptions,
  linkOptions,
  useDb2PreCompileOption,
  lockComponent,
  changeDesc,
  ...componentUserTags,
};

export const checkinComponent = service("CMPONENT SERVICE CHECKIN", {
  changes: true,
  area: "BULD",
  request: {
    ...ofType,
    targetComponent: text(256, { required: true, repeats: true, aliases: ["component"] }),
    listCount: integer(),
    chkInSourceLocation: codes("157E"),
    sourceStorageMeans: codes("689H"),
    sourceLib: text(255),
    sourcePackage: text(10),
    ...checkinOptionTags,
  },
  result: {},
  message: "HLX0241I - The component has been checked in.",
});

export const deleteComponent = service("CMPONENT SERVICE DELETE", {
  changes: true,
  area: "BULD",
  request: { ...ofType, targetComponent: text(256, { required: true, repeats: true, aliases: ["component"] }) },
  result: {},
  message: "CMN8270I - The component has been deleted.",
});

export const scratchComponent = service("CMPONENT SERVICE SCRATCH", {
  changes: true,
  area: "SCRN",
  request: { ...ofType, oldComponent: name },
  result: {},
  message: "HLX0242I - The component will be scratched at install.",
});

export const renameComponent = service("CMPONENT SERVICE RENAME", {
  changes: true,
  area: "SCRN",
  // The exit before the service may supply the new name.
  request: { ...ofType, oldComponent: name, newComponent: text(256) },
  result: {},
  message: "HLX0243I - The component will be renamed at install.",
});

const listed = {
  package: packageName,
  applName: text(4),
  packageId: text(6),
  componentStatus,
  dateLastModified,
  timeLastModified,
  setssi,
  updater: text(8),
};

export const listComponents = service("CMPONENT PKG_COMP LIST", {
  changes: false,
  request: {
    package: packageName,
    componentType: typePattern,
    component: namePattern,
    targetComponent: namePattern,
    filterActiveStatus: flag(),
    filterIncompleteStatus: flag(),
    filterInactiveStatus: flag(),
    longFormat: flag(),
  },
  result: inNameOrder({
    ...listed,
    ...checkinOptionTags,
    component: name,
    componentType: ofType.componentType,
    targetComponent: text(256),
    recordType: text(1),
    dataType: text(1),
    targetLoadLibType: text(3),
    sourceLib: text(255),
    sourceLibOrg: text(4),
    personalLibrary: text(255),
    size: integer(),
    version: text(32),
    modLevel: text(2),
    hashToken: text(16),
    checkedOutHashToken: text(16),
    utilType: text(1),
    newComponent: text(256),
    dateLastModifiedUtc: date(),
    timeLastModifiedUtc: time(6),
    baseDateLastModified: date(),
    baseTimeLastModified: time(6),
    batchChkOut: flag(),
    chkOutLevel: text(3),
    chkOutComponentDesc: flag(),
    chkOutFromBaseLib: flag(),
    chkOutFromRelease: flag(),
    chkOutToSernet: flag(),
    chkOutToStageLib: flag(),
  }),
});

const target = { targetComponent: name, targetComponentType: ofType.componentType };

export const listLoadComponents = service("CMPONENT PKG_LOD LIST", {
  changes: false,
  request: {
    package: packageName,
    component: namePattern,
    componentType: typePattern,
    targetComponent: namePattern,
    targetComponentType: typePattern,
  },
  result: inNameOrder({
    ...listed,
    ...target,
    component: text(256),
    componentType: text(3),
    rebuildFromBaseline: flag(),
  }),
});

export const listPackageContents = service("CMPONENT PKG_LIST LIST", {
  changes: false,
  request: {
    package: packageName,
    sourceComponent: namePattern,
    sourceComponentType: typePattern,
    targetComponent: namePattern,
  },
  result: inNameOrder({ ...listed, ...target, sourceComponent: name, sourceComponentType: ofType.componentType }),
});

export const browseComponent = service("CMPONENT SERVICE BROWSE", {
  changes: false,
  request: { ...ofType, component: name },
  result: { ...ofType, component: name, line: text(32_760, { repeats: true }) },
  message: "HLX0244I - The component has been read.",
});

export const componentServices = [
  checkoutComponent,
  checkinComponent,
  deleteComponent,
  scratchComponent,
  renameComponent,
  listComponents,
  listLoadComponents,
  listPackageContents,
  browseComponent,
] as const;
