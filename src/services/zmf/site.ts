import { relative, resolve } from "node:path";
import type { CodePage } from "../../common/code-pages.ts";
import { checkedText } from "../../common/decode.ts";
import { readBytes } from "../../common/read-file.ts";
import { isMapping } from "../../common/schema.ts";
import { excerpt } from "../../common/text.ts";
import { YamlFile, type Problem } from "../../common/yaml-file.ts";
import { Declarations, type Outline } from "../datasets/catalog/declarations.ts";
import { Rows, type RowList } from "./rows.ts";
import { brokenRules } from "./site-rules.ts";
import { sections, sectionsSchema, siteVersion, type Sections } from "./site-sections.ts";
import { tables } from "./tables/index.ts";
import type { Row, ServiceTable, Values } from "./tables/service.ts";
import { didYouMeanService, isUntyped, storedTable } from "./untyped.ts";
import { readTags, type Findings } from "./values.ts";

export const maxSiteBytes = 100_000_000;
const maxWarnings = 100;

export interface SiteOptions {
  /** The project, from which messages give the file's path. */
  dir: string;
  codePage?: CodePage;
}

/** What the local ZMF knows of a site. */
export interface Site {
  rows<Table extends ServiceTable>(table: Table): RowList<Values<Table["result"]>>;
  /** The list services that have rows here, but no table. */
  readonly untypedLists: readonly string[];
  readonly sections: Sections;
  readonly warnings: string[];
  readonly synced?: Synced;
  /** Saves reading the `datasets` section to learn whether it has changed. */
  readonly datasetsOutline?: Outline;
}

/** The digests of stores that are up to date with a site. While a store has its digest, the section need not be read. */
export interface Synced {
  packages?: string;
  datasets?: string;
}

/** The warnings about a site file. Throws BAD_CONFIG if it cannot be used. */
export function checkSite(path: string | undefined, options: SiteOptions, site = readSite(path, options)): string[] {
  new Declarations(site.sections.datasets, { ...options, site: path }).read();
  return site.warnings;
}

/** Reads and checks a site file. With no file the site is empty. */
export function readSite(path: string | undefined, options: SiteOptions): Site {
  if (path === undefined) return siteOf(new YamlFile("", "the site file"));
  return siteFromBytes(readSiteBytes(path, options), path, options);
}

export function siteLabel(path: string, { dir }: SiteOptions): string {
  return relative(dir, resolve(dir, path));
}

export function readSiteBytes(path: string, options: SiteOptions): Buffer {
  const label = siteLabel(path, options);
  return readBytes(resolve(options.dir, path), { label, maxBytes: maxSiteBytes, code: "BAD_CONFIG" });
}

export function siteFromBytes(bytes: Buffer, path: string, options: SiteOptions): Site {
  const [label, code] = [siteLabel(path, options), "BAD_CONFIG" as const];
  const text = checkedText(bytes, path, { label, code, codePage: options.codePage });
  return siteOf(new YamlFile(text, label, code, { compact: true }));
}

/** Checks a parsed site file. An unknown tag is a warning, or with `strict` an error. */
export function siteOf(file: YamlFile, { strict = false } = {}): Site {
  const content = file.value ?? {};
  if (!isMapping(content)) {
    throw file.error({ path: [], message: "a site file should hold names of list services, each with its rows." });
  }
  if (Number(content.version) > siteVersion) {
    const message = `this file has version ${Number(content.version)}, but this hllx reads only ${siteVersion}. Upgrade hllx.`;
    throw file.error({ path: ["version"], message });
  }
  const problems: Problem[] = [];
  const unknownTags = new Map<string, Problem>();
  const findings: Findings = {
    handWritten: true,
    problem: (path, message) => problems.push({ path, message }),
    unknown(path, message) {
      // An imported list repeats its unknown tags in every row; once is enough to hear of them.
      const id = path.filter((step) => typeof step === "string").join("/");
      if (!unknownTags.has(id) && unknownTags.size < maxWarnings) unknownTags.set(id, { path, message: message() });
      return true;
    },
  };

  const lists = new Map<string, Rows>();
  const doubts: Problem[] = [];
  const others: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(content)) {
    const table = storedTable(name.toUpperCase());
    if (table && lists.has(table.name)) problems.push({ path: [name], message: `${table.name} is given twice.` });
    else if (table) {
      const rows = readRows(table, value, findings);
      lists.set(table.name, new Rows(rows));
      // The rules expect valid values.
      for (const { index, tag, message } of problems.length > 0 ? [] : brokenRules(table, rows)) {
        doubts.push({ path: Array.isArray(value) ? [name, index, tag] : [name, tag], message });
      }
    } else if (Object.keys(sections).some((key) => key.toLowerCase() === name.toLowerCase())) others[name] = value;
    else problems.push({ path: [name], message: unknownSection(name) });
  }
  const parsed = sectionsSchema.safeParse(others);
  if (!parsed.success || problems.length > 0)
    throw file.error(...(parsed.error?.issues ?? []), ...problems.slice(0, 10_000));
  if (strict && unknownTags.size > 0) throw file.error(...unknownTags.values());
  return {
    rows: <Table extends ServiceTable>(table: Table) =>
      (lists.get(table.name) ?? new Rows([])) as unknown as Rows<Values<Table["result"]>>,
    untypedLists: [...lists.keys()].filter((name) => !tables.has(name)),
    sections: parsed.data,
    warnings: [
      ...[...unknownTags.values()].map(({ path, message }) => `${file.where(path)}: ${message} It is kept as it is.`),
      ...doubts.map(({ path, message }) => `${file.where(path)}: ${message}`),
    ],
  };
}

function unknownSection(name: string): string {
  if (tables.has(name.toUpperCase()))
    return `the local ZMF computes the results of ${name}, so a site file has no rows for it.`;
  const stored = [...tables.values()].filter(({ key }) => key).map((table) => table.name);
  const hint = didYouMeanService(name, [...stored, ...Object.keys(sections)]);
  return `${excerpt(name)} is not a list service or a section of a site file.${hint}`;
}

function readRows(table: ServiceTable, value: unknown, all: Findings): Row[] {
  const { name, result, key } = table;
  const findings = isUntyped(table) ? { ...all, unknown: () => true } : all;
  const seen = new Set<string>();
  return (Array.isArray(value) ? (value as unknown[]) : value === null ? [] : [value]).map((item, i) => {
    const path = Array.isArray(value) ? [name, i] : [name];
    const row = readTags(result, item, findings, path);
    if (!key) return row;
    const id = JSON.stringify(key.map((tag) => row[tag]));
    if (seen.has(id)) {
      const same = key.length === 0 ? "" : ` with the same ${key.join(" and ")}`;
      findings.problem(path, `${name} already has a row${same}.`, "");
    }
    seen.add(id);
    return row;
  });
}
