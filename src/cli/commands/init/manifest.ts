// The project's package.json. `npm install` has usually made one already, so it is added to and not replaced.
import { existsSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { readText } from "../../../common/decode.ts";
import { HllxError, messageOf } from "../../../common/errors.ts";
import { packageFile } from "../../../common/own-files.ts";
import { isMapping } from "../../../common/schema.ts";
import { type PackageManager, packageManagers } from "./npm.ts";

const dependencyKinds = ["dependencies", "devDependencies", "optionalDependencies"] as const;
const sections = [...dependencyKinds, "scripts", "allowScripts"] as const;

type Manifest = Partial<Record<(typeof sections)[number], Record<string, unknown>>>;

export function ownManifest(): Manifest & { version: string; files: string[]; bundleDependencies: string[] } {
  return JSON.parse(readFileSync(packageFile("package.json"), "utf8")) as ReturnType<typeof ownManifest>;
}

interface ManifestFile {
  manifest: Manifest;
  indent: string;
  existed: boolean;
}

export function readManifest(path: string, dir: string): ManifestFile {
  if (!existsSync(path)) {
    const name = basename(dir)
      .toLowerCase()
      .replace(/[^a-z0-9]+/g, "-")
      .replace(/^-|-$/g, "");
    const fresh = { name: name && name !== "hllx" ? name : "exits", private: true, type: "module", scripts: {} };
    return { manifest: fresh, indent: "  ", existed: false };
  }
  const text = readText(path, { maxBytes: 1_000_000 });
  try {
    const manifest: unknown = JSON.parse(text);
    if (!isMapping(manifest)) throw new Error("it should be a JSON object");
    const odd = sections.find((key) => key in manifest && !isMapping(manifest[key]));
    if (odd) throw new Error(`${odd} should be a JSON object`);
    return { manifest, indent: /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ", existed: true };
  } catch (error) {
    throw new HllxError("BAD_INPUT", `${path}: ${messageOf(error)}. Nothing was written.`);
  }
}

export function dependsOn(manifest: Manifest, name: string): boolean {
  return dependencyKinds.some((kind) => manifest[kind]?.[name] !== undefined);
}

/** Adds the scripts and dependencies that are missing, and returns their names. */
export function addMissingEntries(manifest: Manifest, hllxSource: string, manager: PackageManager): string[] {
  const own = ownManifest();
  const added: string[] = [];
  const scripts = (manifest.scripts ??= {});
  // The placeholder that `npm init` writes is safe to replace.
  if (scripts.test === 'echo "Error: no test specified" && exit 1') delete scripts.test;
  const { vitest } = packageManagers[manager];
  for (const [name, script] of Object.entries({ test: `${vitest} run`, "test:watch": vitest, check: "hllx check" })) {
    if (name in scripts) continue;
    scripts[name] = script;
    added.push(`scripts.${name}`);
  }
  for (const [name, source] of Object.entries({ hllx: hllxSource, vitest: own.devDependencies?.vitest })) {
    if (dependsOn(manifest, name)) continue;
    (manifest.devDependencies ??= {})[name] = source;
    added.push(name);
  }
  if (manager === "npm" && !manifest.allowScripts) {
    manifest.allowScripts = own.allowScripts;
    added.push("allowScripts");
  }
  return added;
}
