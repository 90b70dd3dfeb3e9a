import { isDeepStrictEqual } from "node:util";
import { builtInLayouts } from "../../../areas/layouts.ts";
import { didYouMean } from "../../../common/suggest.ts";
import { excerpt } from "../../../common/text.ts";
import { requestTags } from "../area-tags.ts";
import type { HandlerContext } from "../local/handler.ts";
import { globalsOf } from "../local/parms.ts";
import { refusal } from "../packages/messages.ts";
import { historyTags, statusCodes, storedTags, type Package } from "../packages/package.ts";
import { applicationNamed, checkPackage, isComplexOrSuper } from "../packages/rules.ts";
import { messageIds, Refusal } from "../status.ts";
import { updatePackage } from "../tables/lifecycle.ts";
import type { Row } from "../tables/service.ts";
import type { Tags } from "../tables/tags.ts";
import { readTags } from "../values.ts";
import { defineFunction } from "./function.ts";
import { infoPart } from "./unfreeze.ts";

const { package: name, clearTag, ...ownTags } = updatePackage.request;

/** With the fields that the site added to PUPD, unless ZMF sets a tag of that name itself. */
function updatableTags({ options }: HandlerContext): Tags {
  const tags = Object.entries(requestTags(updatePackage, options.exits?.layouts));
  return Object.fromEntries(
    tags.filter(([tag]) => tag in ownTags || !(tag in storedTags || tag in historyTags || tag === "clearTag")),
  );
}

/** The stored values, without the fields that the site added to PCRE alone. */
function storedValues(tags: Tags, item: Package): Row {
  return readTags(tags, item, { problem: () => undefined, unknown: () => false });
}

function checkUnfrozen({ package: name, packageStatus, unfrozenParts }: Package): void {
  if (packageStatus !== statusCodes.frozen || unfrozenParts?.includes(infoPart)) return;
  throw refusal("status", `${name} is in FRZ status; unfreeze its packageInfo, or revert it, before an update.`);
}

function checkCleared(tags: Tags, request: Row, tag: string): void {
  if (!Object.hasOwn(tags, tag)) {
    const hint = didYouMean(tag, Object.keys(tags));
    throw new Refusal(messageIds.badValue, `clearTag ${excerpt(tag)} is not a tag that an update can change.${hint}`);
  }
  if (request[tag] !== undefined) throw new Refusal(messageIds.badValue, `${tag} has a value and is in clearTag.`);
}

const { fields, chains } = builtInLayouts.PUPD;

export const update = defineFunction({
  service: updatePackage,
  rest: ["PUT", "package"],
  command: ["package", "update"],
  about: "Change a package's information",
  access: "UPDATE",
  from: ["DEV", "OPN", "FRZ"],
  participle: "updated",
  before: "PUPD00XM",
  after: "PUPD01XM",
  writable: Object.keys({ ...fields, ...chains }).filter((field) => field in ownTags),
  // The exits see the package as it will be, so the request becomes all its values.
  split({ request, item, context }) {
    checkUnfrozen(item);
    const tags = updatableTags(context);
    const cleared = request.clearTag?.filter(Boolean) ?? [];
    for (const tag of cleared) checkCleared(tags, request, tag);
    return [{ ...storedValues(tags, item), ...request, ...Object.fromEntries(cleared.map((tag) => [tag, undefined])) }];
  },
  // Only the differences are stored, so that an update made while the exit ran is kept.
  prepare({ request, item, context }): Partial<Package> {
    const tags = updatableTags(context);
    const [stored, wanted]: [Row, Row] = [storedValues(tags, item), request];
    const changed = Object.keys(tags).filter((tag) => !isDeepStrictEqual(stored[tag], wanted[tag]));
    return Object.fromEntries(changed.map((tag) => [tag, wanted[tag]]));
  },
  apply({ item, prepared, context, store }) {
    checkUnfrozen(item);
    const updated = { ...item, ...prepared };
    updated.packageLevel ??= "1";
    updated.packageType ??= "1";
    const { siteName } = globalsOf(context.site);
    if (siteName && prepared.siteInfo) updated.siteInfo = prepared.siteInfo.map((block) => ({ siteName, ...block }));
    if (isComplexOrSuper(updated) !== isComplexOrSuper(item)) {
      const cause = `packageLevel cannot change from ${item.packageLevel} to ${updated.packageLevel}`;
      throw refusal("packageLevel", `${cause}: levels 2 and 3 hold packages, and levels 1 and 4 hold components.`);
    }
    checkPackage(context, applicationNamed(context.site, item.applName), updated, item);
    store.save(updated);
    return {
      message: `HLX0275I - ${item.package} change package has been updated.`,
      data: storedValues(updatableTags(context), updated),
    };
  },
});
