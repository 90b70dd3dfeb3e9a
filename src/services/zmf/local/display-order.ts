import type { Site } from "../site.ts";
import { applicationParameters, type inheritedTags } from "../tables/parms.ts";
import { globalsOf } from "./parms.ts";

interface Numbered {
  displayOrderNo?: string;
}

type ApplicationSwitch = keyof typeof inheritedTags & `enableDisplayOrder${string}`;

function byNumber<R extends Numbered>(rows: readonly R[], enabled: string | undefined): readonly R[] {
  const rank = (row: R): number => Number(row.displayOrderNo ?? Number.MAX_VALUE);
  return enabled === "Y" ? rows.toSorted((a, b) => rank(a) - rank(b)) : rows;
}

/** Rows by their display order number if the global parameter is Y, and otherwise as they stand. */
export function inGlobalOrder<R extends Numbered>(
  rows: readonly R[],
  site: Site,
  parameter: ApplicationSwitch | "enableDisplayOrderReason",
): readonly R[] {
  return byNumber(rows, globalsOf(site)[parameter]);
}

/** Each application's rows together, ordered as the parameter in force for that application says. */
export function inApplicationOrder<R extends Numbered & { applName: string }>(
  rows: readonly R[],
  site: Site,
  parameter: ApplicationSwitch,
): R[] {
  const fallback = globalsOf(site)[parameter];
  return [...Map.groupBy(rows, (row) => row.applName)].flatMap(([applName, own]) => {
    const [application] = site.rows(applicationParameters).select({ applName });
    return byNumber(own, application?.[parameter] ?? fallback);
  });
}
