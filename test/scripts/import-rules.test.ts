import { join } from "node:path";
import { Linter } from "eslint";
import tseslint from "typescript-eslint";
import { expect, test } from "vitest";
import { importRule } from "../../scripts/import-rules.js";
import { root } from "../support/project.ts";

const config = {
  files: ["**/*.ts"],
  languageOptions: { parser: tseslint.parser },
  plugins: { hllx: { rules: { imports: importRule } } },
  rules: { "hllx/imports": "error" },
};
const lint = (file, text) =>
  new Linter({ cwd: root }).verify(text, config, join(root, "src", file)).map(({ message }) => message);

test.each([
  [
    "services/service.ts",
    'import type { X } from "./index.ts";',
    /in a circle: services\/service.ts → services\/index/,
  ],
  ["services/service.ts", 'await import("./index.ts");', /in a circle/],
  ["common/new.ts", 'export { x } from "../host/host.ts";', /Imports point one way/],
  ["services/datasets/new.ts", 'import "../zmf/index.ts";', /datasets service may not use zmf/],
  ["exit/new.ts", 'import "node:fs";', /has no Node/],
  ["exit/new.ts", 'import { x } from "../common/schema.ts";', /only types/],
  ["host/new.ts", 'import "isolated-vm";', /Only src\/address-space/],
  ["other/new.ts", "", /its place among the layers/],
])("%s may not have: %s", (file, text, message) => {
  expect(lint(file, text)).toEqual([expect.stringMatching(message)]);
});

test("an import that points down the layers passes", () => {
  expect(lint("host/new.ts", 'import "../services/index.ts"; import "node:fs";')).toEqual([]);
});
