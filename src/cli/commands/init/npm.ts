import { spawnSync } from "node:child_process";

/** Runs npm, and gives why it failed, if it did. The arguments must be plain words: on Windows a shell reads them. */
export function runNpm(cwd: string, args: readonly string[], env: NodeJS.ProcessEnv = {}): string | undefined {
  // Under `npx` or `npm run`, these would aim npm at the project that started us.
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
