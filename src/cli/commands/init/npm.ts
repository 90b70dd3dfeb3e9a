import { spawnSync } from "node:child_process";

/**
 * Runs npm, and returns an error message if it fails. The arguments must be plain words: on Windows a shell reads
 * them.
 */
export function runNpm(cwd: string, args: readonly string[], env: NodeJS.ProcessEnv = {}): string | undefined {
  // Under `npx` or `npm run`, these variables would point npm at the calling project.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_(?:config_(?:local_prefix|global|call|package|workspaces?)$|package_|lifecycle_)/i.test(name),
  );
  const { status, error, stderr } = spawnSync("npm", [...args, "--loglevel=error"], {
    cwd,
    env: { ...Object.fromEntries(inherited), ...env },
    stdio: ["ignore", "ignore", "pipe"],
    encoding: "utf8",
    shell: process.platform === "win32",
  });
  if (error) return `npm could not be started (${error.message}).`;
  return status === 0 ? undefined : `npm ${args[0]} failed:\n${stderr.trimEnd()}`;
}
