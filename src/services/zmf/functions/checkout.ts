import { excerpt } from "../../../common/text.ts";
import type { Catalog, Place } from "../../datasets/catalog/catalog.ts";
import { openCatalog } from "../../datasets/catalog/index.ts";
import { fullName } from "../../datasets/catalog/names.ts";
import { hashToken } from "../../datasets/catalog/records.ts";
import { componentKey, componentStatus, type ComponentKey } from "../packages/component.ts";
import {
  baselinePlace,
  ensureLibrary,
  promotionLibrary,
  removeMember,
  stagingPlace,
  tokenAt,
} from "../packages/libraries.ts";
import { refusal } from "../packages/messages.ts";
import { statusNames } from "../packages/package.ts";
import { applicationNamed } from "../packages/rules.ts";
import { messageIds, Refusal } from "../status.ts";
import { checkoutComponent } from "../tables/components.ts";
import type { Values } from "../tables/service.ts";
import { keyOf, namesOf, placeIn, recordChange, requirePlace, stageable, type InPackage } from "./components.ts";
import { defineFunction } from "./function.ts";

type Request = Values<typeof checkoutComponent.request>;

interface Source {
  library: string;
  level: number;
  records: string[];
}

/** A package in one of these statuses has finished with its components. */
const finished = new Set(["BAS", "DEL", "TCC"]);

/** Older baseline levels are usually written -1, -2 and so on. */
function levelOf({ basePromoLibLevel = "0" }: Request): number {
  if (/^[+-]?\d+$/.test(basePromoLibLevel)) return Math.abs(Number(basePromoLibLevel));
  throw new Refusal(messageIds.badValue, `basePromoLibLevel should be a number, not "${excerpt(basePromoLibLevel)}".`);
}

function readSource(catalog: Catalog, applName: string, key: ComponentKey, request: Request): Source {
  const { chkOutSourceLocation, promotionSiteName = "" } = request;
  const level = levelOf(request);
  const isPromoted = chkOutSourceLocation === "P";
  if (isPromoted && (!promotionSiteName || level === 0)) {
    throw refusal("required", "promotionSiteName and basePromoLibLevel are required for a checkout from promotion.");
  }
  const place = baselinePlace(catalog, applName, key);
  if (isPromoted) {
    place.name = promotionLibrary(applName, { promotionSiteName, promotionLevel: String(level) }, key.componentType);
  }
  const age = isPromoted ? 0 : level;
  if (!catalog.find(place.name) || (age === 0 && tokenAt(catalog, place) === undefined)) {
    const where = `${isPromoted ? "promotion" : "baseline"} library ${place.name}`;
    throw refusal("noComponent", `${componentKey(key)} is not in the ${where}. Check in a new component instead.`);
  }
  return { library: place.name, level, records: catalog.readLevel(place, age).records };
}

function targetOf({ context, item }: InPackage, catalog: Catalog, key: ComponentKey, request: Request): Place {
  const { personalLibrary: name } = request;
  if (name === undefined) return stagingPlace(context.site, item, key);
  const { allowChkOutToDevLib, eliminatePersonalLib } = applicationNamed(context.site, item.applName);
  if (allowChkOutToDevLib === "N" || eliminatePersonalLib === "Y") {
    throw refusal("componentRule", `Application ${item.applName} does not allow a checkout to a personal library.`);
  }
  const place = placeIn(catalog, name, key);
  requirePlace(context, "write", place);
  if (catalog.applicationsOf(name).length === 0) return place;
  throw refusal("componentRule", `${name} belongs to a baseline, so it cannot be a personalLibrary.`);
}

function checkParallel({ context, store, item }: InPackage, key: ComponentKey): void {
  const { disallowParallelChkOut, forceChkOutToPackage } = applicationNamed(context.site, item.applName);
  if (disallowParallelChkOut !== "Y" && forceChkOutToPackage !== "Y") return;
  for (const { package: other } of store.copiesOf(item.applName, key)) {
    if (other === item.package || finished.has(statusNames[store.get(other)?.packageStatus ?? ""] ?? "")) continue;
    const rule = `application ${item.applName} allows it in one package at a time`;
    throw refusal("componentRule", `${componentKey(key)} is in ${other}, and ${rule}.`);
  }
}

export const checkout = defineFunction({
  service: checkoutComponent,
  rest: ["PUT", "component/checkout"],
  command: ["component", "checkout"],
  about: "Copy components from baseline or promotion into a package",
  access: "UPDATE",
  from: ["DEV", "FRZ"],
  panels: ["CKOT01CK", "CKOT01CL"],
  before: "CKOT00XM",
  after: "CKOT01XM",
  writable: ["checkoutFrom", "sourceLevel", "promotionSiteName", "personalLibrary", "lockComponent"],
  tags: { checkoutFrom: "chkOutSourceLocation", sourceLevel: "basePromoLibLevel" },
  split(input) {
    const { component, componentType, listCount, chkOutTargetLocation, personalLibrary } = input.request;
    if (chkOutTargetLocation && (chkOutTargetLocation === "P") !== (personalLibrary !== undefined)) {
      throw new Refusal(messageIds.badValue, "chkOutTargetLocation P needs a personalLibrary, and S takes none.");
    }
    const names = namesOf(input, componentType, component, listCount);
    // Each component's exits also see the whole list.
    const components = names.map((name) => ({ component: name, componentType }));
    return names.map((name) => {
      const { lockComponent } = stageable(input, { componentName: name, componentType }) ?? {};
      const defaults = { chkOutSourceLocation: "B", basePromoLibLevel: "0", lockComponent };
      return { ...defaults, ...input.request, component: [name], components };
    });
  },
  toData: ({ request }) => ({ component: request.component[0], batchMode: request.chkOutMode === "B" ? "Y" : "N" }),
  apply(input) {
    const { request, item, context } = input;
    const catalog = context.use(openCatalog);
    const key = keyOf(request.component, request.componentType);
    const held = stageable(input, key);
    checkParallel(input, key);
    const { library, level, records } = readSource(catalog, item.applName, key, request);
    const [staged, target] = [stagingPlace(context.site, item, key), targetOf(input, catalog, key, request)];
    const token = hashToken(records);
    for (const place of request.overlayTargetComponents === "Y" ? [] : [staged, target]) {
      if ((tokenAt(catalog, place) ?? token) === token) continue;
      const cause = `${fullName(place.name, place.member)} has other content, which a checkout would replace.`;
      throw refusal("componentExists", `${cause} Set overlayTargetComponents to Y to allow that.`);
    }
    if (target.name !== staged.name) removeMember(catalog, staged);
    ensureLibrary(catalog, target.name, library);
    catalog.write(target, records, context.call.userid);
    recordChange(input, {
      ...held,
      ...key,
      componentStatus: componentStatus.checkout,
      version: token,
      hashToken: token,
      checkedOutHashToken: tokenAt(catalog, baselinePlace(catalog, item.applName, key)),
      chkOutLevel: String(level),
      sourceLib: library,
      personalLibrary: request.personalLibrary,
      lockComponent: request.lockComponent,
    });
    return { message: `HLX0240I - ${componentKey(key)} has been checked out to ${target.name}.` };
  },
});
