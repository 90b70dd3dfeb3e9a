import { spawnSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadConfig } from "../../src/config/load.ts";
import { readSite } from "../../src/services/zmf/site.ts";
import { folder, root } from "../support/project.ts";
import { examplesIn, fileOf } from "./pages.ts";

test.each(examplesIn("yaml"))("the YAML in $place is read without a warning", ({ code }) => {
  const isSite = code.startsWith("# site.yaml");
  const dir = folder({
    [isSite ? "site.yaml" : "hllx.yaml"]: code,
    "copy/A": "",
    "execs/A": "",
    "vendor/execs/A": "",
  });
  expect((isSite ? readSite("site.yaml", { dir }) : loadConfig(dir)).warnings).toEqual([]);
});

test.each(examplesIn("json"))("the JSON in $place parses", ({ code }) => {
  expect(JSON.parse(code)).toBeTypeOf("object");
});

test("every TypeScript example passes a strict type check", () => {
  const files = examplesIn("ts").map((example, index) => [
    `${example.place.replace(/\W/g, "-")}-${index}.ts`,
    fileOf(example),
  ]);
  const paths = { hllx: [join(root, "src/index.ts")], "hllx/*": [join(root, "src/*/index.ts")] };
  const cwd = folder({
    ...Object.fromEntries(files),
    "package.json": '{ "type": "module" }',
    "tsconfig.json": JSON.stringify({
      extends: join(root, "tsconfig.json"),
      compilerOptions: { paths },
      include: ["*.ts"],
    }),
  });
  symlinkSync(join(root, "node_modules"), join(cwd, "node_modules"), "junction");
  const tsc = join(root, "node_modules/typescript-native/bin/tsc");
  const { status, stdout } = spawnSync(process.execPath, [tsc], { cwd, encoding: "utf8" });
  expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
});
