import { relative } from "node:path";
import { HllxError, messageOf } from "../../common/errors.ts";
import { excerpt } from "../../common/text.ts";
import { checkSite } from "../../services/zmf/site.ts";
import { bundleExit } from "../../languages/javascript/bundle.ts";
import { loadConfig } from "../../config/load.ts";
import { editorSchemaFile, writeEditorSchema } from "./editor-schema.ts";
import { isRexx } from "../../languages/rexx/host/files.ts";
import { checkTypes, declaredArea, type Findings } from "../../languages/javascript/type-check.ts";

interface CheckReport extends Findings {
  /** The modules that were checked, relative to the project. */
  modules: string[];
}

const isTypeScript = /\.[cm]?ts$/i;
const isScript = /\.[cm]?[jt]s$/i;

/** Finds all that is wrong with a project without running an exit. Only a broken hllx.yaml hides other problems. */
export async function checkProject(projectDir: string): Promise<CheckReport> {
  // Sets, because modules that share a broken import each report it.
  const errors = new Set<string>();
  async function attempt<T>(step: () => T | Promise<T>): Promise<T | undefined> {
    try {
      return await step();
    } catch (error) {
      if (!(error instanceof HllxError)) throw error;
      for (const problem of error.message.split(/\n(?=\S)/)) errors.add(problem);
      return undefined;
    }
  }

  const config = await attempt(() => loadConfig(projectDir));
  if (!config) return { errors: [...errors], warnings: [], modules: [] };
  const { dir, codePage } = config;
  const siteWarnings = (await attempt(() => checkSite(config.zmf.site, { dir, codePage }))) ?? [];

  const uses = [...config.exits.values()].flatMap(({ point, main, debug }) =>
    [main, debug].flatMap((row) => (row ? [{ point, ...row }] : [])),
  );
  const paths = [...new Set(uses.map(({ path }) => path))];
  for (const path of paths) await attempt(() => bundleExit(dir, path, { codePage, library: config.rexx.library }));
  const unbundled = new Set([...errors].map(lineOf));

  for (const { point, path, where } of uses) {
    const declared = isScript.test(path) ? declaredArea(dir, path) : undefined;
    if (!declared || declared.area === point.area) continue;
    errors.add(
      `${where}: ${point.name} needs a ${point.area} exit, but ${declared.where} defines one for ${excerpt(declared.area)}.`,
    );
  }

  const execs = paths.filter((path) => isRexx(path, codePage));
  const rexx =
    execs.length > 0
      ? (await import("../../languages/rexx/host/check.ts")).checkExecs(dir, execs, {
          codePage,
          library: config.rexx.library,
        })
      : { errors: [], warnings: [] };
  for (const problem of rexx.errors) errors.add(problem);

  const types = checkTypes(
    dir,
    paths.filter((path) => isTypeScript.test(path)),
    config.layouts,
  );
  try {
    writeEditorSchema(dir);
  } catch (error) {
    types.warnings.push(`${editorSchemaFile} could not be written: ${messageOf(error)}`);
  }
  // A bad import or a syntax error is found by both tools, and the bundler says better what to do.
  for (const problem of types.errors) if (!unbundled.has(lineOf(problem))) errors.add(problem);
  return {
    errors: [...errors],
    warnings: [...config.warnings, ...siteWarnings, ...rexx.warnings, ...types.warnings],
    modules: paths.map((path) => relative(dir, path)),
  };
}

/** The `file:line` that a problem starts with. */
function lineOf(problem: string): string {
  return /^.*?:\d+/.exec(problem)?.[0] ?? problem;
}
