import { recordFormats } from "../../datasets/formats.ts";
import { listService } from "./service.ts";
import { codes, flag, inNameOrder, integer, numericText, text } from "./tags.ts";

const likeTypes = "1234567";

const request = {
  isDb2LibType: flag({ wildcards: true }),
  libType: text(3, { wildcards: true }),
  likeType: codes(likeTypes, { aliases: ["likeLibType"], wildcards: true }),
  userFunction: codes("123456789ABCDEFG"),
};

const result = {
  apsDevLib: text(44, { requiredIf: ["isApsLibType", "Y"] }),
  apsEntity: text(8, { requiredIf: ["isApsLibType", "Y"] }),
  blockSize: numericText(6),
  chkOutActivityFile: flag(),
  chkOutComponentGenDesc: flag(),
  db2SqlTerminationChar: text(1),
  dbrmSubType: flag(),
  ddlSqlSubType: flag(),
  deferStageLibCreation: flag(),
  dirBlocks: numericText(6),
  displayOrderNo: integer(),
  eAttr: codes("NO"),
  imsEntity: codes("1234567", { requiredIf: ["isImsLibType", "Y"] }),
  includeUtilityInfo: flag(),
  isApsLibType: flag(),
  isDb2LibType: flag(),
  isHfsLibType: flag(),
  isImsLibType: flag(),
  isPdsLibType: flag(),
  isPdseLibType: flag(),
  isPdseObject: flag(),
  isSsvAllowed: flag(),
  isSsvEnforced: flag(),
  isSysManaged: flag(),
  libType: text(3, { required: true }),
  libTypeDesc: text(44),
  likeType: codes(likeTypes, { aliases: ["likeLibType"] }),
  // Spelt so in the manual.
  packagBindControlSubType: flag(),
  primarySpace: numericText(8),
  recordFormat: codes(recordFormats),
  recordLength: numericText(6),
  secondarySpace: numericText(8),
  // The manual writes these in mixed case; anyone who knows JCL will write capitals.
  spaceType: codes(["Blk", "Cyl", "Trk", "BLK", "CYL", "TRK"]),
  sqlStoredProcDefinition: flag(),
  storedProcSubtype: flag(),
  targetActivityFile: text(3),
  targetLoadLibtype: text(3, { requiredIf: ["likeType", "5"] }),
  triggerSubType: flag(),
  unitName: text(8),
  volume: text(6),
};

export const globalLibraryTypes = listService("LIBTYPE GBL LIST", {
  key: ["libType"],
  request,
  result: inNameOrder({
    ...result,
    bindControlSubType: flag({ aliases: ["planBindControlSubType"] }),
    // The manual gives one digit here, but three for an application's copy of the same number.
    librarySequenceNo: integer(3),
    ssvOption: codes(["YES", "NO", "OPT"]),
  }),
});

export const applicationLibraryTypes = listService("LIBTYPE APL LIST", {
  key: ["applName", "libType"],
  request: { applName: text(4, { required: true, wildcards: true }), ...request },
  result: inNameOrder({
    ...result,
    applName: text(4, { required: true }),
    librarySequenceNo: numericText(3),
    planBindControlSubType: flag({ aliases: ["bindControlSubType"] }),
    ssvOption: codes(["Always", "Prompt", "None", "ALWAYS", "PROMPT", "NONE"]),
  }),
});
