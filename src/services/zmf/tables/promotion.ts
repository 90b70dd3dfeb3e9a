import { jobCardTags } from "./packages.ts";
import { service } from "./service.ts";
import { flag, group, integer, text } from "./tags.ts";

const name = text(10, { required: true });

const promotionTags = {
  package: name,
  promotionSiteName: text(8),
  promotionLevel: integer(2),
  promotionName: text(8),
  /** Without it, the full package. */
  componentNameAndType: group({
    componentName: text(256, { required: true }),
    componentType: text(3, { required: true }),
  }),
  jobCards01: text(72, { aliases: ["jobCard01"] }),
  jobCards02: text(72, { aliases: ["jobCard02"] }),
  jobCards03: text(72, { aliases: ["jobCard03"] }),
  jobCards04: text(72, { aliases: ["jobCard04"] }),
};

export const promotePackage = service("PACKAGE SERVICE PROMOTE", {
  changes: true,
  area: "PRDM",
  request: { ...promotionTags, overlayTargetComponents: flag() },
  result: {},
  message: "CMN3281I - The change package has been promoted.",
});

export const demotePackage = service("PACKAGE SERVICE DEMOTE", {
  changes: true,
  area: "PRDM",
  request: promotionTags,
  result: {},
  message: "CMN3281I - The change package has been demoted.",
});

export const installPackage = service("PACKAGE SERVICE INSTALL", {
  changes: true,
  request: { package: name },
  result: {},
  message: "HLX0320I - The change package has been installed.",
});

export const backoutReasonTags = {
  backoutReason01: text(72),
  backoutReason02: text(72),
  backoutReason03: text(72),
  backoutReason04: text(72),
  backoutReason05: text(72),
  backoutReason06: text(72),
  backoutReason07: text(72),
  backoutReason08: text(72),
  backoutReason09: text(72),
};

export const backOutPackage = service("PACKAGE SERVICE BACKOUT", {
  changes: true,
  area: "RVRT",
  request: { package: name, siteName: text(8), ...backoutReasonTags, ...jobCardTags },
  result: {},
  message: "HLX0321I - The change package has been backed out.",
});
