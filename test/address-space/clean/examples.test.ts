// Ordinary exits behave the same whether their context is cleaned or new.
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { callsBeforeReuse } from "../../../src/address-space/protocol.ts";
import { hostNamingContexts } from "./support.ts";

const modules = {
  polyfill: `
    const hadIt = "last" in Array.prototype;
    if (!hadIt) Object.defineProperty(Array.prototype, "last", { get() { return this.at(-1); }, configurable: true });
    String.prototype.shout ??= function () { return this + "!"; };
    Symbol.observable ??= Symbol("observable");
    (globalThis.registry ??= []).push("schema");
    export default () => console.log(hadIt, ["a", "b"].last.shout(), typeof Symbol.observable, registry.length);`,
  wrapper: `
    const { log } = console, { toUpperCase } = String.prototype;
    console.log = (...args) => log("[rule]", ...args);
    String.prototype.toUpperCase = function () { return "<" + toUpperCase.call(this) + ">"; };
    globalThis.fetch = async () => new Response("local");
    export default async () => console.log("a".toUpperCase(), await (await fetch("x")).text());`,
  lockdown: `
    const wasFrozen = Object.isFrozen(Math);
    Object.defineProperty(Array.prototype, "fixed", { value: Symbol() });
    Object.freeze(Math);
    export default () => console.log(wasFrozen, Object.isFrozen(Math));`,
  spy: `
    let uses = 0;
    const { clear } = Map.prototype;
    Map.prototype.clear = function () { uses++; return clear.call(this); };
    Object.defineProperty(Object.prototype, "earlierReadings", { get: () => void uses++, configurable: true });
    export default () => console.log(uses);`,
  state: `
    let calls = 0;
    const seen = new Set(), word = /\\w/g;
    class Counter { static count = 0; }
    export default () => console.log(++calls, seen.add({}).size, word.exec("ab")[0], ++Counter.count);`,
  prints: `
    console.count("load");
    Promise.resolve().then(() => console.log("job"));
    export default () => console.log("call");`,
  job: `
    let ran = false;
    Promise.resolve().then(() => (ran = true));
    export default async () => { console.log(ran); await 0; console.log(ran); };`,
  timer: `
    let id;
    const fired = new Promise((resolve) => (id = setTimeout(resolve, 1, "fired")));
    setInterval(() => console.log("late"), 3_600_000);
    export default async () => console.log(id, await fired);`,
  clock: `
    const loadedMs = Date.now();
    export default () => console.log(loadedMs);`,
  guardedClock: `
    let loadedMs = 0;
    try { loadedMs = +new Date(); } catch {}
    export default () => console.log(loadedMs);`,
  random: `
    const values = [Math.random(), crypto.randomUUID()];
    export default () => console.log(...values, Math.random());`,
  throws: `
    throw new Error("at the top");
    export default () => {};`,
  rejects: `
    Promise.reject(new Error("nobody handles this"));
    export default () => {};`,
  loops: `
    for (;;);
    export default () => {};`,
  allocates: `
    const kept = [];
    for (;;) kept.push(new Array(10_000).fill(0));
    export default () => {};`,
  keepsMemory: `
    export default () => void (globalThis.kept = Math.kept = new Array(500_000).fill(0.5));`,
  keepsPrivately: `
    class Marked extends function () { return Math; } { #kept = new Array(500_000).fill(0.5); }
    export default () => void new Marked();`,
};
const small = { memoryMb: 16 };
const limits = { loops: { cpuMs: 50 }, allocates: small, keepsMemory: small, keepsPrivately: small };

const names = Object.keys(modules);
const pointOf = (name, reuse) => `PCRE0${reuse ? 0 : 1}${names.indexOf(name) + 10}`;
const definitions = names.flatMap((name) => [
  [pointOf(name, true), { module: `${name}.js`, limits: limits[name], reuseContext: true }],
  [pointOf(name, false), { module: `${name}.js`, limits: limits[name] }],
]);
const { call } = hostNamingContexts(
  { reuseContext: false, limits: { cpuMs: 10_000 }, exits: Object.fromEntries(definitions) },
  Object.fromEntries(names.map((name) => [`${name}.js`, modules[name]])),
);

/** The first calls get new contexts. Of the others, some come after a pause in which the address space can prepare. */
const intoReuse = [...Array(callsBeforeReuse).fill(0), 0, 0, 5, 0, 5];

async function callsOf(name, reuse = true, pausesMs = intoReuse) {
  const results = [];
  for (const pauseMs of pausesMs) {
    if (pauseMs) await sleep(pauseMs);
    results.push({ calledMs: Date.now(), ...(await call(pointOf(name, reuse))) });
  }
  return results;
}

const reused = (results) => new Set(results.map(({ context }) => context)).size < results.length;

test("an exit's own reuseContext overrides the project's, and false gives each call a new context", async () => {
  expect(reused(await callsOf("state", false))).toBe(false);
  expect(reused(await callsOf("state", true))).toBe(true);
});

test.for([
  ["polyfill", ["false b! symbol 1"]],
  ["wrapper", ["[rule] <A> local"]],
  ["lockdown", ["false true"]],
  ["state", ["1 1 a 1"]],
  ["prints", ["load: 1", "call", "job"]],
  ["job", ["true", "true"]],
  ["spy", ["0"]],
  ["timer", ["1 fired"]],
])("each call of the exit %s prints what it would in a new context", async ([name, output]) => {
  const results = [...(await callsOf(name, false, [0])), ...(await callsOf(name))];
  expect(results).toMatchObject(Array(results.length).fill({ outcome: "proceed", output }));
});

test.for([
  ["state", true],
  ["polyfill", true],
  ["job", true],
  ["prints", false],
  ["timer", false],
  ["guardedClock", false],
  ["random", false],
])("whether the top level of %s runs before its call: %s", async ([name, expected]) => {
  const results = await callsOf(name, true, [0, 0, 0]);
  expect(results.some(({ ranAhead }) => ranAhead)).toBe(expected);
});

test.for(["polyfill", "wrapper"])("the exit %s patches built-ins and still keeps its context", async (name) => {
  expect(reused(await callsOf(name))).toBe(true);
});

test.for(["clock", "guardedClock"])("the top level of %s reads the time of its own call", async (name) => {
  for (const { output, calledMs } of await callsOf(name)) expect(Number(output[0])).toBeGreaterThanOrEqual(calledMs);
});

test("a top level gets other random values in each call", async () => {
  const values = (await callsOf("random")).flatMap(({ output }) => output[0].split(" "));
  expect(new Set(values).size).toBe(3 * intoReuse.length);
});

test.for([
  ["throws", { outcome: "failed", failure: { message: expect.stringContaining("at the top") } }],
  ["rejects", { outcome: "proceed", warnings: expect.arrayContaining([expect.stringContaining("nobody handles")]) }],
])("a top level that %s is reported in each call", async ([name, result]) => {
  const results = [...(await callsOf(name, false, [0])), ...(await callsOf(name, true, [0, 0, 10]))];
  expect(results).toMatchObject(Array(4).fill(result));
});

test.for([
  ["loops", "CPU_LIMIT"],
  ["allocates", "MEMORY_LIMIT"],
])("a top level that %s for ever fails each of its calls, and no other", async ([name, code]) => {
  expect(await callsOf(name, true, [0, 10])).toMatchObject(Array(2).fill({ failure: { code } }));
  expect((await call(pointOf("state", true))).outcome).toBe("proceed");
});

test.for(["keepsMemory", "keepsPrivately"])("what %s leaves does not count against later calls", async (name) => {
  const results = await callsOf(name, true, Array(callsBeforeReuse + 16).fill(0));
  expect(results.map(({ outcome }) => outcome)).toEqual(Array(results.length).fill("proceed"));
});
