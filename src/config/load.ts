import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { readPoint, unlistedWarning, type Point } from "../areas/points.ts";
import { HllxError, messageOf } from "../common/errors.ts";
import { nameOf, ProjectVariable, type PostgresSettings } from "../common/postgres/settings.ts";
import { isMapping } from "../common/schema.ts";
import type { Allow } from "../services/service.ts";
import { didYouMean, distance } from "../common/suggest.ts";
import { excerpt, grouped } from "../common/text.ts";
import { timeZoneProblem } from "../common/time-zone.ts";
import { YamlFile, type Problem, type ValuePath } from "../common/yaml-file.ts";
import { languages } from "../languages/index.ts";
import { allowSchema, settingsOf } from "../services/index.ts";
import { isInClear } from "../services/zmf/remote/settings.ts";
import { EnvironmentView, environmentsOf, findEnvironment } from "./environments.ts";
import { latestVersion, type Settings } from "./schema.ts";
import { mergeSettings, settingsLimits, type ExitSettings } from "./settings.ts";
import { readVariables, type ReadVariable } from "./variables.ts";

interface Limits {
  cpuMs: number;
  wallMs: number;
  memoryMb: number;
}

/** A module named in a definition. */
export interface ModuleRef {
  /** Absolute. */
  path: string;
  active: boolean;
  /** Where it was named, such as `hllx.yaml:7`. */
  where: string;
}

export type { ExitSettings };

/** One exit at a point. */
export interface Definition {
  point: Point;
  main?: ModuleRef;
  debug?: ModuleRef & { users: string[] };
  limits: Limits;
  allow: Allow;
  /** The project's settings, with the exit's own laid over them. */
  settings: ExitSettings;
  /** Whether its verdict, failure and data are ignored. */
  observe: boolean;
  /** Whether a main exit's V8 context may be cleaned and used for its next call. */
  reuseContext: boolean;
  /** Its place in the point's list, from 1. Absent if it is the point's only exit. */
  position?: number;
}

/** A project's settings, with defaults filled in and paths made absolute. */
export interface Config extends Omit<Settings, "exits" | "limits" | "environments"> {
  dir: string;
  stateDir: string;
  traceDir: string;
  /** Every exit, in the order of the file. */
  definitions: Definition[];
  /** The name of the environment that was laid over the file, if any. */
  environment?: string;
  /** The names of all the file's environments. */
  environments: string[];
  /** Reads the process's environment, and then the project's .env file. */
  variable: ReadVariable;
  limits: Limits;
  warnings: string[];
  /** The place of a value in the file, such as `hllx.yaml:7`. */
  where: (path: ValuePath) => string;
}

export const configName = "hllx.yaml";
export const maxConfigBytes = 1_000_000;

const defaultLimits: Limits = { cpuMs: 1000, wallMs: 10_000, memoryMb: 64 };

export interface LoadOptions {
  /** Whether a folder without hllx.yaml is a project without exits. */
  optional?: boolean;
  /** One of the file's `environments`, or "" for none. Defaults to the variable HLLX_ENV. */
  environment?: string;
  /** Leaves each `${NAME}` of a setting as it is, and puts a dummy for an origin that has one. For checks, not for a host. */
  keepUnset?: boolean;
}

/** Reads a project's hllx.yaml and .env. A mistake in any of its environments is an error. */
export function loadConfig(folder: string, { optional = false, environment, keepUnset }: LoadOptions = {}): Config {
  const dir = resolve(folder);
  const file = readConfigFile(dir, optional);
  refuseLaterVersion(file);
  refuseUnindentedPoints(file);
  const warnings: string[] = [];
  const variable = readVariables(dir, (text) => warnings.push(text));
  const wanted = environment ?? (existsSync(join(dir, configName)) ? variable("HLLX_ENV") : "");
  const chosen = wanted ? findEnvironment(file, wanted) : undefined;
  const project = { dir, variable, environments: environmentsOf(file) };
  const view = new EnvironmentView(file, chosen, keepUnset ? undefined : variable);
  const config = configOf(view, { ...project, environment: chosen, warnings });
  // Otherwise a mistake would be found only on the machine that uses that environment.
  for (const other of project.environments.filter((name) => name !== chosen)) {
    configOf(new EnvironmentView(file, other), { ...project, warnings: [] });
  }
  return config;
}

function configOf(
  file: EnvironmentView,
  project: Pick<Config, "dir" | "variable" | "environment" | "environments" | "warnings">,
): Config {
  const { dir, variable } = project;
  const { exits, ...settings } = file.parse();
  // A project made on Windows must work elsewhere.
  const resolvePath = (path: string): string => resolve(dir, path.replaceAll("\\", "/"));
  const config: Config = {
    ...settings,
    ...project,
    stateDir: join(dir, ".hllx"),
    traceDir: join(dir, "trace"),
    definitions: [],
    where: (path) => file.where(path),
    limits: { ...defaultLimits, ...settings.limits },
    zmf: { ...settings.zmf, site: settings.zmf.site ? resolvePath(settings.zmf.site) : undefined },
  };

  for (const language of languages) {
    if (!language.resolveSettings) continue;
    const warn = (path: ValuePath, text: string): void =>
      void config.warnings.push(`${file.where([language.name, ...path])}: ${text}`);
    const resolved = language.resolveSettings(settingsOf(language, settings), { resolvePath, warn });
    Object.assign(config, { [language.name]: resolved });
  }

  if (settings.zmf.url !== undefined && isInClear(settings.zmf.url)) {
    config.warnings.push(`${file.where(["zmf", "url"])}: with http, ZMF's password crosses the network unencrypted.`);
  }

  const zoneProblem = timeZoneProblem(config.timeZone);
  if (zoneProblem && config.version >= 2) throw file.error({ path: ["timeZone"], message: zoneProblem });
  if (zoneProblem) config.warnings.push(`${file.where(["timeZone"])}: ${zoneProblem}`);

  config.warnings.push(...maskWarnings(config));
  config.definitions = readDefinitions(file, exits, config, resolvePath);
  const bind = (postgres?: PostgresSettings): void => {
    if (postgres) postgres.env = new ProjectVariable(nameOf(postgres.env), variable, config.version);
  };
  for (const section of [config.vpool, ...Object.values(config.sql)]) bind(section.postgres);
  return config;
}

/** A name may also be that of a header or a key, so only one that is close to a field's is reported. */
function maskWarnings(config: Config): string[] {
  const { mask = [] } = config.trace;
  if (mask.length === 0) return [];
  const fields = Object.values(config.layouts)
    .flatMap((layout) => [layout, ...Object.values(layout.chains)])
    .flatMap((each) => Object.entries(each.fields))
    .flatMap(([name, { le }]) => (le ? [name, le] : [name]));
  const bare = (name: string): string => name.replace(/[^a-z0-9]/gi, "").toLowerCase();
  return mask.flatMap((name, index) => {
    if (fields.some((field) => bare(field) === bare(name))) return [];
    const alike = fields.filter((field) => distance(bare(field), bare(name)) <= (name.length < 8 ? 1 : 2));
    const hint = didYouMean(name, alike);
    return hint ? `${config.where(["trace", "mask", index])}: ${excerpt(name)} masks no data field.${hint}` : [];
  });
}

function readDefinitions(
  file: EnvironmentView,
  exits: Settings["exits"],
  config: Config,
  resolvePath: (path: string) => string,
): Definition[] {
  const { sql } = config;
  const definitions: Definition[] = [];
  const problems: Problem[] = [];
  const seen = new Set<string>();
  for (const [name, list] of Object.entries(exits)) {
    let path: ValuePath = ["exits", name];
    const where = (...steps: string[]): string => file.where([...path, ...steps]);
    try {
      const point = readPoint(name);
      if (seen.has(point.name)) throw new Error(`${point.name} is defined twice.`);
      seen.add(point.name);
      if (!point.listed) config.warnings.push(`${where()}: ${unlistedWarning(point)}`);
      for (const [index, item] of list.entries()) {
        const { module, active, observe, reuseContext, debug, limits, allow, settings: own } = item;
        path = ["exits", name, index];
        if (!module && !debug) throw new Error(`${point.name} needs a module, such as exits/my-exit.ts.`);
        const unknown = [...allow.sql.read, ...allow.sql.write].find((source) => !Object.hasOwn(sql, source));
        if (unknown !== undefined) {
          const hint = didYouMean(unknown, Object.keys(sql)) || ' Describe it under "sql:".';
          config.warnings.push(`${where("allow", "sql")}: ${excerpt(unknown)} is not a data source.${hint}`);
        }
        const settings = mergeSettings(config.settings, own);
        if (JSON.stringify(settings).length > settingsLimits.chars) {
          throw new Error(`this exit's settings are over the limit of ${grouped(settingsLimits.chars)} characters.`);
        }
        definitions.push({
          point,
          main: module ? { path: resolvePath(module), active, where: where("module") } : undefined,
          debug: debug && { ...debug, path: resolvePath(debug.module), where: where("debug", "module") },
          limits: { ...config.limits, ...limits },
          allow: grantsIn(config, allow),
          settings,
          observe,
          reuseContext: reuseContext ?? config.reuseContext,
          position: list.length > 1 ? index + 1 : undefined,
        });
      }
    } catch (error) {
      problems.push({ path, message: messageOf(error) });
    }
  }
  if (problems.length > 0) throw file.error(...problems);
  return definitions;
}

/** Comes first, since a later version's new settings would otherwise be reported as mistakes. */
function refuseLaterVersion(file: YamlFile): void {
  if (isMapping(file.value) && Number(file.value.version) > latestVersion) {
    throw file.error({
      path: ["version"],
      message: `this hllx reads hllx.yaml up to version ${latestVersion}. Upgrade hllx.`,
    });
  }
}

/** A definition that has lost its indentation is a common mistake, and "unknown name" would not explain it. */
function refuseUnindentedPoints(file: YamlFile): void {
  const stray = Object.keys(isMapping(file.value) ? file.value : {}).filter((key) => /^[A-Z]{4}0[01]\w\w$/i.test(key));
  if (stray.length === 0) return;
  throw file.error(...stray.map((key) => ({ path: [key], message: `${key} should be indented under "exits:".` })));
}

function readConfigFile(dir: string, optional: boolean): YamlFile {
  const path = join(dir, configName);
  if (existsSync(path)) return YamlFile.read(path, { label: configName, maxBytes: maxConfigBytes, code: "BAD_CONFIG" });
  if (!existsSync(dir)) throw new HllxError("BAD_CONFIG", `${dir}: there is no such folder.`);
  if (optional) return new YamlFile("", configName);
  const advice = existsSync(join(dir, "hllx.yml"))
    ? "Rename hllx.yml."
    : "Run this in a project, or name one with --dir.";
  throw new HllxError("BAD_CONFIG", `${dir} has no ${configName}. ${advice}`);
}

function grantsIn({ version }: Config, allow: Allow): Allow {
  return version >= 2 ? { ...allow, governsDss: true } : allow;
}

function plainDefinition(config: Config, point: Point): Definition {
  const { limits, settings, reuseContext } = config;
  return { point, limits, settings, reuseContext, allow: grantsIn(config, allowSchema.parse({})), observe: false };
}

/** The names of the points that have an exit. */
export function definedPoints({ definitions }: Config): string[] {
  return [...new Set(definitions.map(({ point }) => point.name))];
}

/** The exits of a point, in the order in which they run. */
export function definitionsAt({ definitions }: Config, point: string): Definition[] {
  return definitions.filter((definition) => definition.point.name === point);
}

/**
 * The definition that a module runs under at a point: the only one there, or else the one that names the module.
 * `path` is absolute or within the project. `position` decides when a list names the module twice.
 */
export function definitionOf(config: Config, point: string, path: string, position?: number): Definition | undefined {
  const all = definitionsAt(config, point);
  if (all.length === 1 && position === undefined) return all[0];
  const wanted = resolve(config.dir, path);
  const naming = all.filter(({ main, debug }) => main?.path === wanted || debug?.path === wanted);
  return naming.find((each) => each.position === position) ?? naming[0];
}

/** The configuration in which `main` is a point's only exit, and decides. It has the limits, grants and settings of `like`. */
export function withModule(
  config: Config,
  point: Point,
  main: ModuleRef,
  like = definitionOf(config, point.name, main.path) ?? plainDefinition(config, point),
): Config {
  const definition = { ...like, main, debug: undefined, observe: false, position: undefined };
  const others = config.definitions.filter((each) => each.point.name !== point.name);
  return { ...config, definitions: [...others, definition] };
}
