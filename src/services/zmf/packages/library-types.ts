import type { Site } from "../site.ts";
import { applicationLibraryTypes, globalLibraryTypes } from "../tables/libtype.ts";
import type { Values } from "../tables/service.ts";

type LibraryType = Values<typeof globalLibraryTypes.result>;

/** The codes of a library type's likeType. */
export const like = { copy: "1", load: "2", other: "3", source: "5", ncal: "6", object: "7" } as const;

/** The likeTypes that a link step reads and writes. */
export const linkedTypes: readonly string[] = [like.load, like.ncal, like.object];

/** An application's library types over the global ones, or the global ones if it lists none. */
export function libraryTypesOf(site: Site, applName: string): LibraryType[] {
  const globals = site.rows(globalLibraryTypes);
  const own = site.rows(applicationLibraryTypes).select({ applName });
  if (own.length === 0) return [...globals.all];
  return own.map((row) => ({ ...globals.select({ libType: row.libType })[0], ...row }));
}

export function findLibraryType(site: Site, applName: string, libType: string): LibraryType | undefined {
  return libraryTypesOf(site, applName).find((row) => row.libType === libType);
}
