import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { addressSpaces, sharedHost } from "./support.ts";
import { linuxTest } from "../support/platform.ts";

const { call } = sharedHost(
  {
    globals: `console.log(Object.getOwnPropertyNames(globalThis).join("\\n"))`,
    constructors: `
      const error = await vpool.put("P", "undefined", "x").catch((thrown) => thrown);
      for (const value of [call, data, data.packageDesc, zmf.list, vpool.get, console.log, Date.now, error])
        console.log(value.constructor.constructor("return globalThis")() === globalThis);`,
    dynamicImport: `await Function("name", "return import(name)")("node:fs")`,
    tamper: `Array.prototype.toJSON = () => 7; console.log("x")`,
    count: `console.log((globalThis.calls = (globalThis.calls ?? 0) + 1), data.packageDesc.length)`,
    reflect: `console.log(Object.getOwnPropertyDescriptor(data, "packageDesc").value === data.packageDesc)`,
    fine: "",
  },
  { PCRE0101: { cpuMs: 10_000 } },
);

test("an exit has no global that reaches a file, a socket, the environment or a process", async () => {
  const { output } = await call("globals");
  expect(output).toContain("JSON");
  const absent = /^(process|require|module|Buffer|WebSocket|setImmediate|gc|WebAssembly|Shared\w+|Atomics|Final\w+)$/;
  expect(output.filter((name) => absent.test(name))).toEqual([]);
});

test("all that an exit is given belongs to its own enclave", async () => {
  expect((await call("constructors")).output).toEqual(Array(8).fill("true"));
});

test("a call finds nothing of the last, whether it comes at once, in a crowd or after a pause", async () => {
  const count = () => call("count", { packageDesc: ["a"] });
  const results = await Promise.all(Array.from({ length: 6 }, count));
  for (const pauseMs of [0, 0, 20, 0, 1, 20]) results.push(await (pauseMs ? sleep(pauseMs).then(count) : count()));
  expect(results.map(({ output, warnings }) => [...output, ...warnings])).toEqual(Array(12).fill(["1 1"]));
});

test("reflection gives the checked chain, not the list behind it", async () => {
  expect((await call("reflect")).output).toEqual(["true"]);
});

test("an import that the bundler cannot see fails the call", async () => {
  expect((await call("dynamicImport")).failure.code).toBe("EXIT_THREW");
});

linuxTest("the address space inherits only the loader's path of the host's environment", async () => {
  await call("fine");
  const [pid] = addressSpaces();
  expect(readFileSync(`/proc/${pid}/environ`, "utf8")).toMatch(/^TZ=UTC\0(?:LD_LIBRARY_PATH=[^\0]+\0)?$/);
});

test("an exit that garbles its own messages fails alone", async () => {
  expect((await call("tamper")).failure.code).toBe("BAD_RESULT");
  expect((await call("fine")).outcome).toBe("proceed");
});
