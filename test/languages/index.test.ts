import { join } from "node:path";
import { expect, test } from "vitest";
import { diagnosticsOf } from "../../src/common/diagnostics.ts";
import { loadConfig } from "../../src/config/load.ts";
import { bundleExit, languageOfFile, optionalAfterRewrite } from "../../src/languages/index.ts";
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

test.each([
  ["a.ts", '\nimport "./b.ts";\nimport "./c.ts";', [2, 3]],
  ["a.rexx", "say 1\nsay 'open", [2]],
])("the build errors of %s are data", async (file, text, lines) => {
  const dir = folder({ [file]: text });
  const found = await bundleExit(join(dir, file), loadConfig(dir, { optional: true })).catch(diagnosticsOf);
  expect(found).toMatchObject(lines.map((line) => ({ file, line, severity: "error", code: "BAD_EXIT" })));
});
