// An ESLint rule for the imports of src/. It covers import() and imports of types, which ESLint's own rules skip.
import { existsSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";

/** The folders of src/, top first. A folder may import from itself and from those below it. */
const layers = [
  "cli",
  "server",
  "testing",
  "tools",
  "host",
  "config",
  "languages",
  "address-space",
  "services",
  "trace",
  "exit",
  "areas",
  "common",
];

/** The other services that a service's folder may import from. */
const servicesUsed = { zmf: ["datasets", "http"] };

const libraryOwners = { "isolated-vm": "address-space", fastify: "server", vitest: "testing" };

/** Code that is bundled into an enclave, where there is no Node. Other files may give it only types. */
const enclaveCode = [
  /^exit\//,
  /^languages\/rexx\/(?!host\/|index\.ts)/,
  /^languages\/verdict-fields\.ts/,
  /^areas\/limits\.ts/,
  /^common\/(code-pages|diagnostics|errors|mask|own-value|sequence-numbers|sql-tokens|suggest|text)\.ts/,
];

const src = fileURLToPath(new URL("../src", import.meta.url));
const nameOf = (path) => relative(src, path).replaceAll(sep, "/");
const runsInEnclave = (name) => enclaveCode.some((pattern) => pattern.test(name));
const folderOf = (name) => (name.includes("/") ? name.split("/")[0] : undefined);
const serviceOf = (name) => /^services\/([^/]+)\//.exec(name)?.[1];

const importsByFile = new Map();

function importsOf(path) {
  if (!importsByFile.has(path)) {
    const { importedFiles } = ts.preProcessFile(existsSync(path) ? readFileSync(path, "utf8") : "");
    const own = importedFiles.filter(({ fileName }) => fileName.startsWith("."));
    importsByFile.set(
      path,
      own.map(({ fileName }) => join(dirname(path), fileName)),
    );
  }
  return importsByFile.get(path);
}

/** The shortest chain of imports from one file to another, if there is one. */
function chainOf(from, to) {
  const chains = new Map([[from, [from]]]);
  for (const [path, chain] of chains) {
    if (path === to) return chain;
    for (const next of importsOf(path)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}

/** What is wrong with an import, if anything. */
function problemOf(path, specifier, isTypeOnly) {
  const name = nameOf(path);
  if (!specifier.startsWith(".")) {
    const owner = libraryOwners[specifier.split("/")[0]];
    if (owner && owner !== folderOf(name)) return `Only src/${owner} may use ${specifier}.`;
    return runsInEnclave(name) && isBuiltin(specifier) ? "This code runs in an enclave, which has no Node." : undefined;
  }
  const targetPath = join(dirname(path), specifier);
  const target = nameOf(targetPath);
  const circle = chainOf(targetPath, path);
  if (circle) return `These files import each other in a circle: ${[path, ...circle].map(nameOf).join(" → ")}.`;
  if (runsInEnclave(name) && !runsInEnclave(target) && !isTypeOnly) {
    return `This code runs in an enclave, so it may import only types from ${target}.`;
  }
  const [from, to] = [serviceOf(name), serviceOf(target)];
  if (from && to && from !== to && !servicesUsed[from]?.includes(to)) return `The ${from} service may not use ${to}.`;
  // What an exit sees of ZMF is typed from the XML services' tables.
  if (folderOf(name) === "exit" && target.startsWith("services/zmf/")) return undefined;
  if (folderOf(target) && layers.indexOf(folderOf(target)) < layers.indexOf(folderOf(name))) {
    return `Imports point one way: ${layers.join(" → ")}.`;
  }
  return undefined;
}

export const importRule = {
  create(context) {
    const folder = folderOf(nameOf(context.filename));
    // An editor keeps this module loaded while files change.
    importsByFile.delete(context.filename);
    function check(node) {
      const specifier = node.source?.value;
      if (typeof specifier !== "string") return;
      const message = problemOf(context.filename, specifier, (node.importKind ?? node.exportKind) === "type");
      if (message) context.report({ node, message });
    }
    return {
      Program(node) {
        if (!folder || layers.includes(folder)) return;
        context.report({ node, message: `Give src/${folder} its place among the layers in scripts/import-rules.js.` });
      },
      "ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration": check,
    };
  },
};
