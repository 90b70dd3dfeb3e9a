import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import { readdirSync } from "node:fs";
import { builtinModules } from "node:module";
import tseslint from "typescript-eslint";

/** The folders of src/, top first. A folder may import from its own layer and those below it. */
const layers = [
  ["cli"],
  ["server"],
  ["testing"],
  ["tools"],
  ["host"],
  ["config"],
  ["languages"],
  ["address-space"],
  ["services"],
  ["trace"],
  ["exit"],
  ["areas"],
  ["common"],
];

for (const entry of readdirSync(new URL("src", import.meta.url), { withFileTypes: true })) {
  if (!entry.isDirectory() || entry.name.startsWith(".") || layers.flat().includes(entry.name)) continue;
  throw new Error(
    `Give src/${entry.name} its place among the layers in eslint.config.js and docs/internals/architecture.md.`,
  );
}

/** Code that runs inside an enclave, where there is no Node. */
const guestFolders = ["exit", "rexx"];

/** The files of src/common that need neither Node nor a package, and so may be bundled into an enclave. */
const pureCommonFiles = ["code-pages", "errors", "limits", "mask", "sequence-numbers", "suggest", "text"];

const parent = String.raw`^(\.\./)+`;
const anyOf = (names) => `(${names.join("|")})`;

const libraryOwners = { "isolated-vm": "address-space", fastify: "server", vitest: "testing" };
const librariesBarredFrom = (folder) =>
  Object.entries(libraryOwners)
    .filter(([, owner]) => owner !== folder)
    .map(([name, owner]) => ({ regex: `^${name}($|/)`, message: `Only src/${owner} may use ${name}.` }));

const guestLimits = [
  { regex: `^(node:|${anyOf(builtinModules)}$)`, message: "This code runs in an enclave, which has no Node." },
  {
    regex: `${parent + anyOf(layers.flat().filter((name) => !guestFolders.includes(name)))}/(?<!/common/(?=${anyOf(pureCommonFiles)}\\.ts$))`,
    allowTypeImports: true,
    message: `This code runs in an enclave: import only types from here, or common/${anyOf(pureCommonFiles)}.`,
  },
];

/** no-restricted-imports passes over import(), by which much of src/ is loaded. A selector cannot hold a slash. */
function restrictImports(files, patterns) {
  const dynamic = patterns.map(({ regex, message }) => ({
    selector: `ImportExpression > Literal[value=/${regex.replaceAll("/", String.raw`\x2f`)}/]`,
    message,
  }));
  return {
    files,
    rules: { "no-restricted-imports": ["error", { patterns }], "no-restricted-syntax": ["error", ...dynamic] },
  };
}

function importLimits(folder) {
  const isGuest = guestFolders.includes(folder);
  const layer = layers.findIndex((names) => names.includes(folder));
  // What an exit sees of ZMF is typed from the services' tables.
  const above = layers.slice(0, layer).flatMap((names) => names.filter((name) => !isGuest || name !== "zmf"));
  const message = `Imports point one way: ${layers.map((names) => names.join("/")).join(" → ")}.`;
  return [
    ...librariesBarredFrom(folder),
    ...(isGuest ? guestLimits : []),
    ...(above.length > 0 ? [{ regex: `${parent + anyOf(above)}/`, message }] : []),
  ];
}

export default defineConfig(
  globalIgnores(["dist/", "coverage/", "trace/", "**/.hllx/"]),
  js.configs.recommended,
  { files: ["**/*.ts"], extends: [tseslint.configs.recommended] },
  {
    files: ["**/*.{js,mjs,cjs}"],
    languageOptions: { globals: { console: "readonly", process: "readonly", setTimeout: "readonly", URL: "readonly" } },
  },
  {
    files: ["src/**/*.ts"],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { project: "./tsconfig.json", tsconfigRootDir: import.meta.dirname } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-confusing-void-expression": "off",
      // Lengths count characters, and spreading a string is how to get them.
      "@typescript-eslint/no-misused-spread": ["error", { allow: ["string"] }],
      "@typescript-eslint/no-unnecessary-condition": ["error", { allowConstantLoopConditions: true }],
      // `async` without `await` is the plain way to turn a throw into a rejection.
      "@typescript-eslint/require-await": "off",
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true, allowBoolean: true }],
    },
  },
  {
    files: ["src/trace/view/page/*.ts"],
    languageOptions: { parserOptions: { project: "./src/trace/view/page/tsconfig.json" } },
  },
  {
    files: ["**/*.ts"],
    rules: { "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }] },
  },
  { rules: { eqeqeq: ["error", "always", { null: "ignore" }] } },
  restrictImports(["src/*.ts"], librariesBarredFrom()),
  layers.flat().map((folder) => restrictImports([`src/${folder}/**/*.ts`], importLimits(folder))),
  restrictImports(
    pureCommonFiles.map((name) => `src/common/${name}.ts`),
    [
      {
        regex: `^(?!\\./${anyOf(pureCommonFiles)}\\.ts$)`,
        allowTypeImports: true,
        message: "This file is bundled into enclaves, so it may import only its own kind.",
      },
    ],
  ),
);
