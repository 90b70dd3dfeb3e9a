import { existsSync, readdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";

/** The nearest folder with hllx.yaml, from the current one upwards. Without one, it is the current folder. */
export function findProject(): string {
  // A misnamed file gets its own error, and traces can be read without a project.
  if (existsSync("hllx.yaml") || existsSync("hllx.yml") || hasTraces()) return ".";
  for (let dir = process.cwd(); dir !== dirname(dir);) {
    dir = dirname(dir);
    const file = join(dir, "hllx.yaml");
    if (existsSync(file)) return isTrusted(file) ? dir : ".";
  }
  return ".";
}

function hasTraces(): boolean {
  try {
    return readdirSync("trace").some((name) => /^TRC\d+\.jsonl$/.test(name));
  } catch {
    return false;
  }
}

/** Anyone can put a file in a folder such as /tmp, and hllx.yaml can send the user's secrets to a server. */
function isTrusted(file: string): boolean {
  return [0, process.getuid?.(), statSync(".").uid].includes(statSync(file).uid);
}
