// The checks and records that the functions which change a package's components share.
import { localNow } from "../../../common/local-time.ts";
import { didYouMean } from "../../../common/suggest.ts";
import { excerpt, grouped } from "../../../common/text.ts";
import { isPartitioned } from "../../datasets/catalog/attributes.ts";
import type { Catalog, Place } from "../../datasets/catalog/catalog.ts";
import { checkMemberName } from "../../datasets/catalog/names.ts";
import { requireGrant } from "../../datasets/grants.ts";
import { requireDataSetAccess } from "../local/data-set-access.ts";
import type { HandlerContext } from "../local/handler.ts";
import { componentKey, type Component, type ComponentKey } from "../packages/component.ts";
import { libraryTypesOf } from "../packages/library-types.ts";
import { refusal } from "../packages/messages.ts";
import { statusCodes, type Package } from "../packages/package.ts";
import { messageIds, Refusal } from "../status.ts";
import type { Input } from "./function.ts";

export type InPackage = Omit<Input<unknown, Package>, "request">;

/** Each component has its own exit calls. */
const maxComponents = 1000;

/** The application's definition of a library type, or else the global one. A site that defines none allows any. */
export function libraryType({ context: { site }, item }: InPackage, libType: string): { likeType?: string } {
  const rows = libraryTypesOf(site, item.applName);
  const row = rows.find((each) => each.libType === libType);
  if (row ?? (rows.length === 0 && /^[A-Z@#$][A-Z\d@#$]*$/.test(libType))) return row ?? {};
  const known = rows.map((each) => each.libType);
  const cause = `${excerpt(libType)} is not a library type of application ${item.applName}.`;
  throw refusal("libraryType", cause + didYouMean(libType, known));
}

/** The checked names of a request's components, each once. */
export function namesOf(input: InPackage, libType: string, given: readonly string[], listCount?: string): string[] {
  libraryType(input, libType);
  const names = given.filter(Boolean);
  if (names.length > maxComponents) {
    const cause = `The request names ${grouped(names.length)} components; the limit is ${grouped(maxComponents)}.`;
    throw new Refusal(messageIds.tooLong, cause);
  }
  if (listCount !== undefined && Number(listCount) !== names.length) {
    throw new Refusal(
      messageIds.badValue,
      `listCount is ${excerpt(listCount)}, but the request names ${names.length}.`,
    );
  }
  return [...new Set(names)].map(checkMemberName);
}

/** The key of the one component that `split` has left in a request. */
export function keyOf([componentName = ""]: readonly string[], componentType: string): ComponentKey {
  return { componentName, componentType };
}

/** The package's copy of a component, if it has one. Refuses unless this user may change it now. */
export function changeable({ store, item, context }: InPackage, key: ComponentKey): Component | undefined {
  const label = componentKey(key);
  if (item.packageStatus === statusCodes.frozen && !item.unfrozenParts?.includes(label)) {
    throw refusal("status", `${item.package} is in FRZ status. Unfreeze ${label}, or revert the package.`);
  }
  const held = store.component(item.package, key);
  if (held?.lockComponent === "Y" && held.userid && held.userid !== context.call.userid) {
    throw refusal("componentLocked", `${label} is locked by ${held.userid} in ${item.package}.`);
  }
  return held;
}

/** The same, for a function that gives the component content, which a scratch or rename request cannot have. */
export function stageable(input: InPackage, key: ComponentKey): Component | undefined {
  const held = changeable(input, key);
  if (!held?.utilType) return held;
  const cause = `${input.item.package} has a request to ${held.utilType === "S" ? "scratch" : "rename"}`;
  throw refusal("componentExists", `${cause} ${componentKey(key)}. Delete that component first.`);
}

/** The member of a component's name, or the whole data set if it is sequential. */
export function placeIn(catalog: Catalog, name: string, { componentName }: ComponentKey): Place {
  const dataSet = catalog.find(name);
  return { name, member: !dataSet || isPartitioned(dataSet) ? componentName : undefined };
}

/** A data set that a request names needs the same user access and exit grant as in a DSS request. */
export function requirePlace(context: HandlerContext, access: "read" | "write", place: Place): void {
  if (context.call.allow?.governsDss) requireGrant(context.call, access, place);
  requireDataSetAccess(context, place.name, access);
}

/** An audit says nothing about components that changed after it. */
export function forgetAudit({ store, item }: InPackage): void {
  if (item.auditReturnCode !== undefined) store.save({ ...item, auditReturnCode: undefined, auditFindings: undefined });
}

/** Stores a component as changed now, by this user. */
export function recordChange(input: InPackage, component: Component): void {
  const { store, item, context } = input;
  const { date, time } = localNow(context.options);
  const stamp = { userid: context.call.userid, dateLastModified: date, timeLastModified: time };
  // Its content no longer comes from a build.
  const origin = { sourceComponentName: undefined, sourceComponentType: undefined };
  store.saveComponent(item.package, { ...component, ...stamp, ...origin });
  forgetAudit(input);
}
