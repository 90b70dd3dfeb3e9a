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
  packageLevel: "HLX0287E",
  noSelection: "HLX0288E",
  notReady: "HLX0289E",
  unfrozen: "HLX0290E",
  approver: "HLX0291E",
  approvalOrder: "HLX0292E",
  approvalRule: "HLX0293E",
  notDeletable: "HLX0294E",
  release: "HLX0295E",
  areaCopy: "HLX0296E",
  promotionLevel: "HLX0310E",
  notPromotable: "HLX0311E",
  overlay: "HLX0312E",
  notPromoted: "HLX0313E",
  renameTaken: "HLX0314E",
  baselineChanged: "HLX0315E",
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
