import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { addressSpaces, burntMs, processInfo, sharedHost } from "./support.ts";
import { linuxTest } from "../support/platform.ts";

const [quick, patient, hasty, modest] = ["PCRE0101", "PCRE0102", "PCRE0103", "PCRE0104"];
const spin = "{ for (;;); }";
// V8 may give up before the host has seen the growth.
const memory = /^(MEMORY_LIMIT|ADDRESS_SPACE_CRASHED)$/;

const runaways = [
  ["an endless loop", spin, quick, "CPU_LIMIT"],
  ["a catastrophic regular expression", `/(a+)+$/.test("a".repeat(50) + "!")`, quick, "CPU_LIMIT"],
  ["an endless run of promise jobs", "for (;;) await 0", quick, "CPU_LIMIT"],
  ["a loop that outlives the exit's return", "void (async () => { for (;;) await 0; })()", quick, "CPU_LIMIT"],
  ["a loop after a service call", `await vpool.get("P", "v"); ${spin}`, quick, "CPU_LIMIT"],
  ["a thrown value with endless getters", `throw { get message() ${spin}, get stack() ${spin} }`, quick, "CPU_LIMIT"],
  ["a stray rejection with endless getters", `Promise.reject({ get message() ${spin} })`, quick, "CPU_LIMIT"],
  ["a verdict with an endless toJSON", `return { toJSON() ${spin} }`, quick, "CPU_LIMIT"],
  ["a huge BigInt power", "globalThis.kept = 3n ** 300000000n", quick, "CPU_LIMIT"],
  ["a loop with CPU time to spare", spin, hasty, "WALL_LIMIT"],
  ["an endless builtin", "Array.prototype.indexOf.call({ length: 2 ** 53 - 1 }, 1)", hasty, "WALL_LIMIT"],
  ["deep recursion", "const dive = () => dive() + 1; dive()", patient, "EXIT_THREW"],
  ["a promise that nothing settles", "await new Promise(() => {})", patient, "NEVER_ENDS"],
  ["gradual allocation", "const all = []; for (;;) all.push(new Array(1000).fill(1))", patient, "MEMORY_LIMIT"],
  ["an ever-growing Map", "const m = new Map(); for (let i = 0; ; i++) m.set(i, i)", patient, memory],
  ["splitting a huge string", `globalThis.kept = "x".repeat(5e8).split("")`, patient, memory],
  ["filling a huge array", "new Array(1e8).fill(1.5)", patient, memory],
  ["a huge typed array", "new Uint8Array(1e9).fill(1)", patient, "MEMORY_LIMIT"],
  ["WebAssembly memory", "new WebAssembly.Memory({ initial: 16000 })", patient, "EXIT_THREW"],
  ["a resizable ArrayBuffer", "new ArrayBuffer(1e9, { maxByteLength: 1e9 })", patient, "EXIT_THREW"],
  [
    "a resizable ArrayBuffer by way of changed built-ins",
    `let Real = ArrayBuffer;
     Reflect.construct = (target) => ((Real = target), {});
     new ArrayBuffer(1);
     Object.prototype.get = (target) => (Real = target);
     ArrayBuffer.name;
     delete Object.prototype.get;
     new Real(8, { maxByteLength: 1e9 })`,
    patient,
    "EXIT_THREW",
  ],
];

const untilPaused = `for (let last = Date.now(), now = last; now - last < 600; [last, now] = [now, Date.now()])
  for (let turn = 0; turn < 1e6; turn++);`;

const { call } = sharedHost(
  { ...Object.fromEntries(runaways), fine: "", untilPaused },
  {
    [quick]: { cpuMs: 100, wallMs: 30_000 },
    [patient]: { cpuMs: 30_000, wallMs: 30_000, memoryMb: 16 },
    [hasty]: { cpuMs: 30_000, wallMs: 300 },
    [modest]: { cpuMs: 500, wallMs: 30_000 },
  },
);

linuxTest("an exit is not charged for the time in which its thread has no core", async () => {
  await call("fine", { point: modest });
  const [pid] = addressSpaces();
  const { cpuMs } = processInfo(pid);
  const result = call("untilPaused", { point: modest });
  await expect.poll(() => processInfo(pid).cpuMs, { timeout: 20_000, interval: 5 }).toBeGreaterThan(cpuMs + 80);
  process.kill(pid, "SIGSTOP");
  await sleep(650);
  process.kill(pid, "SIGCONT");
  expect((await result).failure).toBeUndefined();
});

test.each(runaways)("%s fails its call, spares the next, and leaves no core burning", async (name, _, point, code) => {
  const result = await call(name, { point });
  expect(result.outcome).toBe("failed");
  expect(result.failure.code).toMatch(code);
  expect((await call("fine", { point: patient })).outcome).toBe("proceed");
  if (process.platform === "linux") await expect.poll(burntMs, { timeout: 3000 }).toBeLessThanOrEqual(10);
});
