import { join } from "node:path";
import { expect, test } from "vitest";
import { diagnosticsOf } from "../../src/common/diagnostics.ts";
import { loadConfig } from "../../src/config/load.ts";
import { bundleExit, languageOfFile, optionalAfterRewrite } from "../../src/languages/index.ts";
import { bundleRuntime } from "../../src/languages/javascript/bundle.ts";
import { folder } from "../support/project.ts";

test.each([
  ["a.ts", "/* REXX, rewritten */", "javascript"],
  ["a.MJS", "", "javascript"],
  ["a.rexx", "", "rexx"],
  ["HXRPCRE", "", "rexx"],
  ["a.cmd", "/* REXX */", "rexx"],
  ["a.cmd", "echo", "javascript"],
])("%s that holds %j is built as %s", (name, text, language) => {
  expect(languageOfFile(join(folder({ [name]: text }), name), "1047").name).toBe(language);
});

test("only a rewrite in another language may omit setup requests", () => {
  expect(optionalAfterRewrite("gone.cmd", "a.ts")).toContain("vpool.init");
  expect(optionalAfterRewrite("a.rexx", "HXRPCRE")).toEqual([]);
  expect(optionalAfterRewrite("a.ts", "a.rexx")).toEqual([]);
});

test("build errors are data", async () => {
  const dir = folder({ "a.ts": '\nimport "./b.ts";\nimport "./c.ts";' });
  const found = await bundleExit(join(dir, "a.ts"), loadConfig(dir, { optional: true })).catch(diagnosticsOf);
  expect(found).toMatchObject([2, 3].map((line) => ({ file: "a.ts", line, severity: "error", code: "BAD_EXIT" })));
});

test("a runtime that failed to build is built again", async () => {
  const build = () => bundleRuntime("absent", {}).catch((error) => error);
  const [first, second] = [await build(), await build()];
  expect(second.message).toMatch(/Could not resolve/);
  expect(second).not.toBe(first);
});
