// Writes the pages under docs/ that are derived from tables in src/. A test fails when one is out of date.
import { writeFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";
import { packageFile } from "../src/common/own-files.ts";
import { exitPointsPage } from "./docs/exit-points.ts";
import { functionsPage } from "./docs/functions.ts";
import { xmlReferencePage } from "./docs/xml-reference.ts";

export const pages: Record<string, () => string> = {
  "docs/reference/exit-points.md": exitPointsPage,
  "docs/reference/functions.md": functionsPage,
  "docs/reference/xml-reference.md": xmlReferencePage,
};

/** A page as it should stand in the repository. */
export async function render(name: string, page: () => string): Promise<string> {
  const filepath = packageFile(name);
  const text = `<!-- Written by scripts/write-docs.ts. Change its sources and run it again. -->\n\n${page()}`;
  return format(text, { ...(await resolveConfig(filepath)), filepath });
}

if (import.meta.main) {
  for (const [name, page] of Object.entries(pages)) writeFileSync(packageFile(name), await render(name, page));
}
