// Runs before anything is installed, and on Node 20: no packages and no TypeScript here.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { isTooOld, stop } from "../bin/choose-node.js";

export const root = resolve(fileURLToPath(new URL("..", import.meta.url)));

/** Settings of the npm command that started us, which must not steer the one that we start. */
const inheritedSetting = /^npm_config_(global|location|dry_run|omit|production|only|package_lock_only|json|call)$/i;

/** Brings node_modules up to package-lock.json. Takes a few milliseconds when it is there already. */
export function installWhatIsMissing() {
  // Without this link, the rest of an npm script would run on the old Node.
  const lacksNode = () => isTooOld(process.versions.node) && !existsSync(join(root, "node_modules/.bin/node"));
  if (!matchesLockFile() || lacksNode()) {
    console.error("Installing dependencies…");
    npm("install", "--no-save", "--include=dev", "--include=optional", "--prefer-offline", "--no-audit", "--no-fund");
  }
  // npm removes the link with any package that has a program of that name.
  if (lacksNode()) npm("rebuild", "--ignore-scripts");
}

function matchesLockFile() {
  // npm writes this file last, so an interrupted install has none.
  if (!existsSync(join(root, "node_modules/.package-lock.json"))) return false;
  const { packages } = readJson(join(root, "package-lock.json"));
  return Object.entries(packages).every(([folder, { version, optional }]) => {
    if (folder === "") return true;
    const manifest = join(root, folder, "package.json");
    return existsSync(manifest) ? readJson(manifest).version === version : optional;
  });
}

function readJson(path) {
  return JSON.parse(readFileSync(path, "utf8"));
}

function npm(...args) {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !inheritedSetting.test(name)));
  const command = `npm ${args.join(" ")}`;
  // Through a shell, because on Windows npm is a batch file.
  const result = spawnSync(`${command} --loglevel=error`, { cwd: root, env, shell: true, encoding: "utf8" });
  if (result.status !== 0) stop(`${result.error?.message ?? result.stdout + result.stderr}\n\`${command}\` failed.`);
}
