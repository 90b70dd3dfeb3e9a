// Delete and undelete. A deleted package keeps all that it holds, but gives up its place in the calendar.
import { calendarDay } from "../packages/calendar.ts";
import { refusal } from "../packages/messages.ts";
import { applicationNamed } from "../packages/rules.ts";
import { deletePackage } from "../tables/lifecycle.ts";
import { defineFunction } from "./function.ts";

const shared = { service: deletePackage, rest: ["DELETE", "package"], access: "UPDATE" } as const;

export const memoDelete = defineFunction({
  ...shared,
  command: ["package", "delete"],
  about: "Mark a package as deleted",
  when: { processingOption: "1" },
  from: ["DEV"],
  to: "DEL",
  participle: "deleted",
  apply({ item, context, store }) {
    const { package: name, applName } = item;
    if (Number(item.lastPromotionLevel) > 0) throw refusal("notDeletable", `${name} is promoted. Demote it first.`);
    const onlyEmpty = applicationNamed(context.site, applName).onlyMemoDelEmptyPackages === "Y";
    if (onlyEmpty && store.components(name).length > 0) {
      const rule = `application ${applName} has onlyMemoDelEmptyPackages`;
      throw refusal("notDeletable", `${name} has components, and ${rule}. Delete them first.`);
    }
    return { message: `HLX0283I - ${name} change package has been deleted.` };
  },
});

export const undelete = defineFunction({
  ...shared,
  command: ["package", "undelete"],
  about: "Bring a deleted package back",
  when: { processingOption: "2" },
  from: ["DEL"],
  to: "DEV",
  participle: "undeleted",
  apply({ item, context }) {
    const done = `${item.package} change package has been undeleted.`;
    // A refusal would be final, because the date of a deleted package cannot be updated.
    const full = item.siteInfo?.find(({ siteName = "", installDate }) => {
      const day = installDate && calendarDay(context, siteName, installDate);
      return day && day.booked >= day.limit;
    });
    if (!full) return { message: `HLX0284I - ${done}` };
    const cause = `The calendar of ${full.siteName ?? "the local site"} has no room on ${full.installDate}.`;
    return { returnCode: "04", message: `HLX0286W - ${done} ${cause} Update its installDate.` };
  },
});
