import { markLater } from "./first-release.ts";
import type { AreaTable, Layout } from "./layout.ts";
import { tables, userFields } from "./tables/index.ts";

/** A functional area of ZMF, such as PCRE for package create. */
export type Area = keyof typeof tables;

export type Layouts = Record<Area, Layout>;

export const areaNames = Object.keys(tables) as readonly Area[];

export function isArea(name: string): name is Area {
  return Object.hasOwn(tables, name);
}

export function tableOf(area: Area): AreaTable {
  return tables[area];
}

/** Without the tables' points, since a layout is sent to the enclave. */
export const builtInLayouts = Object.fromEntries(
  areaNames.map((area): [Area, Layout] => [area, { ...markLater(tables[area]), userFields: userFields[area] }]),
) as Layouts;
