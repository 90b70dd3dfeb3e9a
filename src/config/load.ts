import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { readPoint, unlistedWarning, type Point } from "../areas/points.ts";
import { HllxError, messageOf } from "../common/errors.ts";
import { isMapping } from "../common/schema.ts";
import type { Allow } from "../services/service.ts";
import { didYouMean } from "../common/suggest.ts";
import { excerpt } from "../common/text.ts";
import { YamlFile, type Problem, type ValuePath } from "../common/yaml-file.ts";
import { languages } from "../languages/index.ts";
import { allowSchema, settingsOf } from "../services/index.ts";
import { isInClear } from "../services/zmf/remote/settings.ts";
import { configSchema, type Settings } from "./schema.ts";

export interface Limits {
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

export interface Definition {
  point: Point;
  main?: ModuleRef;
  debug?: ModuleRef & { users: string[] };
  limits: Limits;
  allow: Allow;
}

/** A project's settings, with defaults filled in and paths made absolute. */
export interface Config extends Omit<Settings, "exits" | "limits"> {
  dir: string;
  stateDir: string;
  traceDir: string;
  exits: Map<string, Definition>;
  limits: Limits;
  warnings: string[];
}

export const configName = "hllx.yaml";

const defaultLimits: Limits = { cpuMs: 1000, wallMs: 10_000, memoryMb: 64 };

/** Reads a project's hllx.yaml. With `optional`, a folder without one is a project without exits. */
export function loadConfig(folder: string, { optional = false } = {}): Config {
  const dir = resolve(folder);
  const file = readConfigFile(dir, optional);
  refuseLaterVersion(file);
  refuseUnindentedPoints(file);
  const settings = file.parse(configSchema);
  // A project made on Windows must work elsewhere.
  const resolvePath = (path: string): string => resolve(dir, path.replaceAll("\\", "/"));
  const config: Config = {
    ...settings,
    dir,
    stateDir: join(dir, ".hllx"),
    traceDir: join(dir, "trace"),
    exits: new Map(),
    limits: { ...defaultLimits, ...settings.limits },
    zmf: { ...settings.zmf, site: settings.zmf.site ? resolvePath(settings.zmf.site) : undefined },
    warnings: [],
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

  const problems: Problem[] = [];
  for (const [name, { module, active, debug, limits, allow }] of Object.entries(settings.exits)) {
    const path = ["exits", name];
    try {
      const point = readPoint(name);
      if (config.exits.has(point.name)) throw new Error(`${point.name} is defined twice.`);
      if (!module && !debug) throw new Error(`${point.name} needs a module, such as exits/my-exit.ts.`);
      const unknown = [...allow.sql.read, ...allow.sql.write].find((source) => !Object.hasOwn(settings.sql, source));
      if (unknown !== undefined) {
        const hint = didYouMean(unknown, Object.keys(settings.sql)) || ' Describe it under "sql:".';
        config.warnings.push(
          `${file.where([...path, "allow", "sql"])}: ${excerpt(unknown)} is not a data source.${hint}`,
        );
      }
      if (!point.listed) config.warnings.push(`${file.where(path)}: ${unlistedWarning(point)}`);
      config.exits.set(point.name, {
        point,
        main: module ? { path: resolvePath(module), active, where: file.where([...path, "module"]) } : undefined,
        debug: debug && { ...debug, path: resolvePath(debug.module), where: file.where([...path, "debug", "module"]) },
        limits: { ...config.limits, ...limits },
        allow,
      });
    } catch (error) {
      problems.push({ path, message: messageOf(error) });
    }
  }
  if (problems.length > 0) throw file.error(...problems);
  return config;
}

/** Comes first, since a later version's new settings would otherwise be reported as mistakes. */
function refuseLaterVersion(file: YamlFile): void {
  if (isMapping(file.value) && Number(file.value.version) > 1) {
    throw file.error({ path: ["version"], message: "this hllx reads version 1 of hllx.yaml. Upgrade hllx." });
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
  if (existsSync(path)) return YamlFile.read(path, { label: configName, maxBytes: 1_000_000, code: "BAD_CONFIG" });
  if (!existsSync(dir)) throw new HllxError("BAD_CONFIG", `${dir}: there is no such folder.`);
  if (optional) return new YamlFile("", configName);
  const advice = existsSync(join(dir, "hllx.yml"))
    ? "Rename hllx.yml."
    : "Run this in a project, or name one with --dir.";
  throw new HllxError("BAD_CONFIG", `${dir} has no ${configName}. ${advice}`);
}

/** The definition that runs `main` in place of a point's own modules, under the same limits and grants. */
export function definitionWith(config: Config, point: Point, main: ModuleRef): Definition {
  const own = config.exits.get(point.name) ?? { point, limits: config.limits, allow: allowSchema.parse({}) };
  return { ...own, main, debug: undefined };
}
