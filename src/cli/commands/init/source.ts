// Where a new project gets hllx. Never from a registry: a package named hllx there would be someone else's.
import { constants, copyFileSync, cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { basename, dirname, join, relative, resolve, sep } from "node:path";
import { HllxError } from "../../../common/errors.ts";
import { packageFile } from "../../../common/own-files.ts";
import { excerpt } from "../../../common/text.ts";
import { ownManifest } from "./manifest.ts";
import { runPackageManager } from "./npm.ts";

const require = createRequire(import.meta.url);

/** Converts `--from` to a dependency specifier for package.json. */
export function readSource(from: string, dir: string): string {
  if (/^(?:git(?:\+\w+)?:\/\/|https?:\/\/|git@|(?:github|gitlab|bitbucket):)/.test(from)) return from;
  const path = resolve(from.replace(/^file:/, ""));
  if (/\.(?:tgz|tar\.gz)$/i.test(path) && existsSync(path)) return `file:${relative(dir, path).replaceAll(sep, "/")}`;
  throw new HllxError(
    "BAD_INPUT",
    `--from ${excerpt(from, 200)}: this is neither a git URL nor a tarball that exists.`,
  );
}

/** Copies an installed hllx into a folder for packing. It cannot be packed in place: `prepare` needs the source. */
function stage(folder: string): string {
  const manifest = ownManifest();
  for (const name of manifest.files) cpSync(packageFile(name), join(folder, name), { recursive: true });
  for (const name of manifest.bundleDependencies) {
    const found = require.resolve.paths(name)?.find((modules) => existsSync(join(modules, name)));
    if (found) cpSync(join(found, name), join(folder, "node_modules", name), { recursive: true, dereference: true });
  }
  writeFileSync(join(folder, "package.json"), JSON.stringify({ ...manifest, scripts: undefined }, null, 2));
  return folder;
}

export const vendoredFile = (): string => `vendor/hllx-${ownManifest().version}.tgz`;

/** Packs the running hllx into the project, so that the project can be installed on any machine. */
export function vendorSelf(dir: string): void {
  const target = join(dir, vendoredFile());
  const scratch = mkdtempSync(join(tmpdir(), "hllx-init-"));
  try {
    const isCheckout = existsSync(packageFile("src/cli/main.ts"));
    const folder = isCheckout ? packageFile("") : stage(join(scratch, "hllx"));
    const problem = runPackageManager("npm", folder, ["pack"], { npm_config_pack_destination: scratch });
    if (problem) {
      throw new HllxError(
        "BAD_STATE",
        `${problem}\nhllx could not pack itself. Give a tarball or git URL with --from.`,
      );
    }
    mkdirSync(dirname(target), { recursive: true });
    copyFileSync(join(scratch, basename(target)), target, constants.COPYFILE_EXCL);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
