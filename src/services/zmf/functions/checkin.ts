import { openCatalog } from "../../datasets/catalog/index.ts";
import { checkDataSetName } from "../../datasets/catalog/names.ts";
import { hasAccess } from "../local/access.ts";
import { componentKey, componentStatus, statusOf, type Component, type ComponentKey } from "../packages/component.ts";
import { baselinePlace, stagingLibrary, tokenAt, writeStaged } from "../packages/libraries.ts";
import { like } from "../packages/library-types.ts";
import { refusal } from "../packages/messages.ts";
import { applicationNamed, requirePackage } from "../packages/rules.ts";
import { checkinComponent, checkinOptionTags } from "../tables/components.ts";
import type { Values } from "../tables/service.ts";
import { userValues, withUserValues } from "../tables/user-fields.ts";
import {
  keyOf,
  libraryType,
  namesOf,
  placeIn,
  recordChange,
  requirePlace,
  stageable,
  type InPackage,
} from "./components.ts";
import { defineFunction } from "./function.ts";

type Request = Values<typeof checkinComponent.request>;

/** The data set that a request means, so that an exit sees it and may name another. */
function sourceOf({ context, item }: InPackage, request: Request, held?: Component): string | undefined {
  const checkedOutTo = held?.componentStatus === componentStatus.checkout ? held.personalLibrary : undefined;
  const { sourceLib = checkedOutTo, sourcePackage, componentType, sourceStorageMeans } = request;
  if (sourceStorageMeans === "H") {
    throw refusal("componentRule", "The local ZMF has no zFS (sourceStorageMeans H). Check in from a data set.");
  }
  const location = request.chkInSourceLocation ?? (sourcePackage ? "5" : (sourceLib ?? !held) ? "1" : "E");
  if (location === "E") return stagingLibrary(context.site, item, componentType);
  if (location !== "5") return sourceLib && checkDataSetName(sourceLib);
  if (!sourcePackage) throw refusal("required", "sourcePackage is required for a check-in from a package.");
  const other = requirePackage(context, sourcePackage, "READ");
  return stagingLibrary(context.site, other, componentType);
}

/** The application's rules for content that comes from outside the package's staging library. */
function checkRules({ context, item }: InPackage, key: ComponentKey, held: Component | undefined): void {
  const rules = applicationNamed(context.site, item.applName);
  const refuse = (what: string, rule: string): Error =>
    refusal(
      "componentRule",
      `Application ${item.applName} does not allow ${context.call.userid} to ${what} (${rule}).`,
    );
  // Level 2 of each rule allows the users of an entity, and level 3 nobody.
  const forbids = (level?: string, entity = ""): boolean =>
    level === "3" || (level === "2" && !hasAccess(context, entity, "UPDATE"));
  const catalog = context.use(openCatalog);
  const label = componentKey(key);
  if (!held && forbids(rules.chkOutRule, rules.chkOutEntity)) {
    const inBaseline = tokenAt(catalog, baselinePlace(catalog, item.applName, key)) !== undefined;
    if (inBaseline) throw refuse(`check in ${label} without a checkout`, `chkOutRule ${rules.chkOutRule}`);
  }
  if (forbids(rules.stageLimitLevel, rules.stageEntity)) {
    throw refuse("check in from another library", `stageLimitLevel ${rules.stageLimitLevel}`);
  }
  if (held && statusOf(held) !== componentStatus.checkout && rules.allowStageOverlay === "N") {
    throw refuse(`replace the staged ${label}`, "allowStageOverlay N");
  }
}

export const checkin = defineFunction({
  service: checkinComponent,
  rest: ["PUT", "component/checkin"],
  command: ["component", "checkin"],
  about: "Copy components into a package's staging library",
  access: "UPDATE",
  from: ["DEV", "FRZ"],
  before: "BULD00XC",
  after: "BULD01XC",
  writable: ["sourceLibrary", ...Object.keys(checkinOptionTags)],
  tags: { sourceLibrary: "sourceLib" },
  split(input) {
    const { request } = input;
    const { targetComponent, componentType, listCount } = request;
    return namesOf(input, componentType, targetComponent, listCount).map((name) => {
      const held = stageable(input, { componentName: name, componentType });
      const kept = userValues(checkinOptionTags, held ?? {});
      return { ...kept, ...request, targetComponent: [name], sourceLib: sourceOf(input, request, held) };
    });
  },
  toData: ({ request }) => ({ component: request.targetComponent[0] }),
  apply(input) {
    const { request, item, context } = input;
    const { sourceLib, componentType } = request;
    const { site, call } = context;
    if (!sourceLib) throw refusal("required", "sourceLib is required: it names the data set to check in from.");
    const catalog = context.use(openCatalog);
    const key = keyOf(request.targetComponent, componentType);
    const held = stageable(input, key);
    const isEdit = sourceLib === stagingLibrary(site, item, componentType);
    const source = placeIn(catalog, sourceLib, key);
    if (!isEdit) requirePlace(context, "read", source);
    if (!isEdit || !held) checkRules(input, key, held);
    const { records } = catalog.read(source);
    const token = writeStaged({ catalog, site, user: call.userid }, item, key, records);
    const needsBuild = libraryType(input, componentType).likeType === like.source;
    recordChange(input, {
      ...withUserValues(checkinOptionTags, { ...held, ...key }, request),
      componentStatus: needsBuild ? componentStatus.incomplete : componentStatus.active,
      version: token,
      hashToken: token,
      sourceLib: isEdit ? held?.sourceLib : sourceLib,
    });
    const next = needsBuild ? " Build it to make it active." : "";
    return { message: `HLX0241I - ${componentKey(key)} has been checked in to ${item.package}.${next}` };
  },
});
