import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";

/** How each package manager installs a project, and runs a program of it. */
export const packageManagers = {
  npm: { install: ["install", "--include=dev", "--no-audit", "--no-fund"], exec: "npx", vitest: "vitest" },
  pnpm: {
    // In CI, pnpm would refuse to change the lock file. pnpm 12 would also fail for each install script that it skips.
    install: ["install", "--no-frozen-lockfile", "--config.strict-dep-builds=false"],
    exec: "pnpm exec",
    // pnpm does not put hllx's Node first for scripts.
    vitest: "hllx-node node_modules/vitest/vitest.mjs",
  },
};

export type PackageManager = keyof typeof packageManagers;

/** npm cannot install into a node_modules that pnpm made. */
export function packageManagerOf(dir: string): PackageManager {
  if (existsSync(join(dir, "pnpm-lock.yaml"))) return "pnpm";
  if (existsSync(join(dir, "package-lock.json"))) return "npm";
  return process.env.npm_config_user_agent?.startsWith("pnpm/") ? "pnpm" : "npm";
}

/** Returns an error message if the command fails. The arguments must be plain words: a shell reads them. */
export function runPackageManager(
  manager: PackageManager,
  cwd: string,
  args: readonly string[],
  env: NodeJS.ProcessEnv = {},
): string | undefined {
  // Under `npx` or `npm run`, these variables would point npm at the calling project.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_(?:config_(?:local_prefix|global|call|package|workspaces?)$|package_|lifecycle_)/i.test(name),
  );
  // Through a shell, because on Windows both are batch files.
  const { status, error, stdout, stderr } = spawnSync([manager, ...args, "--loglevel=error"].join(" "), {
    cwd,
    env: { ...Object.fromEntries(inherited), ...env },
    stdio: ["ignore", "pipe", "pipe"],
    encoding: "utf8",
    shell: true,
  });
  if (error) return `${manager} could not be started (${error.message}).`;
  return status === 0 ? undefined : `${manager} ${args[0]} failed:\n${(stdout + stderr).trim()}`;
}
