import { createRequire } from "module";

const require = createRequire(import.meta.url);
const { existsSync, readFileSync } = require("fs");
const { dirname, join } = require("path");

/** For each major version, the first minor one whose node:sqlite has `limits`. src/common/node-version.ts agrees. */
const oldestMinors = { 24: 15, 25: 8 };

/** The Nodes that isolated-vm ships binaries for. On any other it has to be compiled. */
const prebuiltMajors = [24, 26];

const badUsageStatus = 12;

/** The optional dependency that holds Node for this platform. Unlike the package `node`, it needs no install script. */
export const nodePackage = `node-${{ darwin: "bin-darwin", win32: "win" }[process.platform] || process.platform}-${process.arch}`;

export function isTooOld(version) {
  const [major, minor] = version.split(".").map(Number);
  return major < 24 || minor < (oldestMinors[major] || 0);
}

const isReady = (version) => !isTooOld(version) && prebuiltMajors.includes(parseInt(version, 10));

/** The path of the Node that is installed with hllx, if it is there and suitable. */
function bundledNode() {
  try {
    const manifestPath = require.resolve(`${nodePackage}/package.json`);
    const { version, bin } = JSON.parse(readFileSync(manifestPath, "utf8"));
    const program = join(dirname(manifestPath), bin.node);
    return isReady(version) && existsSync(program) ? program : undefined;
  } catch (error) {
    if (error.code === "MODULE_NOT_FOUND") return undefined;
    throw error;
  }
}

/** The Node to run hllx on: this one or the bundled one. Ends the process if neither is suitable. */
export function chooseNode() {
  const version = process.versions.node;
  if (isReady(version)) return process.execPath;
  const bundled = bundledNode();
  if (!bundled && isTooOld(version)) {
    stop(
      `hllx needs Node 24.15 or a later 24, or Node 26. This is Node ${version}, and the Node that comes with hllx ` +
        `(${nodePackage}) is not installed.\nInstall Node 24 from https://nodejs.org, or install hllx again with its ` +
        "optional dependencies.",
    );
  }
  return bundled || process.execPath;
}

export function stop(message) {
  console.error(message);
  process.exit(badUsageStatus);
}
