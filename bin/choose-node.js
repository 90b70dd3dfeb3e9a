import { createRequire } from "module";

const require = createRequire(import.meta.url);
const { existsSync, readFileSync } = require("fs");
const { dirname, join } = require("path");

const oldestMajor = 24;

/** The Nodes that isolated-vm ships binaries for. On any other it has to be compiled. */
const prebuiltMajors = [24, 26];

const badUsageStatus = 12;

const isPrebuilt = (version) => prebuiltMajors.includes(parseInt(version, 10));

export const isTooOld = parseInt(process.versions.node, 10) < oldestMajor;

export const tooOldMessage =
  `hllx needs Node ${oldestMajor} or later. This is Node ${process.versions.node}, and the Node that comes with hllx ` +
  `is not installed.\nInstall Node ${oldestMajor} from https://nodejs.org, or install hllx again without ` +
  "--omit=optional and --ignore-scripts.";

/** Where the optional `node` package keeps its program. The file is there only once its install script has run. */
export function bundledNodePath() {
  try {
    const manifestPath = require.resolve("node/package.json");
    const manifest = JSON.parse(readFileSync(manifestPath, "utf8"));
    return isPrebuilt(manifest.version) ? join(dirname(manifestPath), manifest.bin.node) : undefined;
  } catch (error) {
    if (error.code === "MODULE_NOT_FOUND") return undefined;
    throw error;
  }
}

/** The Node to run hllx on: this one or the bundled one. Ends the process if neither is suitable. */
export function chooseNode() {
  if (isPrebuilt(process.versions.node)) return process.execPath;
  const bundled = bundledNodePath();
  if (bundled && existsSync(bundled)) return bundled;
  if (isTooOld) stop(tooOldMessage);
  return process.execPath;
}

export function stop(message) {
  console.error(message);
  process.exit(badUsageStatus);
}
