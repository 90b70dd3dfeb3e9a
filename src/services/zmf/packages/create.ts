import type { AreaData } from "../../../areas/layout.ts";
import { localNow } from "../../../common/local-time.ts";
import { requestTags, rowOf } from "../area-tags.ts";
import { requireAccess } from "../local/access.ts";
import type { HandlerContext, Handler } from "../local/handler.ts";
import { globalsOf } from "../local/parms.ts";
import { createPackage } from "../tables/packages.ts";
import type { Values } from "../tables/service.ts";
import { readTags } from "../values.ts";
import { exitAfter, exitBefore } from "./exits.ts";
import { refusal } from "./messages.ts";
import { statusCodes, storedTags, type NewPackage } from "./package.ts";
import { applicationNamed, checkPackage, isComplexOrSuper } from "./rules.ts";
import { changePackages } from "./change.ts";

type Request = Values<typeof createPackage.request>;

/** Only the lengths of an exit's data have been checked. This also checks codes and dates, as for a request. */
function requestFrom({ options }: HandlerContext, data: AreaData): Request {
  const tags = requestTags(createPackage, options.exits?.layouts);
  return readTags(tags, rowOf(tags, data), {
    problem(_path, message) {
      throw refusal("exitData", `PCRE00XM left data that cannot be stored: ${message}`);
    },
    unknown: () => false,
  }) as Request;
}

function withDefaults({ site }: HandlerContext, request: Request): Request {
  const { siteName } = globalsOf(site);
  const siteInfo = request.siteInfo?.map((block) => (siteName ? { siteName, ...block } : block));
  return { packageLevel: "1", packageType: "1", ...request, siteInfo };
}

/** Drops fields that the site added under a name that ZMF sets itself, such as auditReturnCode. */
function withoutReserved(request: Request): Request {
  const isReserved = (name: string): boolean => name in storedTags && !(name in createPackage.request);
  return Object.fromEntries(Object.entries(request).filter(([name]) => !isReserved(name))) as Request;
}

export const create: Handler<typeof createPackage> = async (given, context) => {
  requireAccess(context, given.applName, "UPDATE");
  const asked = withDefaults(context, given);
  const changed = await exitBefore(context, "PCRE", asked);
  const request = changed ? withDefaults(context, requestFrom(context, changed)) : asked;
  // The exit may have moved the package to another application.
  requireAccess(context, request.applName, "UPDATE");

  const application = applicationNamed(context.site, request.applName);
  const { date, time } = localNow(context.options);
  const item: NewPackage = {
    ...withoutReserved(request),
    packageStatus: isComplexOrSuper(request) ? statusCodes.open : statusCodes.development,
    creator: context.call.userid,
    dateCreated: date,
    timeCreated: time,
  };
  const { package: name, packageId } = await changePackages(context, (store) => {
    checkPackage(context, application, item);
    item.schedulerType ??= application.defaultScheduler;
    return store.create(item, Number(application.nextPackageNumber) || 1);
  });
  return exitAfter(
    context,
    "PCRE",
    { ...request, schedulerType: item.schedulerType, packageId: name },
    {
      id: "CMN2100I",
      text: `${name} change package has been created.`,
      results: [{ package: name, applName: item.applName, packageId, packageTitle: item.packageTitle }],
    },
  );
};
