// Brings users' files into the catalogue. Every file is read and checked first, and then all are stored as one change.
import type { CodePage } from "../../../common/code-pages.ts";
import { HllxError } from "../../../common/errors.ts";
import { excerpt } from "../../../common/text.ts";
import { completeAttributes, isPartitioned, type Attributes, type Baseline } from "./attributes.ts";
import type { Catalog, Place } from "./catalog.ts";
import { listFolder, readMembers, readRecords, statOf } from "./files.ts";
import { fullName } from "./names.ts";
import { hashToken } from "./records.ts";

interface LoadOptions {
  user: string;
  codePage: CodePage;
  /** For a data set that does not exist yet. One that does must agree. */
  format?: Pick<Partial<Attributes>, "recordFormat" | "recordLength">;
  /** Allows other content to be written over what is stored. */
  replace?: boolean;
  /** Adds a level to each member that differs, in place of writing over it. */
  baseline?: Baseline;
}

/** Full names, by what became of them, and the paths that were skipped. */
type LoadReport = Record<"added" | "changed" | "unchanged" | "skipped", string[]>;

/** Loads a folder as members, or a file as a member or a sequential data set. */
export function loadFiles(catalog: Catalog, { name, member }: Place, path: string, options: LoadOptions): LoadReport {
  const { user, codePage, format = {}, replace, baseline } = options;
  const folder = path !== "-" && statOf(path)?.isDirectory() ? listFolder(path) : undefined;
  const existing = catalog.find(name);
  const dataOrg = folder || member || baseline ? "PDS" : "PS";
  const attributes = existing ?? completeAttributes(name, { ...format, dataOrg });
  const { recordFormat, recordLength } = attributes;
  if (
    (format.recordFormat ?? recordFormat) !== recordFormat ||
    (format.recordLength ?? recordLength) !== recordLength
  ) {
    throw new HllxError("BAD_INPUT", `${name} exists as ${recordFormat} ${recordLength}, which loading cannot change.`);
  }
  const contents: Map<string | undefined, string[]> =
    isPartitioned(attributes) && !member
      ? readMembers(folder?.files ?? [path], attributes, codePage)
      : new Map([[member, readRecords(path, attributes, codePage)]]);

  return catalog.transaction(() => {
    const report: LoadReport = { added: [], changed: [], unchanged: [], skipped: folder?.others ?? [] };
    if (!catalog.find(name)) catalog.allocate(name, attributes);
    if (baseline) {
      const deltaLib = baseline.deltaLib ?? catalog.get(name).baseline?.deltaLib ?? `${name}.DELTA`;
      catalog.defineBaseline(name, { ...baseline, deltaLib });
    }
    for (const [key, records] of contents) {
      const [old] = catalog.members(name, key ?? "");
      const outcome = !old ? "added" : old.hashToken === hashToken(records) ? "unchanged" : "changed";
      report[outcome].push(fullName(name, key));
      if (outcome === "unchanged") continue;
      if (baseline) catalog.addLevel({ name, member: key }, records, user);
      else catalog.write({ name, member: key }, records, user);
    }
    if (report.changed.length > 0 && !replace && !baseline) {
      const names = excerpt(report.changed.join(", "), 300);
      throw new HllxError("BAD_INPUT", `Other content is stored in ${names}. Add --replace to write over it.`);
    }
    return report;
  });
}
