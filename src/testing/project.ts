// The loaded project. The tests of one process share it, because it is slow to load and no test can change it.
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Point } from "../areas/points.ts";
import { DiagnosticError, diagnosticsOf } from "../common/diagnostics.ts";
import { HllxError } from "../common/errors.ts";
import { YamlFile } from "../common/yaml-file.ts";
import { configName, loadConfig, withModule, type Config } from "../config/load.ts";
import { ExitTable } from "../host/dispatch/exit-table.ts";
import { Declarations } from "../services/datasets/catalog/declarations.ts";
import { readSite, siteOf, type Site } from "../services/zmf/site.ts";
import { inspector } from "./debugging.ts";
import type { SiteData } from "./types.ts";
import { dependOn } from "./watch.ts";

const projects = new Map<string, Project>();

export function findProject(dir: string | URL | undefined, testPath: string | undefined): string {
  const start = testPath ? dirname(testPath) : process.cwd();
  if (dir !== undefined) return resolve(start, dir instanceof URL ? fileURLToPath(dir) : dir);
  for (let folder = start; ; folder = dirname(folder)) {
    if (existsSync(join(folder, configName))) return folder;
    if (folder === dirname(folder)) {
      throw new HllxError(
        "BAD_CONFIG",
        `There is no ${configName} in or above ${start}. Give testHost the project's dir.`,
      );
    }
  }
}

export function projectIn(dir: string, environment = process.env.HLLX_ENV): Project {
  const key = JSON.stringify([dir, environment]);
  let project = projects.get(key);
  if (!project) projects.set(key, (project = new Project(loadConfig(dir, { environment }))));
  return project;
}

class Project {
  readonly config: Config;
  readonly table: ExitTable;
  readonly #substitutes = new Map<string, ExitTable>();
  #site: Site | undefined;

  constructor(config: Config) {
    this.config = config;
    this.table = new ExitTable(config, inspector);
  }

  /** The table that has this module, and no other, at the point. */
  tableWith(point: Point, module: string): ExitTable {
    const { config } = this;
    const main = { path: resolve(config.dir, module), active: true, where: "module" };
    const key = point.name + main.path;
    let table = this.#substitutes.get(key);
    if (!table) {
      table = new ExitTable(withModule(config, point, main), inspector);
      this.#substitutes.set(key, table);
    }
    return table;
  }

  /** Checks the test's data at once, and reads the project's site file only when the function is called. */
  siteWith(data: SiteData = {}, testPath?: string): () => Site {
    const own = Object.keys(data).length > 0 ? readSiteData(data) : undefined;
    const { dir, zmf } = this.config;
    return () => {
      dependOn(testPath, () => (zmf.site ? [zmf.site] : []));
      const base = (this.#site ??= readSite(zmf.site, this.config));
      const stated = Object.entries(own?.sections ?? {}).filter(([name]) => name in data);
      const sections = { ...base.sections, ...Object.fromEntries(stated) };
      dependOn(testPath, () => new Declarations(sections.datasets, { dir, site: zmf.site }).files());
      return {
        rows: (table) => (own && table.name in data ? own : base).rows(table),
        sections,
        untypedLists: [...new Set([base, own].flatMap((site) => site?.untypedLists ?? []))],
        warnings: [],
      };
    };
  }
}

/** An unknown tag is an error in a test, although a site file may have one. */
function readSiteData(data: SiteData): Site {
  try {
    return siteOf(new YamlFile(JSON.stringify(data), "testHost's site"), { strict: true });
  } catch (error) {
    // The line numbers are those of the generated JSON, so they would not help.
    throw new DiagnosticError(
      "BAD_INPUT",
      diagnosticsOf(error).map(({ file, text }) => ({ file, text })),
    );
  }
}
