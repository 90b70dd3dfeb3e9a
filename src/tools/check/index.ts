import { relative } from "node:path";
import { diagnosticsOf, formatDiagnostic, formatPlace, type Diagnostic } from "../../common/diagnostics.ts";
import { messageOf } from "../../common/errors.ts";
import { excerpt } from "../../common/text.ts";
import { loadConfig } from "../../config/load.ts";
import { bundleExit, languageOfFile, languages, projectFor } from "../../languages/index.ts";
import type { Bundle } from "../../languages/language.ts";
import { checkSite } from "../../services/zmf/site.ts";
import { editorSchemaFile, writeEditorSchema } from "./editor-schema.ts";

interface CheckReport {
  errors: string[];
  warnings: string[];
  /** The modules that were checked, relative to the project. */
  modules: string[];
}

/** Finds all that is wrong with a project without running an exit. Only a broken hllx.yaml hides other problems. */
export async function checkProject(projectDir: string): Promise<CheckReport> {
  const found: Diagnostic[] = [];
  async function attempt<T>(step: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await step();
    } catch (error) {
      found.push(...diagnosticsOf(error));
      return undefined;
    }
  }
  /** Without duplicates, because modules that share a broken import each report it. */
  const messages = (wanted: Diagnostic["severity"]): string[] => [
    ...new Set(found.filter(({ severity }) => severity === wanted).map(formatDiagnostic)),
  ];

  const config = await attempt(() => loadConfig(projectDir));
  if (!config) return { errors: messages("error"), warnings: [], modules: [] };
  const { dir, codePage } = config;
  const siteWarnings = (await attempt(() => checkSite(config.zmf.site, { dir, codePage }))) ?? [];

  const uses = config.definitions.flatMap(({ point, main, debug, settings }) =>
    [main, debug].flatMap((ref) => (ref ? [{ point, settings, ...ref }] : [])),
  );
  const paths = [...new Set(uses.map(({ path }) => path))];
  const bundles = new Map<string, Bundle | undefined>();
  for (const path of paths) bundles.set(path, await attempt(() => bundleExit(path, config)));
  const buildErrors = [...found];

  for (const { point, path, where } of uses) {
    const language = languageOfFile(path, codePage);
    const declared = await language.declaredArea?.(path, projectFor(language, config));
    if (!declared || declared.area === point.area) continue;
    const actual = `${formatPlace(declared.place)} defines one for ${excerpt(declared.area)}`;
    const text = `${where}: ${point.name} needs a ${point.area} exit, but ${actual}.`;
    found.push({ severity: "error", code: "WRONG_AREA", text });
  }

  for (const language of languages) {
    const own = paths.filter((path) => languageOfFile(path, codePage) === language);
    const ownUses = uses
      .filter(({ path }) => own.includes(path))
      .map(({ path, point, settings }) => ({
        path,
        area: point.area,
        bundle: bundles.get(path),
        settings: [settings],
      }));
    for (const each of await language.check(own, projectFor(language, config), buildErrors, ownUses)) found.push(each);
  }

  try {
    writeEditorSchema(dir);
  } catch (error) {
    const text = `${editorSchemaFile} could not be written: ${messageOf(error)}`;
    found.push({ severity: "warning", code: "NOT_WRITTEN", text });
  }
  return {
    errors: messages("error"),
    warnings: [...config.warnings, ...siteWarnings, ...messages("warning")],
    modules: paths.map((path) => relative(dir, path)),
  };
}
