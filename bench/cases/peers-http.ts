// The exits through `hllx serve`, and through workerd. One client calls them all, on kept loopback connections.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { hllxFor } from "../installed.ts";
import { ratio, scratch } from "../measure.ts";
import { contest, type Contestant } from "../peers/contest.ts";
import { preparePoint, projectFiles, workloadNames, workloads, type WorkloadName } from "../peers/exits.ts";
import { installPeers } from "../peers/install.ts";
import { callers, saturated, spacedUs } from "../peers/pace.ts";
import { startWorkerd } from "../peers/workerd.ts";
import { residentMb } from "../resident.ts";
import { Client } from "../soak/client.ts";
import { Served } from "../soak/served.ts";

installPeers();
const dir = scratch(projectFiles());
const { command } = hllxFor(dir);
const secret = execFileSync(process.execPath, [command, "user", "add", "BENCH", "--dir", dir], { stdio: "pipe" });
const authorization = `Basic ${btoa(`BENCH:${String(secret).trim()}`)}`;
const connect = (port: number): Client => new Client({ port, authorization }, assert.fail);

function contestant(label: string, { port, pid }: { port: number; pid?: number }): Contestant {
  const clients = Array.from({ length: callers }, () => connect(port));
  const callsOf = (name: WorkloadName) =>
    clients.map((client) => async () => {
      const answer = await client.post(`/exits/${workloads[name].point}`, workloads[name].data);
      assert.equal(answer?.status, 200, answer?.text);
      return JSON.parse(answer.text);
    });
  return {
    label,
    spacedUs: (name, count) => spacedUs(callsOf(name)[0], workloads[name], count),
    perSecond: (name, forMs) => saturated(callsOf(name), workloads[name], forMs),
    residentMb: () => residentMb(pid),
  };
}

const served = new Served(command, dir);
const port = (await served.port) ?? assert.fail(served.said);
await connect(port).post(`/exits/${preparePoint}`, {});

const contestants = [
  contestant("hllx serve", { port, pid: (await served.family()).host?.pid }),
  contestant("workerd, a new worker", await startWorkerd("new")),
  contestant("workerd, a warm worker", await startWorkerd("warm")),
];
await contest(
  contestants,
  {
    judge(name, [hllx, fresh, warm]) {
      if (name !== "field") return;
      ratio("Saturated, against a new worker", hllx.perSecond / fresh.perSecond, { atLeast: 12 });
      ratio("5 ms apart, against a warm worker", hllx.medianUs / warm.medianUs, { atMost: 2 });
    },
  },
  workloadNames.filter((name) => name !== "zod"),
);
await served.end("SIGTERM");
process.exit();
