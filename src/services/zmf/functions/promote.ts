// Promote and demote, which copy a package's components to the libraries of a promotion level and take them out again.
import { localNow } from "../../../common/local-time.ts";
import { excerpt, plural } from "../../../common/text.ts";
import { openCatalog } from "../../datasets/catalog/index.ts";
import { componentKey, unfinishedState, type Component } from "../packages/component.ts";
import { ensureLibrary, recordsAt, stagingPlace } from "../packages/libraries.ts";
import { refusal } from "../packages/messages.ts";
import type { Package } from "../packages/package.ts";
import {
  describeLevel,
  isPromotedTo,
  levelsMatching,
  promotionPlace,
  requireLevel,
  withLastPromotion,
  withoutPromotion,
  type Level,
} from "../packages/promotion.ts";
import { demotePackage, promotePackage } from "../tables/promotion.ts";
import type { Row, Values } from "../tables/service.ts";
import { tailor } from "./build-exits.ts";
import { defineFunction, type Applied, type Input } from "./function.ts";
import { componentsData } from "./select-components.ts";

type Request = Values<typeof promotePackage.request>;
type Promotion = Input<Request, Package>;
type Entry = NonNullable<Package["promotionHistory"]>[number];

/** The components that the request selects, or else all. A request to scratch or rename has nothing to promote. */
function selected({ request, item, store }: Promotion): Component[] {
  if (!request.componentNameAndType?.length) return store.components(item.package).filter((each) => !each.utilType);
  const keys = new Map(request.componentNameAndType.map((key) => [componentKey(key), key]));
  return [...keys].map(([name, key]) => {
    const component = store.component(item.package, key);
    if (component && !component.utilType) return component;
    throw refusal("notPromotable", `${item.package} has no staged component ${excerpt(name)}.`);
  });
}

const scopeOf = (request: Request): string => (request.componentNameAndType?.length ? "S" : "F");

const shared = {
  access: "UPDATE",
  tags: { siteName: "promotionSiteName", overlayComponents: "overlayTargetComponents" },
  toData: (input: Promotion): Row => ({ scope: scopeOf(input.request), ...componentsData(selected(input)) }),
  /** A level has a name and a number. An exit need only change one of them, or the site. */
  fromData(data: Row, request: Request): Row {
    if ((data.promotionName || "") !== (request.promotionName ?? "")) {
      return data.promotionLevel === request.promotionLevel ? { promotionLevel: undefined } : {};
    }
    const moved = data.promotionLevel !== request.promotionLevel || data.siteName !== request.promotionSiteName;
    return moved && data.promotionLevel ? { promotionName: undefined } : {};
  },
} as const;

/** If `levels` has only one, fills in its site, name and number, so that the exit sees all three. */
function withOnlyLevel(request: Request, levels: readonly Level[]): Request[] {
  return [{ ...request, ...(levels.length === 1 && levels[0]) }];
}

/** Adds to the package's history, and gives the reply. */
function record({ request, item, context, store }: Promotion, entry: Entry, done: readonly Component[]): Applied {
  const { date, time } = localNow(context.options);
  const promotionHistory = [
    ...(item.promotionHistory ?? []),
    { ...entry, scope: scopeOf(request), promoter: context.call.userid, date, time },
  ];
  store.save(withLastPromotion({ ...item, promotionHistory }, store.components(item.package)));
  const action = entry.action === "P" ? "promoted to" : "demoted from";
  return {
    message: `CMN3281I - ${plural(done.length, "component")} of ${item.package} ${action} ${describeLevel(entry)}.`,
    data: {
      siteName: entry.promotionSiteName,
      promotionName: entry.promotionName,
      promotionLevel: entry.promotionLevel,
      ...componentsData(done),
    },
  };
}

function checkPromotable(component: Component, { promotionSiteName, promotionLevel }: Level): void {
  const name = componentKey(component);
  if (unfinishedState(component)) {
    throw refusal("notPromotable", `${name} is not active, so it cannot be promoted. Build it first.`);
  }
  const current = component.promotedTo?.find((each) => each.promotionSiteName === promotionSiteName);
  if (current && Number(current.promotionLevel) > Number(promotionLevel)) {
    throw refusal(
      "notPromotable",
      `${name} is at level ${current.promotionLevel} of ${promotionSiteName}. Demote it first.`,
    );
  }
}

/** Takes other packages' copies of a component out of a level, if the request allows that. */
function overlay({ request, item, context, store }: Promotion, component: Component, level: Level): void {
  for (const { package: holder, ...copy } of store.copiesOf(item.applName, component)) {
    if (holder === item.package || !isPromotedTo(copy, level)) continue;
    if (request.overlayTargetComponents !== "Y") {
      const cause = `${describeLevel(level)} holds ${componentKey(component)} of ${holder}.`;
      throw refusal("overlay", `${cause} Set overlayTargetComponents to Y to replace it.`);
    }
    store.saveComponent(
      holder,
      withoutPromotion(context.use(openCatalog), item.applName, copy, level.promotionSiteName),
    );
    const other = store.get(holder);
    if (other) store.save(withLastPromotion(other, store.components(holder)));
  }
}

export const promote = defineFunction({
  ...shared,
  service: promotePackage,
  rest: ["PUT", "package/promote"],
  command: ["package", "promote"],
  about: "Copy a package's components to a promotion level",
  from: ["DEV", "FRZ", "APR"],
  participle: "promoted",
  before: "PRDM00XP",
  after: "PRDM01XP",
  otherPoints: ["FTLR00BP"],
  writable: ["siteName", "promotionName", "promotionLevel", "overlayComponents", "jobCards"],
  split: ({ request, item, context }) => withOnlyLevel(request, levelsMatching(context.site, item.applName, request)),
  async prepare({ request, item, context, data, callExit }) {
    const level = requireLevel(context.site, item.applName, request);
    return { level, variables: await tailor(callExit, "FTLR00BP", { ...data, siteName: level.promotionSiteName }) };
  },
  apply(input) {
    const { item, context, store } = input;
    const { level, variables } = input.prepared;
    const { promotionSiteName, promotionLevel } = level;
    const catalog = context.use(openCatalog);
    const components = selected(input);
    if (components.length === 0) throw refusal("notPromotable", `${item.package} has no components to promote.`);
    for (const component of components) {
      checkPromotable(component, level);
      overlay(input, component, level);
      const moved = withoutPromotion(catalog, item.applName, component, promotionSiteName);
      const staged = stagingPlace(context.site, item, component);
      const records = recordsAt(catalog, staged);
      if (records) {
        const target = promotionPlace(item.applName, level, component);
        ensureLibrary(catalog, target.name, staged.name);
        catalog.write(target, records, context.call.userid);
      }
      const promotedTo = [...(moved.promotedTo ?? []), { promotionSiteName, promotionLevel }];
      store.saveComponent(item.package, { ...moved, promotedTo });
    }
    return record(input, { ...level, action: "P", variables }, components);
  },
});

export const demote = defineFunction({
  ...shared,
  service: demotePackage,
  rest: ["PUT", "package/demote"],
  command: ["package", "demote"],
  about: "Take a package's components out of a promotion level",
  from: ["DEV", "FRZ", "APR", "REJ"],
  participle: "demoted",
  before: "PRDM00XD",
  after: "PRDM01XD",
  writable: ["siteName", "promotionName", "promotionLevel", "jobCards"],
  split(input) {
    const components = selected(input);
    const levels = levelsMatching(input.context.site, input.item.applName, input.request);
    const used = levels.filter((level) => components.some((component) => isPromotedTo(component, level)));
    return withOnlyLevel(input.request, used.length > 0 ? used : levels);
  },
  apply(input) {
    const { request, item, context, store } = input;
    const level = requireLevel(context.site, item.applName, request);
    const { promoted = [], others = [] } = Object.groupBy(selected(input), (component) =>
      isPromotedTo(component, level) ? "promoted" : "others",
    );
    const missing = scopeOf(request) === "S" && others[0] ? componentKey(others[0]) : undefined;
    if (missing || promoted.length === 0) {
      throw refusal("notPromoted", `${missing ?? item.package} is not promoted to ${describeLevel(level)}.`);
    }
    for (const component of promoted) {
      store.saveComponent(
        item.package,
        withoutPromotion(context.use(openCatalog), item.applName, component, level.promotionSiteName),
      );
    }
    return record(input, { ...level, action: "D" }, promoted);
  },
});
