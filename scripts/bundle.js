// Node spends more time finding and linking 400 small modules than `hllx call` spends on its work, so the command
// and the address space ship as single scripts. Runs on Node 20: no TypeScript here.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { root } from "./dependencies.js";

/** Pure JavaScript that most commands load. Any other package is loaded from node_modules, when it is needed. */
const inlined = ["commander", "diff", "yaml", "zod"];

const { dependencies, peerDependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

const shared = {
  absWorkingDir: root,
  bundle: true,
  platform: "node",
  format: "cjs",
  target: "node24",
  external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => !inlined.includes(name)),
  define: { "import.meta.url": "ownUrl" },
  logLevel: "silent",
};

/** A plugin that puts the value of an expression in the place of a module. */
function replaceModule(namespace, filter, expression) {
  return {
    name: namespace,
    setup(build) {
      build.onResolve({ filter, namespace: "file" }, () => ({ path: "index", namespace }));
      build.onLoad({ filter: /./, namespace }, () => ({ contents: `module.exports = ${expression};` }));
    },
  };
}

const replacements = [
  // The launcher's copy holds the process that it has started.
  replaceModule("launcher", /\/early-start\.ts$/, "earlyStart"),
  // To `require`, this package gives an object that holds what `import` gives as its default.
  replaceModule("xml-builder", /^fast-xml-builder$/, 'require("fast-xml-builder").default'),
];

/** Writes main.js and the script that it runs. `ownModule` finds the rest only if the folder is directly within dist/. */
export async function bundleCommand(folder, plugins = []) {
  await build({
    ...shared,
    entryPoints: ["src/cli/main.ts"],
    outfile: join(folder, "command.cjs"),
    // One function, which src/cli/launch.ts calls. A dynamic import still runs its module only when it is reached.
    banner: { js: '(function (require, ownUrl, earlyStart) { "use strict";' },
    footer: { js: "})" },
    supported: { "dynamic-import": false },
    plugins: [...replacements, ...plugins],
  });
  const launch = { entryPoints: ["src/cli/launch.ts"], outfile: join(folder, "main.js") };
  await build({ ...shared, ...launch, format: "esm", define: {}, plugins });
  writeFileSync(join(folder, "LICENSES.txt"), inlined.map(licenceOf).join("\n\n"));
}

export async function bundleAddressSpace(folder) {
  const options = { ...shared, external: ["isolated-vm", "@napi-rs/nice"] };
  await build({
    ...options,
    entryPoints: ["src/address-space/main.ts", "src/address-space/worker.ts"],
    outdir: folder,
    outExtension: { ".js": ".cjs" },
    // piscina starts its threads from the worker.js beside it.
    define: { ...shared.define, __dirname: "piscinaFolder" },
    banner: {
      js: `"use strict";
const ownUrl = require("node:url").pathToFileURL(__dirname + "/main.js").href;
const piscinaFolder = __dirname + "/piscina";`,
    },
  });
  const piscina = join(folder, "piscina");
  await build({ ...options, entryPoints: ["node_modules/piscina/dist/worker.js"], outdir: piscina });
  writeFileSync(join(piscina, "package.json"), '{ "type": "commonjs" }\n');
  writeFileSync(join(folder, "LICENSES.txt"), licenceOf("piscina"));
}

function licenceOf(name) {
  const folder = join(root, "node_modules", name);
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  return `The files in this folder include code from the package ${name}:\n\n${readFileSync(join(folder, file), "utf8")}`;
}
