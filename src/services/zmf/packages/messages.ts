import { Refusal } from "../status.ts";

/** The vendor has not published the messages for these cases. docs/reference/messages.md lists them. */
const ids = {
  exitRefused: "HLX0201E",
  exitFailed: "HLX0202E",
  exitData: "HLX0203E",
  nesting: "HLX0205E",
  callerEnded: "HLX0206E",
  application: "HLX0207E",
  required: "HLX0208E",
  temporary: "HLX0209E",
  reason: "HLX0210E",
  site: "HLX0211E",
  installDate: "HLX0212E",
  calendar: "HLX0213E",
  scheduler: "HLX0214E",
  libraryType: "HLX0245E",
  noComponent: "HLX0246E",
  componentExists: "HLX0247E",
  componentLocked: "HLX0248E",
  componentRule: "HLX0249E",
  noPackage: "HLX0215E",
  status: "HLX0216E",
  audit: "HLX0217E",
  notBuildable: "HLX0260E",
  buildOption: "HLX0261E",
  auditOutdated: "HLX0262E",
  notActive: "HLX0230E",
  packageLevel: "HLX02287E",
  noSelection: "HLX02288E",
  notReady: "HLX02289E",
  unfrozen: "HLX02290E",
  approver: "HLX02291E",
  approvalOrder: "HLX02292E",
  approvalRule: "HLX02293E",
  notDeletable: "HLX02294E",
  release: "HLX02295E",
  areaCopy: "HLX02296E",
} as const;

export const afterExitWarning = "HLX0204W";

/** What an exit did to end a function, if that is what the reply says. */
export function exitOutcomeOf({ message }: { message: string }): "refused" | "failed" | undefined {
  if (message.startsWith(ids.exitRefused)) return "refused";
  return message.startsWith(ids.exitFailed) ? "failed" : undefined;
}

export function refusal(cause: keyof typeof ids, message: string): Refusal {
  return new Refusal(ids[cause], message);
}
