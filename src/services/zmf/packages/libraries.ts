// The catalogue's libraries that hold components: staging, promotion and baseline. Each is allocated on first write.
import type { Catalog, Place } from "../../datasets/catalog/catalog.ts";
import type { Site } from "../site.ts";
import { globalParameters } from "../tables/parms.ts";
import type { ComponentKey } from "./component.ts";
import type { Package } from "./package.ts";

type Owner = Pick<Package, "applName" | "packageId">;

const defaultStagingModel = "CMN.????.#######";

/** From the site's stageDevLibModel, where `????` is the application and a run of `#` is the package's number. */
export function stagingLibrary(site: Site, { applName, packageId }: Owner, libType: string): string {
  const model = site.rows(globalParameters).all[0]?.stageDevLibModel || defaultStagingModel;
  const prefix = model.toUpperCase().replace(/\?+|#{2,}/g, (run, at: number) => {
    if (run.startsWith("?")) return applName;
    // A part of a data set name cannot start with a digit.
    return run.length > packageId.length || model[at - 1] === "." ? `#${packageId}` : packageId;
  });
  return `${prefix}.${libType}`;
}

export function promotionLibrary(
  applName: string,
  { promotionSiteName, promotionLevel }: Record<"promotionSiteName" | "promotionLevel", string>,
  libType: string,
): string {
  return `CMN.PROMO.${applName}.${promotionSiteName}.L${String(Number(promotionLevel)).padStart(2, "0")}.${libType}`;
}

const ownLibraryName = /^CMN\.(?:PROMO\.([^.]{1,4})\.[^.]+\.L\d\d|([^.]{1,4})\.#\d{6})\.[^.]+$/;

/** The application of a promotion library, or of a staging library that is named by the default model. */
export function applicationOfLibrary(name: string): string | undefined {
  const [, promoting, staging] = ownLibraryName.exec(name) ?? [];
  return promoting ?? staging;
}

/** The library that the catalogue has as this baseline, or else the name that the first install gives it. */
export function baselineLibrary(catalog: Catalog, applName: string, libType: string): string {
  return catalog.findBaseline(applName, libType)?.name ?? `CMN.BASE.${applName}.${libType}`;
}

export function stagingPlace(site: Site, owner: Owner, { componentName, componentType }: ComponentKey): Place {
  return { name: stagingLibrary(site, owner, componentType), member: componentName };
}

export function baselinePlace(catalog: Catalog, applName: string, component: ComponentKey): Place {
  return { name: baselineLibrary(catalog, applName, component.componentType), member: component.componentName };
}

/** A member's hash token, or undefined if the member or its library does not exist. It reads no content. */
export function tokenAt(catalog: Catalog, { name, member }: Place): string | undefined {
  if (!catalog.find(name)) return undefined;
  return catalog.members(name, member).find((entry) => entry.name === member)?.hashToken;
}

/** A member's records, or undefined if the member or its library does not exist. */
export function recordsAt(catalog: Catalog, place: Place): string[] | undefined {
  return tokenAt(catalog, place) === undefined ? undefined : catalog.read(place).records;
}

/** Allocates a library unless it exists, with the record format of the library `like`, or else as FB 80. */
export function ensureLibrary(catalog: Catalog, name: string, like?: string): void {
  if (catalog.find(name)) return;
  const model = like === undefined ? undefined : catalog.find(like);
  catalog.allocate(name, model && { recordFormat: model.recordFormat, recordLength: model.recordLength });
}

/** Deletes a member, if it exists. */
export function removeMember(catalog: Catalog, place: Place): void {
  if (tokenAt(catalog, place) !== undefined) catalog.delete(place);
}

/** Writes a component to its staging library, which is allocated like its baseline. Gives its hash token. */
export function writeStaged(
  { catalog, site, user }: { catalog: Catalog; site: Site; user: string },
  owner: Owner,
  component: ComponentKey,
  records: readonly string[],
): string {
  const place = stagingPlace(site, owner, component);
  ensureLibrary(catalog, place.name, baselineLibrary(catalog, owner.applName, component.componentType));
  catalog.write(place, records, user);
  return tokenAt(catalog, place) ?? "";
}
