import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { createHost } from "hllx";
import { expect, onTestFinished, test, vi } from "vitest";
import { parse } from "yaml";
import { z } from "zod";
import { init } from "../../../src/cli/commands/init/run.ts";
import { editorSchema } from "../../../src/tools/check/editor-schema.ts";
import { folder, root } from "../../support/project.ts";

const url = "git+https://git.example.com/hllx.git";
const read = (dir, name) => readFileSync(join(dir, name), "utf8");

function run(dir, from) {
  const write = vi.spyOn(process.stdout, "write").mockReturnValue(true);
  try {
    init(dir, { from, install: false, json: true });
    return JSON.parse(write.mock.calls[0][0]);
  } finally {
    write.mockRestore();
  }
}

test("a new project gets hllx from where it is told to, and its exit runs on its sample call", async () => {
  const dir = join(folder(), "Site Exits");
  run(dir, url);
  expect(JSON.parse(read(dir, "package.json"))).toMatchObject({
    name: "site-exits",
    scripts: { test: "vitest run" },
    devDependencies: { hllx: url },
  });
  expect(existsSync(join(dir, /\$schema=(.*)/.exec(read(dir, "hllx.yaml"))[1]))).toBe(true);
  expect(parse(read(dir, "hllx.yaml")).version).toBe(2);
  expect(read(dir, ".gitignore").split("\n")).toContain(".env");
  const host = await createHost({ dir });
  onTestFinished(() => host.close());
  const result = await host.call("PCRE0101", parse(read(dir, "calls/create.yaml")));
  expect(result).toMatchObject({ outcome: "proceed", data: { workChangeRequest: "WR-1042" } });
});

test("no file is overwritten, and a package.json gains only what it lacks", () => {
  const manifest = { scripts: { test: "mine" }, dependencies: { hllx: "file:../hllx.tgz" } };
  const dir = folder({ "package.json": JSON.stringify(manifest, null, "\t"), "hllx.yaml": "# mine" });
  symlinkSync("nowhere", join(dir, "tsconfig.json"));
  expect(run(dir).kept).toEqual(["hllx.yaml", "tsconfig.json"]);
  expect(read(dir, "hllx.yaml")).toBe("# mine");
  expect(["nowhere", "exits", "vendor"].filter((name) => existsSync(join(dir, name)))).toEqual([]);
  expect(JSON.parse(read(dir, "package.json"))).toMatchObject(manifest);
  expect(read(dir, "package.json")).toMatch(/\n\t"devDependencies": \{\n\t\t"vitest": "[^"]+"\n\t\}/);
  expect(run(dir)).toMatchObject({ created: [], added: [] });
});

test("in a pnpm project, the tests are started on hllx's Node", () => {
  const dir = folder({ "pnpm-lock.yaml": "" });
  run(dir, url);
  expect(JSON.parse(read(dir, "package.json")).scripts.test).toBe("hllx-node node_modules/vitest/vitest.mjs run");
});

test.each([
  ["dist", "dist\n.env\n"],
  ["dist\r\n.env.local\r\n", "dist\r\n.env.local\r\n.env\r\n"],
  [".env*\r\n", ".env*\r\n"],
  ["!.env\n", "!.env\n"],
])("a .gitignore of %j becomes %j", (before, after) => {
  const dir = folder({ ".gitignore": before });
  run(dir, url);
  expect(read(dir, ".gitignore")).toBe(after);
});

test("a broken package.json or a bare version is refused before anything is written", () => {
  const dir = folder({ "package.json": "{" });
  expect(() => run(dir, url)).toThrow(/package\.json: .*Nothing was written/);
  expect(() => run(join(dir, "new"), "0.1.0")).toThrow("neither a git URL nor a tarball");
  expect(readdirSync(dir)).toEqual(["package.json"]);
});

test("the editor's schema offers the exit points, takes hllx.yaml as people write it, and catches a mistake", () => {
  const schema = JSON.parse(editorSchema());
  expect(schema.properties.exits.properties.PCRE00XM.description).toBe("Before the package is created");
  const fits = (text) => z.fromJSONSchema(schema).safeParse(parse(text)).success;
  expect(fits(read(root, "hllx.yaml"))).toBe(true);
  expect(fits("subsys: 4\nexits: { PCRE0101: a.ts, PCRE00XM: { active: no, allow: { sql: tickets } } }")).toBe(true);
  expect(
    fits(`version: 2
settings: { maxLines: 20, owners: [A], retry: { times: 3 } }
exits:
  PCRE0101: [a.ts, { module: b.ts, observe: true, settings: { project: PAY }, allow: { http: ["\${URL}"] } }]
environments:
  prod: { settings: { maxLines: 50 }, exits: { PCRE0101: { debug: { active: no } } } }`),
  ).toBe(true);
  expect(fits("environments: { prod: { setings: {} } }")).toBe(false);
  expect(fits("exits: { PCRE0101: [{ modul: a.ts }] }")).toBe(false);
  expect(fits("limits: { cpuMillis: 5 }")).toBe(false);
});
