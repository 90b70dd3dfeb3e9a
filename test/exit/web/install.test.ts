import { expect, test } from "vitest";
import { enclaveGlobalNames } from "../../../src/exit/web/groups.ts";
import { withWebGlobals } from "../../../src/languages/javascript/language-web.ts";
import { exitBodies } from "../runtime/support.ts";

const define = exitBodies();

test("an exit's runtime has only the groups that it names, and those that they use", async () => {
  const bundled = async (code) =>
    [...(await withWebGlobals("", code)).matchAll(/\[\["(\w+)"[^\]]*\], f/g)].map((m) => m[1]);
  expect(await bundled("const myURL = globalThis.Math; typeof globalThis")).toEqual([]);
  expect(await bundled("btoa(text)")).toEqual(["atob", "DOMException"]);
  for (const code of [
    "typeof globalThis[name]",
    "self[name]",
    "const root = globalThis;",
    'Function("return this")()',
  ]) {
    expect(await bundled(code)).toEqual(expect.arrayContaining(["URL", "atob", "fetch"]));
  }
});

const computed = define(`const names = ${JSON.stringify(enclaveGlobalNames)};
  console.log(names.filter((name) => !globalThis[name]));`);
test("every listed global exists", async () => {
  expect(await computed()).toMatchObject({ outcome: "proceed", output: ["[]"] });
});

const replacing = define(`console.log(typeof URL, typeof atob, "mark" in URLSearchParams, self === globalThis);
  globalThis.URL = 1; delete globalThis.atob; URLSearchParams.mark = true;
  console.log(typeof URL, typeof atob);`);
test("a global can be assigned, deleted and changed, for that call only", async () => {
  for (const result of [await replacing(), await replacing()]) {
    expect(result.output).toEqual(["function function false true", "number undefined"]);
  }
});

const cloning = define(`const copy = structuredClone(data);
  copy.packageTitle = "changed"; copy.packageDesc.push("more");
  console.log(JSON.stringify([data.packageTitle, data.packageDesc.length, copy.packageDesc]));`);
test("structuredClone gives the call's data as plain data", async () => {
  const { output, dataChanged, data } = await cloning({ packageTitle: "Pay", packageDesc: [{ text: "one" }] });
  expect(dataChanged).toBe(false);
  expect(JSON.parse(output[0])).toEqual(["Pay", 1, [...data.packageDesc, "more"]]);
});

const throwing = define(`const target = new EventTarget();
  target.addEventListener("a", () => { throw new Error("from a listener"); });
  target.addEventListener("a", () => console.log("second"));
  target.dispatchEvent(new Event("a"));`);
test("a listener that throws is reported, and the next one still runs", async () => {
  expect(await throwing()).toMatchObject({
    output: ["second"],
    warnings: [expect.stringContaining("from a listener")],
  });
});

const timingOut = define(`const signal = AbortSignal.any([AbortSignal.timeout(5), AbortSignal.timeout(600_000)]);
  await new Promise((resolve) => (signal.onabort = resolve));
  signal.throwIfAborted();`);
test("AbortSignal.timeout aborts, and its error names the line that set it", async () => {
  const { failure } = await timingOut();
  expect(failure.message).toContain("TimeoutError: The operation was aborted due to timeout");
  expect(failure.stack).toContain(`${timingOut.file}:3`);
});
