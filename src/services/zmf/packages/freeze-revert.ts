// Freeze and revert, which move a package from one status to another.
import { excerpt } from "../../../common/text.ts";
import { requireAccess } from "../local/access.ts";
import type { HandlerContext, Handler } from "../local/handler.ts";
import { Refusal } from "../status.ts";
import { jobCardTags, reasonTags, type freezePackage, type revertPackage } from "../tables/packages.ts";
import type { Row } from "../tables/service.ts";
import { exitAfter, exitBefore } from "./exits.ts";
import { refusal } from "./messages.ts";
import { statusCodes, statusNames, type Package } from "./package.ts";
import { applicationNamed } from "./rules.ts";
import { changePackages } from "./change.ts";
import { packageStore } from "./store.ts";

const allowedStatuses = { frozen: ["DEV"], reverted: ["FRZ", "APR", "REJ", "DIS", "BAK"] };

/** The highest audit return code that each audit level accepts. */
const highestAuditCodes: Readonly<Record<string, number>> = { 1: Infinity, 2: 12, 3: 8, 4: 4, 5: 0 };

/** The package, if its status allows the action. Called again under the lock, as it may change while the exit runs. */
function requirePackage(action: keyof typeof allowedStatuses, context: HandlerContext, name: string): Package {
  const item = context.use(packageStore).get(name);
  if (!item) throw refusal("noPackage", `Package ${excerpt(name)} does not exist.`);
  requireAccess(context, item.applName, "UPDATE");
  const status = statusNames[item.packageStatus] ?? "";
  if (allowedStatuses[action].includes(status)) return item;
  throw refusal(
    "status",
    `${name} is in ${status} status; it can be ${action} from ${allowedStatuses[action].join(", ")}.`,
  );
}

/** The values of an exit's read-only fields for a package. */
function readOnlyFields(item: Package): Row {
  return {
    applName: item.applName,
    packageId: item.package,
    packageStatus: statusNames[item.packageStatus],
    packageTitle: item.packageTitle,
    workChangeRequest: item.workChangeRequest,
    auditReturnCode: item.auditReturnCode,
    components: item.components?.map(({ componentName, componentType }) => ({
      component: componentName,
      componentType,
    })),
  };
}

function checkAudit({ site }: HandlerContext, { applName, auditReturnCode }: Package): void {
  const { auditLevel = "0" } = applicationNamed(site, applName);
  const highest = highestAuditCodes[auditLevel];
  if (highest === undefined) return;
  if (!auditReturnCode) throw new Refusal("CMN3025A", "Package must be audited when audit level is greater than 0.");
  if (Number(auditReturnCode) <= highest) return;
  const cause = `The audit ended with ${auditReturnCode}; audit level ${auditLevel} accepts at most ${highest}.`;
  throw refusal("audit", cause);
}

export const freeze: Handler<typeof freezePackage> = async (request, context) => {
  const { package: name, validatePackageOnly } = request;
  const asked = {
    ...request,
    validateOnly: validatePackageOnly,
    ...readOnlyFields(requirePackage("frozen", context, name)),
  };
  const data: Row = (await exitBefore(context, "FREZ", asked)) ?? asked;
  const frozen = await changePackages(context, (store) => {
    const item = { ...requirePackage("frozen", context, name), packageStatus: statusCodes.frozen };
    checkAudit(context, item);
    if (data.validateOnly === "Y") return undefined;
    store.save(item);
    return item;
  });
  if (!frozen) return { results: [], message: `HLX0222I - ${name} change package can be frozen.` };
  const done = { id: "HLX0220I", text: `${name} change package has been frozen.`, results: [] };
  return exitAfter(context, "FREZ", { ...data, ...readOnlyFields(frozen) }, done);
};

/** Numbered tags as the lines of a chain, with the blank lines between them but none at the end. */
function linesOf(request: Row, tags: object): { text: string }[] {
  const lines = Object.keys(tags).map((tag) => ({ text: (request[tag] as string | undefined) ?? "" }));
  return lines.slice(0, lines.findLastIndex(({ text }) => text !== "") + 1);
}

export const revert: Handler<typeof revertPackage> = async (request, context) => {
  const name = request.package;
  const asked = {
    ...request,
    revertReasons: linesOf(request, reasonTags),
    jobCards: linesOf(request, jobCardTags),
    ...readOnlyFields(requirePackage("reverted", context, name)),
  };
  const data: Row = (await exitBefore(context, "RVRT", asked)) ?? asked;
  const revertReasons = (data.revertReasons as typeof asked.revertReasons).map(({ text }) => text);
  if (!revertReasons.some(Boolean)) throw refusal("required", "revertReason01 is required.");
  const reverted = await changePackages(context, (store) => {
    const item = {
      ...requirePackage("reverted", context, name),
      packageStatus: statusCodes.development,
      revertReasons,
    };
    store.save(item);
    return item;
  });
  const done = { id: "HLX0221I", text: `${name} change package has been reverted.`, results: [] };
  return exitAfter(context, "RVRT", { ...data, ...readOnlyFields(reverted) }, done);
};
