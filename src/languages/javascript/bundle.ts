import { hash } from "node:crypto";
import { readdirSync, realpathSync, statSync } from "node:fs";
import { isBuiltin } from "node:module";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import type { BuildFailure, BuildOptions, Message, Plugin } from "esbuild";
import type { CodePage } from "../../common/code-pages.ts";
import { HllxError } from "../../common/errors.ts";
import { ownModule } from "../../common/own-files.ts";
import { didYouMean } from "../../common/suggest.ts";
import { cached, cachedOwn } from "./bundle-cache.ts";
import { builtinMessage, exitImports } from "./bundle-imports.ts";
import { isRexx } from "../rexx/host/files.ts";

/** An exit with all that it imports, as one script. */
export interface Bundle {
  /** The module's path within the project, with forward slashes. */
  name: string;
  /** The project's real path, to which the source map's sources are relative. */
  dir: string;
  /** Evaluates to a function that runs the module and gives its exports. */
  code: string;
  sourceMap: string;
  /** SHA-256 of the code. */
  hash: string;
  /** The files that went into it. */
  files: string[];
  /** Present when the module is a REXX exec. */
  rexx?: { interprets: boolean };
}

export interface BundleOptions {
  codePage?: CodePage;
  /** The folders in which a REXX exec's external routines are looked for. */
  library?: readonly string[];
  /** Where the module was named, for the message when there is no such file. */
  where?: string;
  /** Keeps the code that nothing uses, for a report of coverage. */
  keepUnused?: boolean;
  /** The folder in which bundles are kept between runs. Without it, nothing is read or written. */
  cacheDir?: string;
}

const errorsShown = 10;

const oneScript = {
  bundle: true,
  write: false,
  format: "iife",
  // The "browser" side of a package is the one that does without Node.
  platform: "browser",
  target: "es2024",
  globalName: "hllxModule",
  logLevel: "silent",
  // Given here so that no tsconfig.json above the project changes the result.
  tsconfigRaw: { compilerOptions: { verbatimModuleSyntax: true } },
  banner: { js: '(function () { "use strict";' },
  footer: { js: "return hllxModule; })" },
} as const satisfies BuildOptions;

function nameIn(dir: string, path: string): string {
  return relative(dir, path).replaceAll(sep, "/");
}

/** Throws BAD_EXIT, with the file and line of each problem. */
export async function bundleExit(projectDir: string, path: string, options: BundleOptions = {}): Promise<Bundle> {
  const name = nameIn(projectDir, path);
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) {
    const place = options.where ? `${options.where}: ` : "";
    throw new HllxError(
      "BAD_EXIT",
      `${place}there is no file ${name}.${didYouMean(basename(path), neighboursOf(path))}`,
    );
  }
  if (isRexx(path, options.codePage))
    return (await import("../rexx/host/bundle.ts")).bundleRexx(projectDir, path, options);
  // esbuild gives real paths, and those in messages should still be short.
  const dir = realpathSync(projectDir);
  const key = ["exit", dir, name, path, options.codePage, options.keepUnused];
  return cached(options.cacheDir, key, (plugins) => buildExit({ name, dir, path }, options, plugins));
}

async function buildExit(
  { name, dir, path }: { name: string; dir: string; path: string },
  options: BundleOptions,
  firstPlugins: Plugin[],
): Promise<Bundle> {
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
      plugins: [...firstPlugins, exitImports(dir, options.codePage ?? "1047")],
    });
    const output = (ending: string): string => outputFiles.find((file) => file.path.endsWith(ending))?.text ?? "";
    const code = output(".js");
    const files = Object.keys(metafile.inputs).flatMap((input) => (input.includes(":") ? [] : resolve(dir, input)));
    return { name, dir, code, sourceMap: output(".map"), hash: hash("sha256", code), files };
  } catch (cause) {
    const { errors } = cause as Partial<BuildFailure>;
    if (!errors) throw cause;
    const lines = errors.slice(0, errorsShown).map((error) => describe(error, name));
    throw new HllxError("BAD_EXIT", lines.join("\n"), { cause });
  }
}

const runtimes: Record<string, Promise<string>> = {};

/** The enclave's runtime as one script, which evaluates to a function that gives its exports. */
export function bundleRuntime(cacheDir?: string, entry = "exit/runtime/main"): Promise<string> {
  return (runtimes[entry] ??= cachedOwn(cacheDir, entry, async () => {
    const { build } = await import("esbuild");
    const { outputFiles } = await build({ ...oneScript, entryPoints: [ownModule(entry)] });
    return outputFiles[0]?.text ?? "";
  }));
}

function neighboursOf(path: string): string[] {
  try {
    return readdirSync(dirname(path));
  } catch {
    return [];
  }
}

function describe({ text, location }: Message, entryName: string): string {
  const place = location ? `${location.file}:${location.line}` : entryName;
  const missing = /^Could not resolve "(.+)"$/.exec(text)?.[1];
  if (missing && isBuiltin(missing)) return `${place}: ${builtinMessage(missing)}`;
  if (missing) return `${place}: cannot find "${missing}".${missing.startsWith(".") ? "" : " Install it with npm."}`;
  if (text.startsWith("Top-level await")) return `${place}: await works only inside the exit's function.`;
  return text.startsWith(`${place}:`) ? text : `${place}: ${text}`;
}
