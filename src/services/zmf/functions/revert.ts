import { localNow } from "../../../common/local-time.ts";
import { componentStatus, statusOf } from "../packages/component.ts";
import { refusal } from "../packages/messages.ts";
import { reasonTags, revertPackage } from "../tables/packages.ts";
import { defineFunction } from "./function.ts";

/** The statuses that a component gets from a freeze, and loses again. */
const sinceFreeze: readonly string[] = [componentStatus.frozen, componentStatus.unfrozen, componentStatus.refrozen];

export const revert = defineFunction({
  service: revertPackage,
  rest: ["PUT", "package/revert"],
  command: ["package", "revert"],
  about: "Revert a package to development",
  access: "UPDATE",
  from: ["FRZ", "APR", "REJ", "DIS", "BAK"],
  to: "DEV",
  participle: "reverted",
  before: "RVRT00XM",
  after: "RVRT01XM",
  writable: ["siteName", "revertReasons", "jobCards"],
  tags: { revertReasons: Object.keys(reasonTags) },
  apply({ item, data, context, store }) {
    // An exit may leave more lines than the request has tags for.
    const revertReasons = (data.revertReasons as { text: string }[]).map(({ text }) => text);
    if (!revertReasons.some(Boolean)) throw refusal("required", "revertReason01 is required.");
    for (const each of store.components(item.package)) {
      if (!sinceFreeze.includes(statusOf(each))) continue;
      store.saveComponent(item.package, { ...each, componentStatus: componentStatus.active });
    }
    // The package must be approved again, by the same list.
    const { approvals, rejectReasons, dateApproved, unfrozenParts, ...kept } = item;
    store.save({ ...kept, revertReasons, dateReverted: localNow(context.options).date });
    return { message: `HLX0221I - ${item.package} change package has been reverted.` };
  },
});
