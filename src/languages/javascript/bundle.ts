import { hash } from "node:crypto";
import { existsSync, realpathSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join, resolve } from "node:path";
import type * as esbuild from "esbuild";
import { DiagnosticError, formatPlace, type Place } from "../../common/diagnostics.ts";
import { ownModule, packageFile } from "../../common/own-files.ts";
import { nameIn, type BuildOptions, type Bundle, type LanguageProject } from "../language.ts";
import { builtinMessage, dataLoaders, exitImports } from "./bundle-imports.ts";

const errorsShown = 10;

const oneScript = {
  bundle: true,
  write: false,
  format: "iife",
  // The "browser" build of a package is the one that does not need Node.
  platform: "browser",
  target: "es2024",
  globalName: "hllxModule",
  logLevel: "silent",
  // Given here so that no tsconfig.json above the project changes the result.
  tsconfigRaw: { compilerOptions: { verbatimModuleSyntax: true } },
  banner: { js: '(function () { "use strict";' },
  footer: { js: "return hllxModule; })" },
} as const satisfies esbuild.BuildOptions;

/** The export conditions of a Cloudflare Worker. Without a list, esbuild uses "browser" and "module". */
const workerConditions = ["workerd", "worker", "browser", "module"];

/** Only a bundle that names one of these is worth analyzing for code that needs a browser. */
const browserGlobals = /\b(?:document|window|XMLHttpRequest)\.|\bnew (?:DOMParser|XMLHttpRequest)\b/;

/**
 * Throws BAD_EXIT, with the file and line of each problem. Version 2 prefers the worker builds of packages, and version
 * 1 their browser builds. The other kind is used if the first does not bundle, or if it needs a browser.
 */
export async function bundleScript(path: string, project: LanguageProject, options: BuildOptions): Promise<Bundle> {
  const [preferred, other] = project.version >= 2 ? [workerConditions, undefined] : [undefined, workerConditions];
  const buildOther = (): Promise<Bundle | undefined> => buildWith(other, path, project, options).catch(() => undefined);
  let bundle: Bundle;
  try {
    bundle = await buildWith(preferred, path, project, options);
  } catch (error) {
    const fallback = await buildOther();
    if (fallback) return fallback;
    throw error;
  }
  if (preferred || !browserGlobals.test(bundle.code)) return bundle;
  const forWorker = await buildOther();
  if (!forWorker || forWorker.hash === bundle.hash) return bundle;
  const { missingGlobals } = await import("./missing-globals.ts");
  return missingGlobals(forWorker).length < missingGlobals(bundle).length ? forWorker : bundle;
}

/** Takes `paths` and `baseUrl` from the project's tsconfig.json, and overrides all that would change the code. */
const projectTsconfig = JSON.stringify({
  extends: "./tsconfig.json",
  compilerOptions: {
    verbatimModuleSyntax: true,
    preserveValueImports: false,
    importsNotUsedAsValues: "remove",
    useDefineForClassFields: true,
    experimentalDecorators: false,
    alwaysStrict: false,
    strict: false,
  },
});

async function buildWith(
  conditions: string[] | undefined,
  path: string,
  project: LanguageProject,
  options: BuildOptions,
): Promise<Bundle> {
  const name = nameIn(project.dir, path);
  // esbuild reports real paths, relative to this folder.
  const dir = realpathSync(project.dir);
  const { build } = await import("esbuild");
  const settings = {
    ...oneScript,
    entryPoints: [path],
    absWorkingDir: dir,
    outfile: join(dir, "exit.js"),
    sourcemap: "external",
    metafile: true,
    conditions,
    loader: dataLoaders,
    treeShaking: !options.keepUnused,
    plugins: [exitImports(dir, project.codePage)],
  } satisfies esbuild.BuildOptions;
  try {
    const { outputFiles, metafile } = existsSync(join(dir, "tsconfig.json"))
      ? // A broken tsconfig.json must not stop an exit that does not need it.
        await build({ ...settings, tsconfigRaw: projectTsconfig }).catch((error: unknown) =>
          build(settings).catch(() => Promise.reject(error as Error)),
        )
      : await build(settings);
    const output = (ending: string): string => outputFiles.find((file) => file.path.endsWith(ending))?.text ?? "";
    const code = output(".js");
    const files = Object.keys(metafile.inputs).flatMap((input) => (input.includes(":") ? [] : resolve(dir, input)));
    return { language: "javascript", name, dir, code, sourceMap: output(".map"), hash: hash("sha256", code), files };
  } catch (cause) {
    const { errors } = cause as Partial<esbuild.BuildFailure>;
    if (!errors) throw cause;
    const problems = errors.slice(0, errorsShown).map((error) => describe(error, name));
    throw new DiagnosticError("BAD_EXIT", problems, { cause });
  }
}

const runtimes = new Map<string, Promise<string>>();

/** Source of a function that runs one of hllx's own modules and gives its exports. */
export function bundleOwnModule(entry: string): Promise<string> {
  let script = runtimes.get(entry);
  if (!script) {
    script = import("esbuild")
      .then(({ build }) => build({ ...oneScript, entryPoints: [ownModule(entry)], absWorkingDir: packageFile("") }))
      .then(({ outputFiles }) => outputFiles[0]?.text ?? "");
    runtimes.set(entry, script);
    // The cause may be temporary, such as too many open files.
    script.catch(() => runtimes.delete(entry));
  }
  return script;
}

/** Source that evaluates to the `install` function of one of hllx's own modules, with `setup` as its first argument. */
export async function bundleRuntime(entry: string, setup: object): Promise<string> {
  return `${await bundleOwnModule(entry)}().install.bind(undefined, ${JSON.stringify(setup)})`;
}

function describe({ text, location }: esbuild.Message, entryName: string): Place & { text: string } {
  const place = location ? { file: location.file, line: location.line } : { file: entryName };
  // An error from reading a file already starts with its name.
  return text.startsWith(`${formatPlace(place)}:`) ? { text } : { ...place, text: reword(text) };
}

/** esbuild's JavaScript API gives these errors no id, so they are recognized by their text. */
function reword(text: string): string {
  const missing = /^Could not resolve "(.+)"$/.exec(text)?.[1];
  if (missing && isBuiltin(missing)) return builtinMessage(missing);
  if (missing) return `cannot find "${missing}".${missing.startsWith(".") ? "" : " Install it with npm."}`;
  return text.startsWith("Top-level await") ? "await works only inside the exit's function." : text;
}
