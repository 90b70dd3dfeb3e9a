import { hash } from "node:crypto";
import { realpathSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join, resolve } from "node:path";
import type * as esbuild from "esbuild";
import { DiagnosticError, formatPlace, type Place } from "../../common/diagnostics.ts";
import { ownModule } from "../../common/own-files.ts";
import { nameIn, type BuildOptions, type Bundle, type LanguageProject } from "../language.ts";
import { builtinMessage, exitImports } from "./bundle-imports.ts";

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

/** Throws BAD_EXIT, with the file and line of each problem. */
export async function bundleScript(path: string, project: LanguageProject, options: BuildOptions): Promise<Bundle> {
  const name = nameIn(project.dir, path);
  // esbuild reports real paths, relative to this folder.
  const dir = realpathSync(project.dir);
  const { build } = await import("esbuild");
  try {
    const { outputFiles, metafile } = await build({
      ...oneScript,
      entryPoints: [path],
      absWorkingDir: dir,
      outfile: join(dir, "exit.js"),
      sourcemap: "external",
      metafile: true,
      treeShaking: !options.keepUnused,
      plugins: [exitImports(dir, project.codePage)],
    });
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

/** Source that evaluates to the `install` function of one of hllx's own modules, with `setup` as its first argument. */
export async function bundleRuntime(entry: string, setup: object): Promise<string> {
  let script = runtimes.get(entry);
  if (!script) {
    script = import("esbuild")
      .then(({ build }) => build({ ...oneScript, entryPoints: [ownModule(entry)] }))
      .then(({ outputFiles }) => outputFiles[0]?.text ?? "");
    runtimes.set(entry, script);
    // The cause may be temporary, such as too many open files.
    script.catch(() => runtimes.delete(entry));
  }
  return `${await script}().install.bind(undefined, ${JSON.stringify(setup)})`;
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
