import { refusal } from "../packages/messages.ts";
import { reasonTags, revertPackage } from "../tables/packages.ts";
import { defineFunction } from "./function.ts";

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
  apply({ item, data, store }) {
    // An exit may leave more lines than the request has tags for.
    const revertReasons = (data.revertReasons as { text: string }[]).map(({ text }) => text);
    if (!revertReasons.some(Boolean)) throw refusal("required", "revertReason01 is required.");
    store.save({ ...item, revertReasons });
    return { message: `HLX0221I - ${item.package} change package has been reverted.` };
  },
});
