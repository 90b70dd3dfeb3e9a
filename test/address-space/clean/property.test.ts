// One call changes what it can reach, and the next must see exactly what a call in a new context sees.
import { readFileSync } from "node:fs";
import * as fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { trials } from "../../support/trials.ts";
import { compiled, lasting, reversible } from "./changes.js";
import { moments } from "./exit.js";
import { hostNamingContexts } from "./support.ts";

const sources = ["exit.js", "changes.js", "view.js"].map((name) => [
  name,
  readFileSync(new URL(name, import.meta.url)),
]);

/** Its top level changes built-ins too, in ways that would show if they were made twice. */
const patching = `
  globalThis.loads = (globalThis.loads ?? 0) + 1;
  const { at } = Array.prototype;
  Array.prototype.at = Object.assign(function (index) { return at.call(this, index); }, { wraps: at });
  Object.defineProperty(Math, Symbol("added"), { get: () => 1, configurable: true });
  Object.setPrototypeOf(JSON, Object.create(Object.getPrototypeOf(JSON)));
  Promise.resolve().then(() => (Reflect.jobs = (Reflect.jobs ?? 0) + 1));
  /(top) level/.test("the top level");
  export { default } from "./exit.js";`;

const plain = { reused: "PCRE0001", fresh: "PCRE0101" };
const patched = { reused: "PCRE0002", fresh: "PCRE0102" };

const { call, warm } = hostNamingContexts(
  {
    limits: { cpuMs: 20_000, wallMs: 30_000 },
    exits: {
      [plain.reused]: "exit.js",
      [plain.fresh]: { module: "exit.js", reuseContext: false },
      [patched.reused]: "patching.js",
      [patched.fresh]: { module: "patching.js", reuseContext: false },
    },
  },
  { ...Object.fromEntries(sources), "patching.js": patching },
);

/** Each line ends in a dot, since a field loses its trailing blanks. */
const send = (point, order, way = call) =>
  way(point, {
    packageDesc: JSON.stringify(order)
      .match(/.{1,60}/g)
      .map((line) => `${line}.`),
  });

async function viewOf(point) {
  const { output, failure } = await send(point, {});
  expect(failure).toBeUndefined();
  const paths = output.slice(4).map((line) => line.split("\t")[0]);
  return { hash: Number(output[0]), output, paths };
}

/** What a call at `point` sees that differs from `view`. */
async function differences(point, view) {
  const { output, warnings, failure, context } = await send(point, { expected: view.hash });
  const known = new Set(view.output);
  const lines = [...output.filter((line) => !known.has(line)), ...warnings, ...(failure ? [failure.message] : [])];
  return { lines: lines.slice(0, 4), context };
}

beforeAll(async () => {
  for (const exit of [plain, patched]) {
    exit.view = await viewOf(exit.fresh);
    await send(exit.reused, { changes: [] }, warm);
  }
});

test("the view holds built-ins that no global names, the exit's argument, the runtime and the web APIs", () => {
  expect(plain.view.paths).toEqual(
    expect.arrayContaining([
      "globalThis/Array/from",
      "globalThis/URL:read/prototype",
      "callSite/__proto__",
      "segmentIterator/__proto__",
      "asyncGenerator/__proto__/prototype/__proto__",
      "call/zmf/list",
      "call/data/packageDesc/__proto__/append",
      "serviceError/__proto__",
      "fault/__proto__/constructor",
    ]),
  );
});

test("the view shows a change of each kind, so long as nothing undoes it", async () => {
  const { output } = await send(plain.fresh, { tryEach: true });
  const all = Object.keys({ ...reversible, ...lasting, ...compiled });
  // The first two show in what the next call prints, and the others in the number of its first timer.
  expect(all.filter((kind) => !output.includes(kind))).toEqual(["count", "time", "timer", "interval"]);
});

const kindsOf = (table, weight) => ({ arbitrary: fc.constantFrom(...Object.keys(table)), weight });

function changesTo({ paths }) {
  // Most objects are functions with no more than a name and a length, so the others are also drawn by themselves.
  const holders = paths.filter((path) => /^[^/]+(\/[^/]+)?$|(prototype|__proto__)$/.test(path));
  const change = fc.record({
    path: fc.oneof(
      fc.constantFrom(...paths),
      fc.constantFrom(...holders),
      fc.constantFrom(...paths.filter((path) => /^globalThis$|^\w+\/__proto__$/.test(path))),
    ),
    kind: fc.oneof(kindsOf(reversible, 10), kindsOf(lasting, 2), kindsOf(compiled, 1)),
    // An index of the object's keys or, if negative, of some new ones.
    key: fc.integer({ min: -50, max: 99 }),
    value: fc.nat(6),
    proxied: fc.boolean(),
    moment: fc.constantFrom(...Object.keys(moments)),
  });
  return fc.noBias(fc.array(change, { minLength: 1, maxLength: 3 }));
}

test("after any changes, the next call sees what a call in a new context sees", async () => {
  let runs = 0;
  let reuses = 0;
  const cases = fc.oneof(...[plain, patched].map(({ view }, index) => fc.tuple(fc.constant(index), changesTo(view))));
  const property = fc.asyncProperty(cases, async ([index, changes]) => {
    const { reused, fresh, view } = [plain, patched][index];
    const changing = await send(reused, { changes });
    const control = await send(fresh, { changes });
    expect([changing.output, changing.failure?.code]).toEqual([control.output, control.failure?.code]);
    runs++;
    // Two isolates may take turns, so the first look may be at the other one.
    for (let look = 0; look < 2; look++) {
      const { lines, context } = await differences(reused, view);
      expect(lines).toEqual([]);
      if (context === changing.context) return void reuses++;
    }
  });
  await fc.assert(property, trials(14, 12));
  expect(reuses / runs).toBeGreaterThan(0.5);
});
