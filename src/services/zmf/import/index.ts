import { labelOf, readBytes } from "../../../common/read-file.ts";
import { excerpt, grouped } from "../../../common/text.ts";
import { applicationClassOf } from "../local/access.ts";
import { siteVersion } from "../site-sections.ts";
import { maxSiteBytes, siteOf, type SiteOptions } from "../site.ts";
import { messageIdOf, nothingFoundId } from "../status.ts";
import { tables } from "../tables/index.ts";
import { globalParameters } from "../tables/parms.ts";
import { hasWildcards } from "../../../common/wildcards.ts";
import { didYouMeanService, isUntyped, storedTable } from "../untyped.ts";
import { readReplies, type SavedReply } from "../xml/messages.ts";
import { xmlLimits } from "../xml/source.ts";
import { EditableFile } from "../../../common/editable-file.ts";
import { ListMerge, type Notes } from "./merge.ts";
import { writeRows } from "./write-rows.ts";
import { YamlEditor } from "../../../common/yaml-editor.ts";

const maxNotes = 100;
const newSite = `# Under each list service's name, the rows that it returns.\nversion: ${siteVersion}\n`;

interface ImportOptions extends SiteOptions {
  /** The site file, which need not exist. */
  site: string;
  /** The application of results that name none. */
  applName?: string;
  /** Gives a warning about a change of the class that protects applications. */
  describeClassChange?: (oldClass: string, newClass: string) => string;
}

interface ImportReport {
  /** The site file's path, relative to the project. */
  site: string;
  written: boolean;
  services: { name: string; added: number; updated: number; unchanged: number }[];
  warnings: string[];
  /** What was not imported, and why. */
  skipped: string[];
}

/** Adds the rows of saved replies to the site file. If this throws, the file is as it was. */
export function importReplies(paths: readonly string[], options: ImportOptions): ImportReport {
  const file = new EditableFile(options.site, { ...options, maxBytes: maxSiteBytes });
  const editor = new YamlEditor(file.text?.trim() ? file.text : newSite, file.label);
  const site = siteOf(editor.file);
  const merges = new Map<string, ListMerge>();
  const warnings: string[] = [];
  const skipped: string[] = [];

  for (const path of paths) {
    const label = labelOf(path);
    const bytes = readBytes(path, { maxBytes: xmlLimits.replyBytes });
    const replies = readReplies(bytes, {
      label,
      codePage: options.codePage,
      saved: true,
      warn: (text) => warnings.push(text),
    });
    replies.forEach((reply, i) => {
      const where = `${label}: ${replies.length > 1 ? `reply ${i + 1}, ` : ""}${excerpt(reply.name)}`;
      const table = storedTable(reply.name);
      const skipReason = reasonToSkip(reply);
      if (skipReason) skipped.push(`${where} was not imported: ${skipReason}`);
      if (skipReason || !table) return;
      const merge = merges.get(table.name) ?? new ListMerge(table, site.rows(table).all);
      merges.set(table.name, merge);
      const applName = requested(reply, "applName") ?? options.applName;
      const notes: Notes = {
        warn: (message) => warnings.push(`${where}: ${message}`),
        skip: (message) => skipped.push(`${where}: ${message}`),
      };
      if (isUntyped(table)) merge.addUntyped(reply.results, { applName, package: requested(reply, "package") }, notes);
      else merge.add(reply.results, applName, notes);
    });
  }

  const services = [...merges].map(([name, { added, matched }]) => {
    const updated = matched.filter(({ changes }) => Object.keys(changes).length > 0).length;
    return { name, added: added.length, updated, unchanged: matched.length - updated };
  });
  const written = services.some(({ added, updated }) => added + updated > 0);
  if (written) file.save(writeRows(editor, site, merges));
  const report = { site: file.label, written, services, warnings: truncated(warnings), skipped: truncated(skipped) };
  const oldClass = applicationClassOf(site).toUpperCase();
  const imported = merges.get(globalParameters.name)?.rows[0]?.resourceClassName;
  const newClass = typeof imported === "string" ? imported.toUpperCase() : oldClass;
  if (newClass !== oldClass && options.describeClassChange) {
    report.warnings.push(options.describeClassChange(oldClass, newClass));
  }
  return report;
}

/** Names a site file in a configuration file that names none. */
export function nameSite(configPath: string, site: string, options: SiteOptions): void {
  const file = new EditableFile(configPath, { ...options, maxBytes: maxSiteBytes });
  const text = file.text ?? "";
  const editor = new YamlEditor(text, file.label);
  if (editor.file.value === null) return file.save(`${text}\nzmf: { site: ${site} }\n`.trimStart());
  if ((editor.file.value as { zmf?: unknown }).zmf) editor.set(["zmf"], { site });
  else editor.set([], { zmf: { site } });
  file.save(editor.text);
}

function reasonToSkip({ name, returnCode, message }: SavedReply): string | undefined {
  if (!storedTable(name)) {
    if (tables.has(name)) return "the local ZMF computes this service's results, so a site file has no rows for it.";
    const hint = didYouMeanService(name);
    return hint
      ? `it is not a service that is known here.${hint}`
      : "a site file holds only the rows of LIST services.";
  }
  if (Number(returnCode) < 8 || messageIdOf(message) === nothingFoundId) return undefined;
  return `it reports a failure: ${excerpt(message, 200)}`;
}

function requested({ request }: SavedReply, tag: string): string | undefined {
  const name = request?.[tag];
  return typeof name === "string" && name !== "" && !hasWildcards(name) ? name : undefined;
}

function truncated(notes: string[]): string[] {
  return notes.length > maxNotes
    ? [...notes.slice(0, maxNotes), `and ${grouped(notes.length - maxNotes)} more.`]
    : notes;
}
