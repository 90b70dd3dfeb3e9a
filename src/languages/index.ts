// The list of languages, and what is derived from it.
import { readdirSync, statSync } from "node:fs";
import { basename, dirname } from "node:path";
import type { CodePage } from "../common/code-pages.ts";
import { HllxError } from "../common/errors.ts";
import { didYouMean } from "../common/suggest.ts";
import { services, settingsOf } from "../services/index.ts";
import type { Service } from "../services/service.ts";
import { cobol } from "./cobol/language.ts";
import { javascript } from "./javascript/language.ts";
import { nameIn, type BuildOptions, type Bundle, type Language, type LanguageProject } from "./language.ts";
import { rexx } from "./rexx/host/language.ts";

const list = [rexx, cobol, javascript] as const;

export const languages: readonly Language[] = list;

/** Every service that an exit in some language can reach. */
export const allServices: readonly Service[] = [...services, ...languages.flatMap((each) => each.services ?? [])];

type Sections = {
  [L in Extract<(typeof list)[number], { settings: unknown }> as L["name"]]: L["settings"];
};

/** The languages' sections of hllx.yaml. */
export const languageSections = Object.fromEntries(
  languages.flatMap(({ name, settings }) => (settings ? [[name, settings]] : [])),
) as Sections;

/** A project's configuration, which includes those sections. */
type Project = Omit<LanguageProject, "settings">;

export function projectFor(language: Language, config: Project): LanguageProject {
  const { dir, version, codePage, layouts, eventServer } = config;
  return { dir, version, codePage, layouts, eventServer, settings: settingsOf(language, config) };
}

export function languageByFileName(path: string): Language | undefined {
  return languages.find(({ fileNames }) => fileNames.test(path));
}

/** A file of no known language goes to JavaScript, whose build explains what is wrong with it. */
export function languageOfFile(path: string, codePage: CodePage): Language {
  return languageByFileName(path) ?? languages.find((each) => each.recognizes?.(path, codePage)) ?? javascript;
}

export function languageOfBundle(bundle: Bundle): Language {
  return languages.find(({ name }) => name === bundle.language) as Language;
}

/** The operations that an exit may omit once it is rewritten from one module to another. Reads neither file. */
export function optionalAfterRewrite(from: string, to: string): string[] {
  function candidates(path: string): Language[] {
    const known = languageByFileName(path);
    return known ? [known] : languages.filter((each) => "recognizes" in each);
  }
  return candidates(from).flatMap((each) => (candidates(to).includes(each) ? [] : (each.setupOperations ?? [])));
}

/** Builds a module in any language. Throws BAD_EXIT. `where` is the place that names the module, for that message. */
export async function bundleExit(
  path: string,
  config: Project,
  options: BuildOptions & { where?: string } = {},
): Promise<Bundle> {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) {
    const place = options.where ? `${options.where}: ` : "";
    const hint = didYouMean(basename(path), filesBeside(path));
    throw new HllxError("BAD_EXIT", `${place}there is no file ${nameIn(config.dir, path)}.${hint}`);
  }
  const language = languageOfFile(path, config.codePage);
  return language.build(path, projectFor(language, config), options);
}

function filesBeside(path: string): string[] {
  try {
    return readdirSync(dirname(path));
  } catch {
    return [];
  }
}
