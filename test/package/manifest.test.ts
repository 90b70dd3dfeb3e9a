import { existsSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { isTooOld } from "../../bin/choose-node.js";
import { requireSupportedNode } from "../../src/common/node-version.ts";
import { packageFile } from "../../src/common/own-files.ts";

const readJson = (name) => JSON.parse(readFileSync(packageFile(name), "utf8"));
const manifest = readJson("package.json");
const lock = readJson("package-lock.json");

test("each entry point and its types are built from one source file that exists", () => {
  const entryPoints = Object.values(manifest.exports).filter((target) => typeof target === "object");
  expect(entryPoints.length).toBeGreaterThan(1);
  for (const { types, default: code } of entryPoints) {
    expect(types).toBe(code.replace(/\.js$/, ".d.ts"));
    expect(packageFile(code.replace(/^\.\/dist\/(.*)\.js$/, "src/$1.ts"))).toSatisfy(existsSync);
  }
});

test("the lock file agrees with package.json", () => {
  for (const kind of ["dependencies", "optionalDependencies", "devDependencies", "bundleDependencies"]) {
    expect(lock.packages[""][kind]).toEqual(manifest[kind]);
  }
});

test("the lock file names no registry, so that any mirror serves it", () => {
  expect(Object.keys(lock.packages).filter((folder) => "resolved" in lock.packages[folder])).toEqual([]);
});

test("hllx has no install script of its own, and allows none", () => {
  expect(Object.keys(manifest.scripts).filter((name) => /^(pre|post)?install$/.test(name))).toEqual([]);
  const scripted = Object.keys(lock.packages).filter((folder) => lock.packages[folder].hasInstallScript);
  expect(manifest.allowScripts).toEqual(Object.fromEntries(scripted.map((folder) => [basename(folder), false])));
});

function poseAs(version) {
  const real = process.versions.node;
  Object.defineProperty(process.versions, "node", { value: version });
  onTestFinished(() => void Object.defineProperty(process.versions, "node", { value: real }));
}

test.each(["24.15.0", "24.100.0", "25.8.0", "26.0.0"])("the library and the command take Node %s", (version) => {
  poseAs(version);
  expect(requireSupportedNode).not.toThrow();
  expect(isTooOld(version)).toBe(false);
});

test.each(["22.22.0", "24.4.0", "24.14.1", "25.7.0"])("the library and the command do not use Node %s", (version) => {
  poseAs(version);
  expect(requireSupportedNode).toThrow(
    expect.objectContaining({ code: "NODE_TOO_OLD", message: expect.stringContaining(`${version}. Install Node 24`) }),
  );
  expect(isTooOld(version)).toBe(true);
});
