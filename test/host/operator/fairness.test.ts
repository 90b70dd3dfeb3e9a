import { expect, onTestFinished, test, vi } from "vitest";
import { CircuitBreaker } from "../../../src/host/dispatch/circuit-breaker.ts";
import { retryAfterSeconds } from "../../../src/host/dispatch/retry-after.ts";
import { exit } from "../../support/project.ts";
import { operated, slowService } from "./support.ts";

test("four exits that wait on a slow service, and fill the queue, leave room for another", async () => {
  const slow = await slowService();
  const points = ["PCRE0101", "PCRE0102", "PCRE0103", "PCRE0104"];
  const waiters = points.map((point) => `${point}: { module: slow.ts, ${slow.allow} }`);
  const { host } = await operated({
    "hllx.yaml": `addressSpace: { maxRunning: 8, maxWaiting: 8 }\nexits: { ${waiters}, PCRE0001: quick.ts }`,
    "slow.ts": exit(slow.wait),
    "quick.ts": exit(""),
  });
  const flood = points.flatMap((point) => Array.from({ length: 4 }, () => host.call(point)));
  await slow.reached(4);
  const quick = await Promise.all([1, 2].map(() => host.call("PCRE0001")));
  expect(quick.map(({ outcome }) => outcome)).toEqual(["proceed", "proceed"]);
  slow.open();
  const ends = new Set((await Promise.all(flood)).map(({ outcome, failure }) => failure?.code ?? outcome));
  expect(ends).toEqual(new Set(["proceed", "QUEUE_FULL"]));
});

test("an exit that keeps crashing the address space is held off while others run, until a trial goes well", async () => {
  const { host, log } = await operated({
    "hllx.yaml": "exits: { PCRE0101: { module: bad.ts, limits: { cpuMs: 40 } }, PCRE0102: good.ts }",
    "bad.ts": exit(`if (data.applName) Array.prototype.indexOf.call({ length: 2 ** 53 - 1 }, 1);`),
    "good.ts": exit(""),
  });
  const crash = () => host.call("PCRE0101", { applName: "BOOM" });
  const good = [];
  let failure;
  for (let round = 0; round < 12 && failure?.code !== "HELD_OFF"; round++) {
    const crashes = [crash(), crash(), crash()];
    good.push(host.call("PCRE0102"));
    failure = (await Promise.all(crashes))[0].failure;
  }
  expect(failure).toMatchObject({ code: "HELD_OFF", message: expect.stringContaining("bad.ts") });
  expect(retryAfterSeconds(failure)).toBeGreaterThan(0);
  good.push(host.call("PCRE0102"));
  for (const { outcome } of await Promise.all(good)) expect(outcome).toBe("proceed");
  expect((await host.command("DISPLAY")).at(-1)).toMatch(/^HLXC003I PCRE0101 \(bad.ts\) is held off/);
  expect(log()).toContain("HLXA004W");

  const realNow = performance.now.bind(performance);
  const later = vi.spyOn(performance, "now").mockImplementation(() => realNow() + 60_000);
  onTestFinished(() => later.mockRestore());
  const [trial, beside] = await Promise.all([host.call("PCRE0101"), host.call("PCRE0101")]);
  expect([trial.outcome, beside.failure.code]).toEqual(["proceed", "HELD_OFF"]);
  expect((await host.call("PCRE0101")).outcome).toBe("proceed");
});

test("the back-off doubles from a second to a minute with each trial that fails", () => {
  let nowMs = 0;
  const breaker = new CircuitBreaker(() => nowMs);
  for (let crashes = 0; crashes < 5; crashes++) {
    expect(breaker.waitMs).toBe(0);
    breaker.record(true);
  }
  const waits = Array.from({ length: 8 }, () => {
    const { waitMs } = breaker;
    nowMs += waitMs;
    expect(breaker.begin()).toBe(true);
    breaker.endTrial(false);
    return waitMs / 1000;
  });
  expect(waits).toEqual([1, 2, 4, 8, 16, 32, 60, 60]);
});

test("a rare crash does not get an exit held off", () => {
  const breaker = new CircuitBreaker();
  for (let call = 0; call < 1000; call++) breaker.record(call % 20 === 0);
  expect(breaker.isOpen).toBe(false);
});
