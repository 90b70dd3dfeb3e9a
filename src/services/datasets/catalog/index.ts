import { join } from "node:path";
import type { ZmfOptions } from "../../zmf/local/handler.ts";
import { localNow } from "../../zmf/packages/calendar.ts";
import type { Site } from "../../zmf/site.ts";
import { Catalog } from "./catalog.ts";
import { Declarations } from "./declarations.ts";

export type { Catalog } from "./catalog.ts";

type Options = Pick<ZmfOptions, "dir" | "site" | "codePage" | "stateDir" | "timeZone" | "now">;

/** The project's catalogue, with the site file's data sets in it. Handlers get it with `use(openCatalog)`. */
export function openCatalog(options: Options, site: Site): Catalog {
  const declarations = new Declarations(site.sections.datasets, options);
  return new Catalog(join(options.stateDir, "catalog.db"), declarations, (user) => ({ user, ...localNow(options) }));
}
