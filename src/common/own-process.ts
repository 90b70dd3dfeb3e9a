import type { SpawnOptions } from "node:child_process";
import { tmpdir } from "node:os";
import { resolve } from "node:path";

/** Where the system looks for shared libraries. On Windows that is PATH, which Node passes on by itself. */
const loaderPaths = ["LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH", "DYLD_FALLBACK_LIBRARY_PATH"];

/** An empty or relative entry would name the child's working folder, where any user can put a library. */
function withAbsoluteEntries(path: string): string {
  const entries = path.split(/[:;]/).filter((entry) => entry !== "");
  return entries.map((entry) => (/^\$(?:ORIGIN\b|\{ORIGIN\})/.test(entry) ? entry : resolve(entry))).join(":");
}

/** The options for starting one of hllx's own Node processes. Of the host's environment, it gets only the loader's path. */
export function ownProcessOptions(variables: Record<string, string> = {}): SpawnOptions {
  const isWindows = process.platform === "win32";
  const env = { ...variables };
  for (const name of isWindows ? [] : loaderPaths) {
    const path = withAbsoluteEntries(process.env[name] ?? "");
    if (path) env[name] = path;
  }
  // Ctrl-C must not reach it: the host decides when calls end. On Windows, a hidden process has a console of its own.
  return { cwd: tmpdir(), env, detached: !isWindows, windowsHide: true };
}
