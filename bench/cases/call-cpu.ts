// For tuning: the CPU time of a call under full load, by thread. It varies less than elapsed time. Needs Linux's /proc.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { hllxFor } from "../installed.ts";
import { figure, percentile, scratch } from "../measure.ts";
import { projectFiles, subroutine, workloadNames, workloads } from "../peers/exits.ts";
import { callers, saturated, spacedUs, warmUpMs } from "../peers/pace.ts";
import { hllxIn, peers, type Call } from "../peers/runtimes.ts";
import { processes } from "../soak/served.ts";

if (!existsSync("/proc/self/stat")) {
  console.log("  This system does not report CPU time by thread.");
  process.exit();
}

const dir = scratch(projectFiles({ [subroutine.point]: subroutine.source }));
const hllx = await hllxIn(dir, hllxFor(dir).library);
const newIsolate = await peers["isolated-vm"]();
const [space] = (await processes()).filter(({ parent, isAddressSpace }) => parent === process.pid && isAddressSpace);

/** The name and CPU time of a thread, or of a process with all the threads that it ever had. */
function usage(path: string): { name: string; us: number } {
  const [, name, rest] = /\((.*)\) (.*)/.exec(readFileSync(`/proc/${path}/stat`, "utf8")) ?? [];
  const [userTicks, systemTicks] = rest.split(" ").slice(11, 13).map(Number);
  return { name, us: (userTicks + systemTicks) * 10_000 };
}

// isolated-vm's threads come and go, and take the name of the worker that made them.
const threads = readdirSync(`/proc/${space.pid}/task`).map((id) => `${space.pid}/task/${id}`);
const v8Threads = threads.filter((path) => existsSync(`/proc/${path}`) && usage(path).name === "V8Worker");
const usedUs = (): number[] => [
  usage(String(process.pid)).us,
  usage(String(space.pid)).us,
  v8Threads.reduce((us, path) => us + usage(path).us, 0),
];

await saturated(Array(callers).fill(hllx(workloads.field)), workloads.field, warmUpMs);
for (const workload of [subroutine, ...workloadNames.map((name) => workloads[name])]) {
  async function measure(call: Call, count: number, forMs: number) {
    let calls = 0;
    const before = usedUs();
    const perSecond = await saturated(
      Array(count).fill(() => (calls++, call())),
      workload,
      forMs,
    );
    const [hostUs, spaceUs, v8Us] = usedUs().map((us, i) => (us - before[i]) / calls);
    return { perSecond, hostUs, spaceUs, v8Us };
  }

  await measure(hllx(workload), callers, 1500);
  const { perSecond, hostUs, spaceUs, v8Us } = await measure(hllx(workload), callers, 1000);
  const spaced = await spacedUs(hllx(workload), workload, 60);
  const peer = await measure(newIsolate(workload), 1, 500);
  console.log(`  ${workload.label}`);
  figure("  Saturated", perSecond, "calls/s");
  figure("  5 ms apart", percentile(spaced, 0.5), "µs");
  figure("  CPU: the host", hostUs, "µs");
  figure("  CPU: the address space", spaceUs, "µs");
  figure("    of that, V8's threads that compile and collect", v8Us, "µs");
  figure("  CPU: a new isolate", peer.hostUs, "µs");
  figure("    against hllx's two processes", peer.hostUs / (hostUs + spaceUs), "×");
}
process.exit();
