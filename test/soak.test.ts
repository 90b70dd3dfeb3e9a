import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { Calls } from "../bench/soak/calls.ts";
import { Client } from "../bench/soak/client.ts";
import { Findings } from "../bench/soak/findings.ts";
import { Ledger } from "../bench/soak/ledger.ts";
import { MemoryRecord } from "../bench/soak/memory.ts";
import { commandFile, root } from "./support/project.ts";

test("a short soak, with each kind of runaway, a RELOAD and kills of both processes, finds nothing wrong", async () => {
  const size = "--calls 320 --runaway-every 40 --kill-every 320 --reload-every 320 --kills 1 --seed 1 --minutes 1";
  const soak = spawn(process.execPath, [
    join(root, "bench/soak/main.ts"),
    "--command",
    commandFile,
    ...size.split(" "),
  ]);
  onTestFinished(() => soak.kill());
  const [stdout, stderr, [status]] = await Promise.all([text(soak.stdout), text(soak.stderr), once(soak, "close")]);

  expect(status, stdout + stderr).toBe(0);
  expect(stdout.match(/^passed /gm)).toHaveLength(8);
  expect(stdout).toMatch(/^not judged +Memory/m);
  expect(stdout.match(/ runaway, /g)).toHaveLength(8);
});

const failed = (findings) => Object.keys(findings.faults);

test.each([
  ["acknowledged", 1, []],
  ["acknowledged", 0, ["writes"]],
  ["acknowledged", 2, ["writes"]],
  ["refused", 1, ["writes"]],
  ["in doubt", 0, []],
  ["in doubt", 1, []],
  ["in doubt", 2, ["writes"]],
])("the soak holds a write that was %s and made %i times against the checks %j", (fate, times, checks) => {
  const findings = new Findings();
  new Ledger(findings).settle(new Map([["T1", fate]]), "T1", times);
  expect(failed(findings)).toEqual(checks);
});

test.each([
  [[1, 2], 3, []],
  [[1, 2], 1, ["writes"]],
  [[1, 2], 4, ["writes"]],
  [[1, 1], 2, ["writes"]],
  [[1, 3], 2, ["writes"]],
])("after increments that gave %j and one in doubt, a counter of %i fails the checks %j", (given, stored, checks) => {
  const findings = new Findings();
  const ledger = new Ledger(findings);
  for (const value of given) ledger.counted("acknowledged", value);
  ledger.counted("in doubt", NaN);
  ledger.settleCounter(stored);
  expect(failed(findings)).toEqual(checks);
});

test.each([
  [119, 300, []],
  [121, 290, ["memory"]],
  [100, 390, ["memory"]],
])(
  "a host that goes from 100 to %i MB, and its child from 300 to %i, fails the checks %j",
  (hostMb, childMb, checks) => {
    const [findings, memory] = [new Findings(), new MemoryRecord()];
    memory.add(0.19, { host: { rssMb: 100 }, children: [{ rssMb: 300 }] });
    memory.add(0.99, { host: { rssMb: hostMb }, children: [{ rssMb: childMb }] });
    memory.judge(200_000, findings, () => {});
    expect(failed(findings)).toEqual(checks);
  },
);

function answer(changes = {}) {
  const data = { workChangeRequest: "T1", packageDesc: [{ text: "T1" }] };
  const body = JSON.stringify({ outcome: "proceed", data, longMsg: "T1", shortMsg: "0", output: ["T1"], ...changes });
  return `HTTP/1.1 200 OK\r\nContent-Length: ${body.length}\r\n\r\n${body}`;
}

test.each([
  ["the right answer", [], answer()],
  ["no answer", ["answers"], ""],
  ["two answers", ["answers"], answer() + answer()],
  ["another call's output", ["data"], answer({ output: ["T2"] })],
  ["an answer from other code", ["reloads"], answer({ shortMsg: "1" })],
  [
    "a sound call lost in a crash",
    ["outcomes"],
    answer({ outcome: "failed", failure: { code: "ADDRESS_SPACE_LOST" } }),
  ],
  ["a failure of a sound exit", ["outcomes"], answer({ outcome: "failed", failure: { code: "CPU_LIMIT" } })],
])("%s fails the soak's checks %j", async (_, checks, reply) => {
  expect(failed(await findingsOf(reply))).toEqual(checks);
});

test("the soak shows the failure of a call, however long its answer is", async () => {
  const failure = { code: "CPU_LIMIT", message: "too slow" };
  const { faults } = await findingsOf(answer({ outcome: "failed", longMsg: "x".repeat(1000), failure }));
  expect(faults.outcomes.examples).toEqual([expect.stringContaining("T1 (echo) got 200 CPU_LIMIT (too slow)")]);
});

async function findingsOf(reply) {
  const server = createServer((socket) => socket.once("data", () => socket.end(reply))).listen(0, "127.0.0.1");
  onTestFinished(() => server.close());
  await once(server, "listening");
  const findings = new Findings();
  const unasked = () => findings.expect("answers", false, () => "");
  await new Calls(findings).call(new Client({ port: server.address().port, authorization: "" }, unasked), 0, "echo");
  return findings;
}
