// Turns hllx.yaml into what one environment sees: its part laid over the rest, with the variables filled in.
import { HllxError } from "../common/errors.ts";
import { isMapping } from "../common/schema.ts";
import { didYouMean } from "../common/suggest.ts";
import { excerpt, grouped } from "../common/text.ts";
import type { Problem, ValuePath, YamlFile } from "../common/yaml-file.ts";
import { configSchema, type Settings } from "./schema.ts";
import { settingsLimits, typedValueOf } from "./settings.ts";
import { expandVariables, type ReadVariable } from "./variables.ts";

/** The places in the file that need special care, as patterns for `patternOf`. */
const places = {
  point: /^exits\/[^/]*$/,
  settings: /^(?:exits\/[^/]*\/(?:#\/)?)?settings(?:\/|$)/,
  origin: /^exits\/[^/]*\/(?:#\/)?allow\/http(?:\/#)?$/,
  originKeys: /^http$/,
  /** A data source is of one kind or the other, so two are never merged. */
  whole: /^sql\/[^/]*$/,
};

function patternOf(path: ValuePath): string {
  const steps = path.map((step) => (typeof step === "number" ? "#" : String(step).replace(/[/#]/g, "_")));
  return steps.join("/").toLowerCase();
}

/** The key of a map that is this name in any letter case. */
function keyIn(map: object, name: string): string | undefined {
  const wanted = name.toLowerCase();
  return Object.hasOwn(map, name) ? name : Object.keys(map).find((key) => key.toLowerCase() === wanted);
}

function valueAt(root: unknown, path: ValuePath): unknown {
  return path.reduce((value, step) => {
    if (typeof value !== "object" || value === null) return undefined;
    const key = keyIn(value, String(step));
    return key === undefined ? undefined : (value as Record<string, unknown>)[key];
  }, root);
}

/** The names under `environments`. */
export function environmentsOf(file: YamlFile): string[] {
  const all = valueAt(file.value, ["environments"]);
  return isMapping(all) ? Object.keys(all) : [];
}

/** The environment of this name, as the file spells it. */
export function findEnvironment(file: YamlFile, name: string): string {
  const names = environmentsOf(file);
  const found = keyIn(Object.fromEntries(names.map((each) => [each, true])), name);
  if (found !== undefined) return found;
  const known = names.length > 0 ? ` It has ${excerpt(names.join(", "))}.` : ' Describe it under "environments:".';
  const hint = didYouMean(name, names) || known;
  throw new HllxError("BAD_CONFIG", `${file.label} has no environment "${excerpt(name)}".${hint}`);
}

/** hllx.yaml in one environment. Paths are those of the result, and are reported at the line that gave the value. */
export class EnvironmentView {
  readonly #file: YamlFile;
  readonly #environment: string | undefined;
  readonly #variable: ReadVariable | undefined;
  readonly #problems: Problem[] = [];
  /** The keys of `http` as they were written, by what they became. */
  readonly #writtenOrigins = new Map<PropertyKey, string>();
  #merged: unknown;
  #typed: unknown;
  #settingsValues = 0;

  /** Without `variable`, no variable is read, and so the result is good only for checking the file. */
  constructor(file: YamlFile, environment: string | undefined, variable?: ReadVariable) {
    this.#file = file;
    this.#environment = environment;
    this.#variable = variable;
  }

  parse(): Settings {
    this.#merged = this.#withTypes(this.#file.value, [], []);
    if (this.#environment !== undefined) {
      const prefix = ["environments", this.#environment];
      const layer = valueAt(this.#file.value, prefix) ?? {};
      if (!isMapping(layer)) {
        const message = `${excerpt(this.#environment)} should be a map, with the same names as the rest of the file.`;
        throw this.#file.error({ path: prefix, message });
      }
      for (const name of ["version", "environments"].filter((each) => keyIn(layer, each))) {
        throw this.#file.error({ path: [...prefix, name], message: `${name} cannot be set in an environment.` });
      }
      this.#merged = overlay(this.#merged, this.#withTypes(layer, [], prefix), []);
    }
    const expanded = this.#expand(this.#merged, []);
    if (this.#problems.length > 0) throw this.error(...this.#problems);
    // A file is read once, so the parsers that zod would generate cost more than they save.
    const parsed = configSchema.safeParse(expanded, { jitless: true });
    if (parsed.success) return parsed.data;
    throw this.error(...parsed.error.issues);
  }

  where(path: ValuePath): string {
    return this.#file.where(this.#sourceOf(path));
  }

  error(...problems: Problem[]): HllxError {
    return this.#file.error(...problems.map(({ path, message }) => ({ path: this.#sourceOf(path), message })));
  }

  #sourceOf(given: ValuePath): ValuePath {
    const path = [...given];
    const [section, name = "", index] = path;
    if (section === "http" && path.length > 1) path[1] = this.#writtenOrigins.get(name) ?? name;
    // The schema reads a lone definition as a list of one.
    const isLone = section === "exits" && index === 0 && !Array.isArray(valueAt(this.#merged, [section, name]));
    if (isLone) path.splice(2, 1);
    if (this.#environment === undefined) return path;

    const prefix = ["environments", this.#environment];
    const [base, layer] = [this.#file.value, valueAt(this.#file.value, prefix)];
    for (let length = 1; length <= path.length; length++) {
      const start = path.slice(0, length);
      const above = valueAt(layer, start);
      if (above === undefined || above === null) return path;
      const isShorthand = typeof above === "string" && places.point.test(patternOf(start));
      if (isShorthand && (path[2] ?? "module") !== "module") return path;
      if (!isMapping(above) || valueAt(base, start) === undefined || places.whole.test(patternOf(start))) break;
    }
    return [...prefix, ...path];
  }

  /** A copy of one layer in which settings have their types. `prefix` is the layer's place in the file. */
  #withTypes(value: unknown, path: ValuePath, prefix: ValuePath): unknown {
    const pattern = patternOf(path);
    if (places.settings.test(pattern) && isMapping(value)) {
      const typed = valueAt((this.#typed ??= typedValueOf(this.#file)), [...prefix, ...path]);
      this.#settingsValues = 0;
      this.#checkSize(typed, [...prefix, ...path], 0);
      return typed;
    }
    if (path.length > 3 || !/^(?:$|exits(?:\/|$))/.test(pattern)) return value;
    return mapItems(value, (item, step) => this.#withTypes(item, [...path, step], prefix));
  }

  /** An alias can make a value that holds itself, or one that is far larger than the file. */
  #checkSize(value: unknown, path: ValuePath, depth: number): void {
    if (depth > settingsLimits.depth || ++this.#settingsValues > settingsLimits.chars) {
      const limit = `${settingsLimits.depth} levels and ${grouped(settingsLimits.chars)} characters`;
      throw this.#file.error({ path, message: `these settings are over the limit of ${limit}.` });
    }
    if (typeof value !== "object" || value === null) return;
    for (const item of Object.values(value)) this.#checkSize(item, path, depth + 1);
  }

  #expand(value: unknown, path: ValuePath): unknown {
    const pattern = patternOf(path);
    const inSettings = places.settings.test(pattern);
    if (typeof value === "string") {
      if (places.origin.test(pattern)) return this.#expandOrigin(value, path);
      return inSettings ? this.#expandText(value, path) : value;
    }
    if (!inSettings && (path.length > 5 || !/^(?:$|http$|exits(?:\/|$))/.test(pattern))) return value;
    const expanded = mapItems(value, (item, step) => this.#expand(item, [...path, step]));
    if (!places.originKeys.test(pattern) || !isMapping(expanded)) return expanded;

    const entries = Object.entries(expanded).map(([written, item]) => {
      const origin = this.#expandOrigin(written, [...path, written]);
      if (origin && this.#writtenOrigins.has(origin)) {
        this.#problems.push({ path: [...path, written], message: `${excerpt(written)} names an origin twice.` });
      } else this.#writtenOrigins.set(origin, written);
      return [origin, item];
    });
    return Object.fromEntries(entries);
  }

  #expandOrigin(text: string, path: ValuePath): string {
    if (this.#variable || !text.includes("${")) return this.#expandText(text, path);
    return `https://unknown-${this.#writtenOrigins.size}.invalid`;
  }

  #expandText(text: string, path: ValuePath): string {
    if (!this.#variable) return text;
    return expandVariables(text, this.#variable, (message) => this.#problems.push({ path, message }));
  }
}

function mapItems(value: unknown, map: (item: unknown, step: string | number) => unknown): unknown {
  if (Array.isArray(value)) return value.map((item, index) => map(item, index));
  if (!isMapping(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, map(item, key)]));
}

/** Maps are merged name by name. Any other value replaces the one below. */
function overlay(below: unknown, above: unknown, path: ValuePath): unknown {
  const pattern = patternOf(path);
  const inSettings = places.settings.test(`${patternOf(path.slice(0, -1))}/`);
  if (above === null && !inSettings) return below ?? null;
  const isPoint = places.point.test(pattern);
  const [lower, upper] = [below, above].map((each) => (isPoint && typeof each === "string" ? { module: each } : each));
  // The limit on depth stops at a map that holds itself.
  if (!isMapping(lower) || !isMapping(upper) || places.whole.test(pattern) || path.length > 64) return above;

  const merged = new Map(Object.entries(lower));
  // The names of settings are the user's own, so their letter case counts.
  const isExact = places.settings.test(pattern);
  for (const [name, value] of Object.entries(upper)) {
    const key = isExact ? name : (keyIn(lower, name) ?? name);
    merged.set(key, overlay(merged.get(key), value, [...path, key]));
  }
  return Object.fromEntries(merged);
}
