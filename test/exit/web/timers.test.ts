import { expect, test } from "vitest";
import { tracedBodies } from "../../support/traced-bodies.ts";

const define = tracedBodies({
  PCRE00XM: { allow: { http: ["https://tickets.example.com"] } },
  PCRE0001: { limits: { wallMs: 400 } },
  SYSL00XB: {},
});

const order = define(`
  setTimeout((...args) => { log(args); Promise.resolve().then(() => log("job")); }, 0, "a", 1);
  setTimeout(() => { log("b"); clearTimeout(cleared); }, "0");
  const cleared = setTimeout(() => log("cleared"), 1);
  clearInterval(setTimeout(() => log("cleared at once")));
  clearTimeout(undefined);
  try { setTimeout("code"); } catch (error) { log(error.name); }
  await sleep(30);
  let ticks = 0;
  await new Promise((done) => { const id = setInterval(() => { log(++ticks); if (ticks === 3) done(clearInterval(id)); }, 2); });
  await sleep(10);`);
test("timers fire and clear as in Node, on a host, in a replay and in a test", async () => {
  const output = await order.inNode();
  expect(output).toHaveLength(7);
  const result = await order.onHost();
  expect(result).toMatchObject({ outcome: "proceed", output, warnings: [] });
  expect(await order.replay(result.record)).toMatchObject({ same: true });
  expect(await order.inKit()).toMatchObject({ output, warnings: [] });
});

const racing = define(`const order = [], start = performance.now();
  await Promise.all(Array.from({ length: 60 }, async (_, n) => {
    const id = setTimeout(() => order.push(-n), Math.random() * 8);
    await (n % 2 ? sleep(Math.random() * 8) : call.vpool.get("U", "v").catch(() => {}));
    clearTimeout(id); order.push(n, performance.now());
  }));
  await sleep(20); log(performance.now() - start >= 19); log(order);`);
test("a race of timers, clears and services replays in its recorded order", async () => {
  const { output, record } = await racing.onHost();
  expect(output[0]).toBe("true");
  expect(await racing.replay(record)).toMatchObject({ same: true });
});

const leaves = define(`for (let n = 0; n < 100; n++) setTimeout(() => log("late"), 40_000);
  setInterval(() => log("late"), 40_000);`);
const failsToo = define(`setTimeout(() => log("late"), 40_000); throw new Error("no");`);
test("a pending timer does not hold the call open, and gives no warning", async () => {
  const result = await leaves.onHost();
  expect(result).toMatchObject({ outcome: "proceed", output: [], warnings: [] });
  expect(await leaves.replay(result.record)).toMatchObject({ same: true });
  expect(await failsToo.onHost()).toMatchObject({ failure: { code: "EXIT_THREW" }, output: [] });
});

const subroutine = define(
  `const own = sleep(20); clearTimeout(kept.id); await own;
  kept.id = setTimeout(() => log("late"), 1); log((kept.calls = (kept.calls ?? 0) + 1));`,
  "SYSL00XB",
);
test("a subroutine exit's timer does not reach a later call", async () => {
  expect((await subroutine.onHost()).output).toEqual(["1"]);
  expect((await subroutine.onHost()).output).toEqual(["2"]);
});

const throws = define(`setTimeout(() => { throw new RangeError("in a timer"); }); await sleep(40_000);`);
const stuck = define(`clearTimeout(setTimeout(() => {}, 40_000)); await new Promise(() => {});`);
test("a callback that throws fails the call, and a cleared timer cannot wake it", async () => {
  expect((await throws.onHost()).failure.message).toMatch(/^main\.js:\d+: RangeError: in a timer/);
  expect((await stuck.onHost()).failure.code).toBe("NEVER_ENDS");
});

const oversleeps = define(`for (;;) await sleep(150);`, "PCRE0001");
test("waiting counts against wallMs, in virtual time too", async () => {
  const failure = { code: "WALL_LIMIT", message: expect.stringContaining("waiting for timers.wait") };
  const result = await oversleeps.onHost();
  expect(result).toMatchObject({ failure });
  expect(await oversleeps.replay(result.record)).toMatchObject({ same: true });
  expect(await oversleeps.inKit()).toMatchObject({ failure });
});

const backsOff = define(
  `for (const ms of [10_000, 20_000]) { await sleep(ms); log([new Date(), performance.now()]); }`,
);
test("a test's timers move the clock and take no real time, nor do a replay's new ones", async () => {
  expect((await backsOff.inKit({ now: "2027-01-15T08:30Z" })).output).toEqual([
    '["2027-01-15T08:30:10.000Z",10000]',
    '["2027-01-15T08:30:30.000Z",30000]',
  ]);
  const { result } = await backsOff.replay((await leaves.onHost()).record);
  expect(result).toMatchObject({ outcome: "proceed", output: { length: 2 } });
});

const timesOut = define(`const signal = AbortSignal.timeout(30_000);
  log(await fetch("https://tickets.example.com/", { signal }).then(({ status }) => status, ({ name }) => name));`);
test("in a test, a timeout waits for a slow stub, and fires when the stub hangs", async () => {
  const slow = () => new Promise((resolve) => setTimeout(resolve, 30, { status: 202 }));
  expect((await timesOut.inKit({}, (host) => host.stub("http.request").answers(slow))).output).toEqual(["202"]);
  expect(await timesOut.inKit({}, (host) => host.stub("http.request").hangs())).toMatchObject({
    output: ['"TimeoutError"'],
    warnings: [],
  });
});
