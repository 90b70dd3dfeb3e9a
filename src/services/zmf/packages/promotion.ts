// Promotion levels, and the copies of components in their libraries. A component is in one level of a site at a time.
import { excerpt } from "../../../common/text.ts";
import type { Catalog, Place } from "../../datasets/catalog/catalog.ts";
import type { Site } from "../site.ts";
import type { Values } from "../tables/service.ts";
import type { Component, ComponentKey } from "./component.ts";
import { promotionLibrary, removeMember } from "./libraries.ts";
import { refusal } from "./messages.ts";
import type { Package, promotionLevelTags } from "./package.ts";

export type Level = Values<typeof promotionLevelTags>;
type LevelKey = Omit<Level, "promotionName">;

export function describeLevel({ promotionSiteName, promotionName, promotionLevel }: Level): string {
  return `${promotionName} (level ${Number(promotionLevel)} at ${promotionSiteName})`;
}

/** The application's levels that agree with all that `asked` states. */
export function levelsMatching(site: Site, applName: string, asked: Partial<Level>): Level[] {
  return (site.sections.promotionLevels.get(applName) ?? [])
    .filter(
      (level) =>
        (!asked.promotionSiteName || asked.promotionSiteName === level.promotionSiteName) &&
        (!asked.promotionName || asked.promotionName === level.promotionName) &&
        (!asked.promotionLevel || Number(asked.promotionLevel) === Number(level.promotionLevel)),
    )
    .map(({ promotionSiteName, promotionName, promotionLevel }) => ({
      promotionSiteName,
      promotionName,
      promotionLevel,
    }));
}

export function requireLevel(site: Site, applName: string, asked: Partial<Level>): Level {
  const [level, ...others] = levelsMatching(site, applName, asked);
  if (level && others.length === 0) return level;
  const listed = (levels: Level[]): string => excerpt(levels.map(describeLevel).join(", "), 160);
  if (level) throw refusal("promotionLevel", `Name one promotion level: ${listed([level, ...others])}.`);
  const all = levelsMatching(site, applName, {});
  const hint = all.length > 0 ? `It has ${listed(all)}.` : "Add one to promotionLevels in the site file.";
  throw refusal("promotionLevel", `${applName} has no such promotion level. ${hint}`);
}

export function isPromotedTo({ promotedTo = [] }: Component, level: LevelKey): boolean {
  return promotedTo.some(
    (each) =>
      each.promotionSiteName === level.promotionSiteName &&
      Number(each.promotionLevel) === Number(level.promotionLevel),
  );
}

export function promotionPlace(applName: string, level: LevelKey, component: ComponentKey): Place {
  return { name: promotionLibrary(applName, level, component.componentType), member: component.componentName };
}

/** Deletes a component's promoted copies, at one site or at all. Gives the component as it should then be stored. */
export function withoutPromotion(
  catalog: Catalog,
  applName: string,
  component: Component,
  siteName?: string,
): Component {
  const { promotedTo = [], ...rest } = component;
  const kept = promotedTo.filter((level) => siteName !== undefined && level.promotionSiteName !== siteName);
  for (const level of promotedTo) {
    if (!kept.includes(level)) removeMember(catalog, promotionPlace(applName, level, component));
  }
  return kept.length > 0 ? { ...rest, promotedTo: kept } : rest;
}

/** The package, with the tags of its latest promotion to a level that still holds one of its components. */
export function withLastPromotion(item: Package, components: readonly Component[]): Package {
  const last = item.promotionHistory?.findLast(
    (entry) => entry.action === "P" && components.some((component) => isPromotedTo(component, entry)),
  );
  return {
    ...item,
    lastPromotionLevel: last?.promotionLevel,
    lastPromotionName: last?.promotionName,
    lastPromotionSite: last?.promotionSiteName,
    lastPromoter: last?.promoter,
    datePromoted: last?.date,
  };
}
