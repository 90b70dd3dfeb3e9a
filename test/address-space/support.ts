import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { createHost } from "hllx";
import { afterAll, beforeAll } from "vitest";
import { exit, writeFiles } from "../support/project.ts";

/**
 * One host for a whole test file. Its exit runs whichever of `bodies` a call names, and `points` gives the limits of
 * each point that it is defined at.
 */
export function sharedHost(bodies, points, settings = "") {
  const names = Object.keys(bodies);
  const dir = mkdtempSync(join(tmpdir(), "hllx-test-"));
  let host;
  beforeAll(async () => {
    const exits = Object.entries(points).map(([point, limits]) => [point, { module: "exit.ts", limits }]);
    const cases = names.map((name, index) => `if (data.workChangeRequest === "${index}") { ${bodies[name]} }`);
    writeFiles(dir, {
      "hllx.yaml": `exits: ${JSON.stringify(Object.fromEntries(exits))}\n${settings}`,
      "exit.ts": exit(cases.join("\n")),
    });
    host = await createHost({ dir });
  });
  afterAll(async () => {
    await host?.close();
    rmSync(dir, { recursive: true, force: true });
  });
  return {
    call(name, { point = Object.keys(points)[0], ...data } = {}) {
      if (!names.includes(name)) throw new Error(`no body is named ${name}`);
      return host.call(point, { ...data, workChangeRequest: String(names.indexOf(name)) });
    },
    log: () => readFileSync(join(dir, "trace/HLLXMSG"), "utf8"),
  };
}

/** What Linux says of a process, or undefined once it has ended. */
export function processInfo(pid) {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ").at(-1).split(" ");
    if (fields[0] === "Z") return undefined;
    const command = readFileSync(`/proc/${pid}/cmdline`, "utf8");
    return { parent: Number(fields[1]), cpuMs: (Number(fields[11]) + Number(fields[12])) * 10, command };
  } catch {
    return undefined;
  }
}

/** The process ids of one host's address spaces. */
export function addressSpaces(hostPid = process.pid) {
  return readdirSync("/proc")
    .map(Number)
    .filter((pid) => {
      const info = pid > 0 ? processInfo(pid) : undefined;
      return info?.parent === hostPid && info.command.includes("address-space/main");
    });
}

/** The CPU time that this process's address spaces use in the next 100 ms. */
export async function burntMs() {
  const pids = addressSpaces();
  const total = () => pids.reduce((sum, pid) => sum + (processInfo(pid)?.cpuMs ?? 0), 0);
  const before = total();
  await sleep(100);
  return total() - before;
}
