import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { loadConfig } from "../../../src/config/load.ts";
import { openHost } from "../../../src/host/host.ts";

export const site = "PARMS APL LIST:\n  - { applName: ACTP, applDesc: Accounts Payable }\n";

/** Makes reads of variables whose names begin with "slow" finish after the others. */
export const slowly = (own) => ({
  ...own,
  "vpool.get": {
    run: async (args, caller) => (args[1].startsWith("slow") && (await sleep(30)), own["vpool.get"].run(args, caller)),
  },
});

/** Traces a call at each point, in a stream of WSER58's. */
export async function trace(dir, points, data = {}) {
  const host = await openHost({ config: loadConfig(dir), lazy: true });
  try {
    await host.command("HT,Y");
    const results = [];
    for (const point of points) {
      results.push(await host.call(point, data, { userid: "WSER58", overrides: { operations: slowly } }));
    }
    return results;
  } finally {
    await host.close();
  }
}

/** Every file under a folder, with a hash of what it holds. */
export function snapshot(dir) {
  const files = readdirSync(dir, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const hashOf = (path) => createHash("sha256").update(readFileSync(path)).digest("hex");
  return Object.fromEntries(
    files.map(({ parentPath, name }) => join(parentPath, name)).map((path) => [path, hashOf(path)]),
  );
}
