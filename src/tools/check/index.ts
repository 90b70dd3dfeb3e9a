import { diagnosticsOf, formatDiagnostic, formatPlace, type Diagnostic } from "../../common/diagnostics.ts";
import { messageOf } from "../../common/errors.ts";
import { silentLog } from "../../common/log.ts";
import { excerpt } from "../../common/text.ts";
import { loadConfig, type Config, type Definition, type ExitSettings, type ModuleRef } from "../../config/load.ts";
import { ExitTable, type LoadedExit } from "../../host/dispatch/exit-table.ts";
import { tryModules } from "../../host/operator/next-table.ts";
import { languageOfFile, languages, projectFor } from "../../languages/index.ts";
import { loadSite } from "../../services/zmf/site-loader.ts";
import { checkSite } from "../../services/zmf/site.ts";
import { editorSchemaFile, writeEditorSchema } from "./editor-schema.ts";
import { securityWarnings } from "../../config/security-warnings.ts";
import { nameIn } from "../../languages/language.ts";

const openInVersion1 =
  "hllx.yaml is version 1, so any exit can change or delete data sets through the DSS services, whatever its " +
  'allow.datasets. "version: 2" closes this: see "Moving to version 2" in the manual.';

interface CheckReport {
  errors: string[];
  warnings: string[];
  /** What is worth knowing but is no problem, and so leaves the exit status alone. */
  notes?: string[];
  /** The modules that were checked, relative to the project. */
  modules: string[];
}

/** Finds all that is wrong with a project without calling an exit. Only a broken hllx.yaml hides other problems. */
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

  const config = await attempt(() => loadConfig(projectDir, { keepUnset: true }));
  if (!config) return { errors: messages("error"), warnings: [], modules: [] };
  const { dir, codePage } = config;
  found.push(...checkVariables(dir));
  const site = await attempt(() => loadSite(config.zmf.site, config));
  const siteWarnings =
    (await attempt(
      () => site && [...checkSite(config.zmf.site, { dir, codePage }, site), ...securityWarnings(config, site)],
    )) ?? [];
  site?.close();

  const uses = usesIn(config);
  const table = new ExitTable(config);
  const loaded = new Map<Use, LoadedExit | undefined>();
  for (const use of uses) loaded.set(use, await attempt(() => table.load(use.definition, use.ref)));
  const buildErrors = [...found];

  const toTry: LoadedExit[] = [];
  for (const [use, exit] of loaded) {
    const wrongArea = await checkArea(use, config);
    if (wrongArea) found.push(wrongArea);
    else if (exit) toTry.push(exit);
  }

  for (const language of languages) {
    const own = [...loaded]
      .filter(([{ ref }]) => languageOfFile(ref.path, codePage) === language)
      .map(([{ ref, definition, settings }, exit]) => {
        return { path: ref.path, area: definition.point.area, bundle: exit?.bundle, settings };
      });
    const paths = [...new Set(own.map(({ path }) => path))];
    for (const each of await language.check(paths, projectFor(language, config), buildErrors, own)) found.push(each);
  }
  try {
    await tryModules(toTry, config, silentLog);
  } catch (error) {
    // One error lists all the modules.
    for (const each of diagnosticsOf(error))
      found.push(...each.text.split(/(?<=loaded\))\n/).map((text) => ({ ...each, text })));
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
    ...(config.version === 1 && uses.length > 0 && { notes: [openInVersion1] }),
    modules: [...new Set(uses.map(({ ref }) => nameIn(dir, ref.path)))],
  };
}

/** A module at a point. */
interface Use {
  definition: Definition;
  ref: ModuleRef;
  /** Its settings in each environment. */
  settings: ExitSettings[];
}

/** The modules of every environment, active or not. */
function usesIn({ dir, environments }: Config): Use[] {
  const all = ["", ...environments].flatMap((environment) =>
    loadConfig(dir, { environment, keepUnset: true }).definitions.flatMap((definition) =>
      [definition.main, definition.debug].flatMap((ref) => (ref ? [{ environment, definition, ref }] : [])),
    ),
  );
  const groups = Map.groupBy(all, ({ definition, ref }) => `${definition.point.name} ${ref.path}`);
  return [...groups.values()].flatMap((group) => {
    // With several environments, the rest of the file is only what they share, and it may lack a setting that all give.
    const named = group.filter(({ environment }) => environment !== "");
    const settings = (named.length > 1 ? named : group).map(({ definition }) => definition.settings);
    return group.slice(0, 1).map(({ definition, ref }) => ({ definition, ref, settings }));
  });
}

/** A variable that is not set is only a warning, because a project is often checked on a machine that does not run it. */
function checkVariables(dir: string): Diagnostic[] {
  try {
    loadConfig(dir);
    return [];
  } catch (error) {
    return diagnosticsOf(error).map((each) => ({ ...each, severity: "warning" }));
  }
}

async function checkArea({ definition: { point }, ref }: Use, config: Config): Promise<Diagnostic | undefined> {
  const language = languageOfFile(ref.path, config.codePage);
  const declared = await language.declaredArea?.(ref.path, projectFor(language, config));
  if (!declared || declared.area === point.area) return undefined;
  const actual = `${formatPlace(declared.place)} defines one for ${excerpt(declared.area)}`;
  const text = `${ref.where}: ${point.name} needs a ${point.area} exit, but ${actual}.`;
  return { severity: "error", code: "WRONG_AREA", text };
}
