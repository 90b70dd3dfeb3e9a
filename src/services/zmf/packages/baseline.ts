// What an install does to the baseline libraries, and how a backout undoes it.
import type { Catalog, Place } from "../../datasets/catalog/catalog.ts";
import { fullName } from "../../datasets/catalog/names.ts";
import type { Site } from "../site.ts";
import { componentKey, type Component } from "./component.ts";
import { baselinePlace, ensureLibrary, recordsAt, stagingPlace, tokenAt } from "./libraries.ts";
import { refusal } from "./messages.ts";
import type { Package } from "./package.ts";

type Change = NonNullable<Component["installed"]>[number];

interface Installer {
  catalog: Catalog;
  site: Site;
  user: string;
}

/** Scratches and renames come first, so that a package can stage a new member under a name that it frees. */
export function inInstallOrder(components: readonly Component[]): Component[] {
  const rank = ({ utilType }: Component): number => (utilType === "S" ? 0 : utilType === "R" ? 1 : 2);
  return components.toSorted((a, b) => rank(a) - rank(b));
}

/** Changes the baseline for one component. Gives no change if there is no content to install, scratch or rename. */
export function installComponent({ catalog, site, user }: Installer, item: Package, component: Component): Change[] {
  const place = baselinePlace(catalog, item.applName, component);
  const staged = stagingPlace(site, item, component);
  const records = recordsAt(catalog, component.utilType ? place : staged);
  if (!records) return [];
  ensureLibrary(catalog, place.name, staged.name);
  const deltaLib = catalog.get(place.name).baseline?.deltaLib ?? `${place.name}.DELTA`;
  catalog.defineBaseline(place.name, { applName: item.applName, libType: component.componentType, deltaLib });

  const addLevel = (member: string, { scratch } = { scratch: false }): Change => {
    const target = { ...place, member };
    const tokenBefore = tokenAt(catalog, target);
    catalog.addLevel(target, records, user);
    // Only the level that was just added is deleted, so the scratched content stays as level 1.
    if (scratch) catalog.delete(target);
    return { member, tokenBefore, tokenAfter: tokenAt(catalog, target) };
  };
  const { componentName, utilType, newComponent = "" } = component;
  if (utilType !== "R") return [addLevel(componentName, { scratch: utilType === "S" })];
  if (tokenAt(catalog, { ...place, member: newComponent }) !== undefined) {
    const taken = fullName(place.name, newComponent);
    throw refusal("renameTaken", `${componentKey(component)} cannot be renamed, because ${taken} exists.`);
  }
  return [addLevel(newComponent), addLevel(componentName, { scratch: true })];
}

/** Gives the baseline members of a component the level that they had before its install. */
export function backOutComponent(catalog: Catalog, item: Package, component: Component): void {
  for (const { member, tokenBefore, tokenAfter } of component.installed?.toReversed() ?? []) {
    const place = { ...baselinePlace(catalog, item.applName, component), member };
    requireToken(catalog, place, tokenAfter);
    if (tokenBefore === undefined) catalog.delete(place);
    else catalog.removeLevel(place);
    // A later install of the same content leaves the token as it was, but adds a level.
    requireToken(catalog, place, tokenBefore);
  }
}

function requireToken(catalog: Catalog, place: Place, token: string | undefined): void {
  if (tokenAt(catalog, place) === token) return;
  const cause = `${fullName(place.name, place.member)} has changed since the install.`;
  throw refusal("baselineChanged", `${cause} Back out the later package first.`);
}
