#!/usr/bin/env node
// The files in bin/ start on whatever Node the machine has, so they keep to the syntax of Node 12.
// They require Node's modules, because `import` would also load their lazy parts, such as fs.promises.
import module from "module";
import { chooseNode, stop } from "./choose-node.js";
import { dieWithWrapper, restart } from "./restart.js";

const { existsSync } = module.createRequire(import.meta.url)("fs");

const packageUrl = (path) => new URL("../" + path, import.meta.url);
const isCheckout = existsSync(packageUrl("src/cli/main.ts"));

if (isCheckout && !existsSync(packageUrl("node_modules"))) {
  stop("This checkout of hllx has no dependencies yet. Run `npm install` in it.");
}

const node = chooseNode();
if (node === process.execPath) {
  dieWithWrapper();
  hideExperimentalWarnings();
  module.enableCompileCache();
  import(packageUrl(isCheckout ? "src/cli/main.ts" : "dist/cli/main.js").href);
} else {
  restart(node, process.argv.slice(1), { callsDieWithWrapper: true });
}

/** Early releases of Node 24 warn about node:sqlite and type stripping, and a user can do nothing about either. */
function hideExperimentalWarnings() {
  const emitWarning = process.emitWarning;
  process.emitWarning = (warning, type, ...rest) => {
    if (type !== "ExperimentalWarning") emitWarning(warning, type, ...rest);
  };
}
