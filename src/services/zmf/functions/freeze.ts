import { localNow } from "../../../common/local-time.ts";
import { excerpt } from "../../../common/text.ts";
import type { HandlerContext } from "../local/handler.ts";
import { componentKey, componentStatus, unfinishedState, type Component } from "../packages/component.ts";
import { refusal } from "../packages/messages.ts";
import type { Package } from "../packages/package.ts";
import { applicationNamed } from "../packages/rules.ts";
import { Refusal } from "../status.ts";
import { freezePackage } from "../tables/packages.ts";
import { defineFunction } from "./function.ts";
import { componentsData } from "./select-components.ts";

/** The highest audit return code that each audit level accepts. */
const highestAuditCodes: Readonly<Record<string, number>> = { 1: Infinity, 2: 12, 3: 8, 4: 4, 5: 0 };

function checkAudit({ site }: HandlerContext, { applName, auditReturnCode, packageType }: Package): void {
  const { auditLevel = "0" } = applicationNamed(site, applName);
  const highest = highestAuditCodes[auditLevel];
  if (highest === undefined) return;
  if (!auditReturnCode) throw new Refusal("CMN3025A", "Package must be audited when audit level is greater than 0.");
  const isUnplanned = packageType === "3" || packageType === "4";
  if (isUnplanned || Number(auditReturnCode) <= highest) return;
  const cause = `The audit ended with ${auditReturnCode}; audit level ${auditLevel} accepts at most ${highest}.`;
  throw refusal("audit", cause);
}

function checkActive(name: string, components: readonly Component[]): void {
  const found = components.flatMap((each) => {
    const state = unfinishedState(each);
    return state ? [`${componentKey(each)} is ${state}`] : [];
  });
  if (found.length === 0) return;
  const cause = `${name} cannot be frozen until every component is active: ${excerpt(found.join(", "), 300)}.`;
  throw refusal("notActive", `${cause} Check in and build each, or delete it from the package.`);
}

export const freeze = defineFunction({
  service: freezePackage,
  rest: ["PUT", "package/freeze"],
  command: ["package", "freeze"],
  about: "Freeze a package",
  access: "UPDATE",
  from: ["DEV"],
  to: "FRZ",
  participle: "frozen",
  before: "FREZ00XM",
  after: "FREZ01XM",
  writable: ["validateOnly"],
  tags: { validateOnly: "validatePackageOnly" },
  toData: ({ item, store }) => componentsData(store.components(item.package)),
  apply({ request, item, context, store }) {
    const components = store.components(item.package);
    checkActive(item.package, components);
    checkAudit(context, item);
    if (request.validatePackageOnly === "Y") {
      return { skipped: true, message: `HLX0222I - ${item.package} change package can be frozen.` };
    }
    for (const each of components)
      store.saveComponent(item.package, { ...each, componentStatus: componentStatus.frozen });
    store.save({ ...item, dateFrozen: localNow(context.options).date });
    return { message: `HLX0220I - ${item.package} change package has been frozen.` };
  },
});
