// The exits through hllx's library, and through the libraries that a user could pick instead.
import { fork } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { hllxFor } from "../installed.ts";
import { figure, ratio, scratch } from "../measure.ts";
import { contest, type Contestant } from "../peers/contest.ts";
import { projectFiles } from "../peers/exits.ts";
import { Floor } from "../peers/floor.ts";
import { installPeers } from "../peers/install.ts";
import type { Order } from "../peers/library-process.ts";
import { residentMb } from "../resident.ts";

installPeers();
const dir = scratch(projectFiles());
const hllxFile = hllxFor(dir).library;

async function start(library: string, label: string): Promise<Contestant> {
  const execArgv = library === "isolated-vm" ? ["--no-node-snapshot"] : [];
  const child = fork(join(import.meta.dirname, "../peers/library-process.ts"), [library, dir, hllxFile], { execArgv });
  child.once("exit", () => {
    throw new Error(`The process of ${library} has ended.`);
  });
  await once(child, "message");
  async function measure(order: Order) {
    child.send(order);
    return (await once(child, "message"))[0];
  }
  return {
    label,
    spacedUs: (name, count) => measure({ name, count }),
    perSecond: (name, forMs) => measure({ name, forMs }),
    residentMb: () => residentMb(child.pid),
  };
}

const isolateTargets = { field: 5, chain: 3, services: 2.5, zod: 5 };
const floor = new Floor();
const contestants = await Promise.all([
  start("hllx", "hllx"),
  start("isolated-vm", "isolated-vm, a new isolate"),
  start("node:vm", "node:vm, a new context"),
  start("quickjs-emscripten", "quickjs-emscripten, a new context"),
]);
await contest(contestants, {
  eachRound: floor.sample,
  judge(name, [hllx, newIsolate, nodeVm]) {
    ratio("Saturated, against a new isolate", hllx.perSecond / newIsolate.perSecond, { atLeast: isolateTargets[name] });
    if (name !== "field") return;
    ratio("Saturated, against node:vm", hllx.perSecond / nodeVm.perSecond, { atLeast: 1 });
    figure("The baseline: createContext", floor.medianUs, "µs");
    ratio("5 ms apart, against the baseline", hllx.medianUs / floor.medianUs, { atMost: 1 });
  },
});
process.exit();
