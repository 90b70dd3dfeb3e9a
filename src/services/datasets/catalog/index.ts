import { join } from "node:path";
import type { CodePage } from "../../../common/code-pages.ts";
import { localNow, type Clock } from "../../../common/local-time.ts";
import { Catalog } from "./catalog.ts";
import { Declarations, type Outline } from "./declarations.ts";
import type { DeclaredDataSet } from "./section.ts";

export type { Catalog } from "./catalog.ts";

export const catalogFile = "catalog.db";

interface CatalogOptions extends Clock {
  /** The project's folder. */
  dir: string;
  /** The path of the site file. */
  site?: string;
  codePage: CodePage;
  stateDir: string;
}

/** Opens the project's catalogue, and adds the data sets that the site file declares. */
export function openCatalog(
  options: CatalogOptions,
  site: {
    sections: { datasets: Record<string, DeclaredDataSet> };
    synced?: { datasets?: string };
    datasetsOutline?: Outline;
  },
): Catalog {
  const declarations = new Declarations(() => site.sections.datasets, {
    ...options,
    synced: site.synced?.datasets,
    outline: site.datasetsOutline,
  });
  return new Catalog(join(options.stateDir, catalogFile), declarations, (user) => ({ user, ...localNow(options) }));
}
