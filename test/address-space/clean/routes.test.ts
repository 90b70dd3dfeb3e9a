// Each exit looks for what an earlier call left by one route, and then leaves it there itself.
import { expect, test } from "vitest";
import { hostNamingContexts } from "./support.ts";

const helpers = `
  const { getPrototypeOf: protoOf, getOwnPropertyDescriptor: descriptorOf, defineProperty } = Object;
  const stackAccessors = () => descriptorOf(new Error(), "stack");
  const callSite = () => {
    Error.prepareStackTrace = (_, sites) => sites[0];
    const { stack } = new Error();
    delete Error.prepareStackTrace;
    return stack;
  };`;

const on = (object) => [`${object}.left`, `${object}.left = 1`];

/** By name: an expression that looks, and statements that change its value. The context is kept after each. */
const undone = {
  "a global": on("globalThis"),
  "a built-in's value": ["[1].includes(2)", "Array.prototype.includes = () => true"],
  "an attribute": ["Object.keys(Math).length", `defineProperty(Math, "abs", { enumerable: true })`],
  "an accessor": ["new Map().size", `defineProperty(Map.prototype, "size", { get: () => 7 })`],
  "a prototype": ["Math.left", "Object.setPrototypeOf(Math, { left: 1 })"],
  "a symbol": [`JSON[Symbol.for("left")]`, `JSON[Symbol.for("left")] = 1`],
  "a proxy": ["Math.left", `defineProperty(new Proxy(Math, {}), "left", { value: 1, configurable: true })`],
  "the prototype of generators": on("protoOf(function* () {})"),
  "the prototype of iterators": on("protoOf([].values())"),
  "the prototype of call sites": on("protoOf(callSite())"),
  "the getter of a stack": on("stackAccessors().get"),
  "the setter of a stack": on("stackAccessors().set"),
  "the last match": ["RegExp.$1", `/(secret)/.exec("a secret")`],
  "the console": on("console.log"),
  "a service": on("call.zmf.list"),
  "the prototype of chains": on("protoOf(call.data.packageDesc)"),
  "a web class": on("URL.prototype"),
  "a web object": on("crypto.subtle"),
  "a replaced web global": ["typeof fetch", "globalThis.fetch = 1"],
};

/** The same, for changes that may need a new context. */
const lasting = {
  "a frozen object": ["Object.isFrozen(Math)", "Object.freeze(Math)"],
  "a fixed property": ["Math.left", `defineProperty(Math, "left", { value: 1 })`],
  "the order of keys": ["Reflect.ownKeys(JSON)[0]", "const { parse } = JSON; delete JSON.parse; JSON.parse = parse"],
  "a captured stack": [
    "stackAccessors().get.call(Math)",
    `Error.captureStackTrace(Math); Math.stack = "secret"; delete Math.stack`,
  ],
  // Called without `new`, this constructor adds a hidden property to any object that inherits from its prototype.
  "an Intl constructor": [
    "Object.getOwnPropertySymbols(Math.abs).length",
    `Object.setPrototypeOf(Function.prototype, Intl.NumberFormat.prototype);
     Intl.NumberFormat.call(Math.abs);
     Object.setPrototypeOf(Function.prototype, Object.prototype)`,
  ],
};

const routes = Object.entries({ ...undone, ...lasting });
const source = `${helpers}
  const routes = {
    ${routes.map(([name, [look, leave]]) => `"${name}": [(call) => ${look}, (call) => { ${leave} }]`).join(",\n")}
  };
  export default (call) => {
    if (!call.data.packageTitle) return;
    const [look, leave] = routes[call.data.packageTitle];
    const before = String(look(call));
    leave(call);
    const after = String(look(call));
    console.log(before);
    console.log(after);
  };`;

// After a few lasting changes an isolate stops reusing contexts, which would hide a fault. So each has its own exit.
const pointOf = (name) => `PCRE00${Object.keys(lasting).indexOf(name) + 11}`;
const names = routes.map(([name]) => name);
const exits = Object.fromEntries(names.map((name) => [pointOf(name), "routes.js"]));
const { call, warm } = hostNamingContexts({ exits }, { "routes.js": source });

test.for(names)("nothing passes to a later call through %s", async (name) => {
  await warm(pointOf(name));
  const results = [];
  // Two isolates may take turns, and the second one's first context is not kept.
  for (let count = 0; count < 4; count++) results.push(await call(pointOf(name), { packageTitle: name }));
  const [before, after] = results[0].output;
  expect(after).not.toBe(before);
  expect(results).toMatchObject(Array(4).fill({ outcome: "proceed", output: [before, after] }));
  if (name in undone) expect(new Set(results.map(({ context }) => context)).size).toBeLessThan(4);
});
