// What an exit may import, as an esbuild plugin.
import { readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { extname, isAbsolute, sep } from "node:path";
import type { Loader, OnLoadResult, OnResolveResult, Plugin } from "esbuild";
import { readText } from "../../common/decode.ts";
import type { CodePage } from "../../common/code-pages.ts";
import { messageOf } from "../../common/errors.ts";
import { ownModule } from "../../common/own-files.ts";
import { nameIn, ownNamespace } from "../language.ts";

/** Matches the name of a TypeScript or JavaScript file. JSX is not supported. */
export const scriptFile = /\.[cm]?[jt]s$/i;

export function isTypeScript(path: string): boolean {
  return scriptFile.test(path) && /ts$/i.test(path);
}

const maxSourceBytes = 10_000_000;
const textExtensions = [".txt", ".csv", ".yaml", ".yml"];

export const dataLoaders: Record<string, Loader> = {
  ".json": "json",
  ...Object.fromEntries(textExtensions.map((extension) => [extension, "text"])),
};

/** Type declarations for the files that import as text. Windows programs often write an extension in capitals. */
export const textImportTypes = textExtensions
  .flatMap((extension) => [extension, extension.toUpperCase()])
  .map((extension) => `declare module "*${extension}" { const text: string; export default text; }\n`)
  .join("");

function loaderFor(path: string): Loader | undefined {
  if (scriptFile.test(path)) return isTypeScript(path) ? "ts" : "js";
  return dataLoaders[extname(path).toLowerCase()];
}

const replacements: [modules: RegExp, advice: string][] = [
  [/^(?:fs|path)$/, "Use the `datasets` service for files, or `vpool` to keep a value."],
  [/^(?:https?|http2|net|tls|dgram|dns)$/, "Use the `http` service, or `zmf` for ZMF's XML services."],
  [/^crypto$/, "Use the global `crypto`, or `secrets.hmac`."],
  [/^(?:url|buffer|timers|stream)$/, "Use the web globals, such as `URL`, `TextEncoder` and `setTimeout`."],
  [/^sqlite$/, "Use the `sql` service, or `vpool` to keep a value."],
  [/^(?:process|os)$/, "The exit's argument has `userid`, `origin` and `subsys`, and the `settings` of hllx.yaml."],
  [/^(?:child_process|worker_threads|cluster|vm)$/, "Use the `zmf` or `http` service to have work done elsewhere."],
];

export function builtinMessage(specifier: string): string {
  const name = specifier.replace(/^node:|\/.*$/g, "");
  const advice =
    replacements.find(([modules]) => modules.test(name))?.[1] ??
    "Use a pure-JavaScript package, or a service such as `zmf` or `vpool`.";
  return `"${specifier}" is a Node built-in, which an exit cannot import. ${advice}`;
}

function isInPackage(path: string): boolean {
  return path.split(sep).includes("node_modules");
}

function load(path: string, dir: string, codePage: CodePage): OnLoadResult | undefined {
  if (isInPackage(path)) return undefined;
  const refuse = (text: string): OnLoadResult => ({ errors: [{ text }] });
  const name = nameIn(dir, path);
  const loader = loaderFor(path);
  if (!loader) return refuse(`${name} is not TypeScript, JavaScript, JSON or text (${textExtensions.join(", ")}).`);
  // Importing data would otherwise be a way to read any of the host's files.
  if ((loader === "json" || loader === "text") && (name.startsWith(`..${sep}`) || isAbsolute(name))) {
    return refuse(`${name} is outside the project, and an exit can import data only from within it.`);
  }
  try {
    return { contents: readText(path, { label: name, maxBytes: maxSourceBytes, codePage }), loader };
  } catch (error) {
    return refuse(messageOf(error));
  }
}

export function exitImports(dir: string, codePage: CodePage): Plugin {
  return {
    name: "hllx",
    setup(build) {
      build.onResolve({ filter: /^[^./\\]/ }, async (args): Promise<OnResolveResult | undefined> => {
        const { path, kind, importer, resolveDir } = args;
        if (path === "hllx/exit") return { path: "exit", namespace: ownNamespace };
        if (/^hllx(?:\/|$)/.test(path))
          return { errors: [{ text: `An exit imports from "hllx/exit", not "${path}".` }] };
        // A package may import a built-in optionally, inside `try`. esbuild handles that.
        if (!isBuiltin(path) || isInPackage(importer) || args.pluginData === ownNamespace) return undefined;
        // Some pure-JavaScript packages, such as `punycode`, share a built-in's name.
        const installed = await build.resolve(path, { kind, importer, resolveDir, pluginData: ownNamespace });
        return installed.errors.length === 0 ? installed : { errors: [{ text: builtinMessage(path) }] };
      });
      build.onLoad({ filter: /^exit$/, namespace: ownNamespace }, () => ({
        contents: readFileSync(ownModule("exit/index")),
        loader: "ts",
      }));
      build.onLoad({ filter: /./, namespace: "file" }, (args) =>
        args.with.type !== undefined && args.with.type !== "json" && args.with.type !== loaderFor(args.path)
          ? { errors: [{ text: `An exit cannot import with type "${args.with.type}".` }] }
          : load(args.path, dir, codePage),
      );
    },
  };
}
