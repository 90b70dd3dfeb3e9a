import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";

export const root = join(import.meta.dirname, "..");

/** Builds hllx into a project's node_modules, as users have it, and gives its folder. */
export function install(dir: string): string {
  const installed = join(dir, "node_modules/hllx");
  mkdirSync(installed, { recursive: true });
  for (const name of readdirSync(join(root, "node_modules")).filter((name) => !name.startsWith("."))) {
    symlinkSync(join(root, "node_modules", name), join(dir, "node_modules", name), "junction");
  }
  for (const name of ["package.json", "bin"]) cpSync(join(root, name), join(installed, name), { recursive: true });
  // The cases of one run share a build, in a folder that main.ts names.
  const [dist, shared] = [join(installed, "dist"), process.env.HLLX_BENCH_BUILD];
  if (shared && existsSync(shared)) {
    cpSync(shared, dist, { recursive: true });
  } else {
    execFileSync(process.execPath, [join(root, "scripts/build.js"), dist], { stdio: "inherit" });
    if (shared) cpSync(dist, shared, { recursive: true });
  }
  return installed;
}

/** The files of the library and the command: of a build in this project, or under `--source` of the checkout. */
export function hllxFor(dir: string): { library: string; command: string } {
  if (process.env.HLLX_BENCH_SOURCE) {
    symlinkSync(join(root, "node_modules"), join(dir, "node_modules"), "junction");
    return { library: join(root, "src/index.ts"), command: join(root, "bin/hllx.js") };
  }
  const installed = install(dir);
  return { library: join(installed, "dist/index.js"), command: join(installed, "bin/hllx.js") };
}
