// For tuning: the CPU time of a call under full load, by thread. It varies less than elapsed time. Needs Linux's /proc.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { hllxFor } from "../installed.ts";
import { figure, percentile, scratch } from "../measure.ts";
import { projectFiles, workloadNames, workloads } from "../peers/exits.ts";
import { callers, saturated, spacedUs } from "../peers/pace.ts";
import { hllxIn, peers, type Call } from "../peers/runtimes.ts";
import { processes } from "../soak/served.ts";

if (!existsSync("/proc/self/schedstat")) {
  console.log("  This system does not report CPU time by thread.");
  process.exit();
}

const dir = scratch(projectFiles());
const hllx = await hllxIn(dir, hllxFor(dir).library);
const newIsolate = await peers["isolated-vm"]();
const spaces = (await processes()).filter(({ parent, isAddressSpace }) => parent === process.pid && isAddressSpace);

const threadUs = (pid: number, thread: string | number): number =>
  parseInt(readFileSync(`/proc/${pid}/task/${thread}/schedstat`, "utf8")) / 1000;
const processUs = (pid: number): number =>
  readdirSync(`/proc/${pid}/task`).reduce((us, thread) => us + threadUs(pid, thread), 0);
const usedUs = (): number[] => [
  threadUs(process.pid, process.pid),
  processUs(process.pid),
  spaces.reduce((us, { pid }) => us + processUs(pid), 0),
];

for (const workload of workloadNames.map((name) => workloads[name])) {
  async function measure(call: Call, count: number, forMs: number) {
    let calls = 0;
    const before = usedUs();
    const perSecond = await saturated(
      Array(count).fill(() => (calls++, call())),
      workload,
      forMs,
    );
    const [thread, host, space] = usedUs().map((us, i) => (us - before[i]) / calls);
    return { perSecond, thread, host, space };
  }

  await measure(hllx(workload), callers, 1500);
  const { perSecond, thread, host, space } = await measure(hllx(workload), callers, 1000);
  const spaced = await spacedUs(hllx(workload), workload, 60);
  const peer = await measure(newIsolate(workload), 1, 300);
  console.log(`  ${workload.label}`);
  figure("  Saturated", perSecond, "calls/s");
  figure("  5 ms apart", percentile(spaced, 0.5), "µs");
  figure("  CPU: the host's main thread", thread, "µs");
  figure("  CPU: its other threads", host - thread, "µs");
  figure("  CPU: the address space", space, "µs");
  figure("  CPU: a new isolate, against all three", peer.host / (host + space), "×");
}
process.exit();
