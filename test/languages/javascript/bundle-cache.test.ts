import {
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bundleExit } from "../../../src/languages/javascript/bundle.ts";
import { exit, folder, hllx, writeFiles } from "../../support/project.ts";

function project(files) {
  const dir = folder(files);
  const cacheDir = join(dir, "cache");
  const entries = () => (existsSync(cacheDir) ? readdirSync(cacheDir).map((name) => join(cacheDir, name)) : []);
  const bundle = (options = {}) => bundleExit(dir, join(dir, "a.ts"), { cacheDir, ...options });
  return { dir, entries, bundle, fresh: (options = {}) => bundle({ ...options, cacheDir: undefined }) };
}

const importing = (path) => `import word from "${path}"; export default word;`;
const saying = (word) => `export default "${word}";`;

test("a bundle is kept, privately, and used again as it is", async () => {
  const { entries, bundle, fresh } = project({ "a.ts": importing("./b"), "b.ts": exit("") });
  await bundle();
  const kept = statSync(entries()[0]);
  expect(await bundle()).toEqual(await fresh());
  expect(entries().map((path) => statSync(path).ino)).toEqual([kept.ino]);
  expect(kept.mode & 0o077).toBe(0);
});

test("an edit is seen even if it keeps the file's size and time", async () => {
  const { dir, bundle } = project({ "a.ts": importing("./lib/b.ts") });
  for (const word of ["old", "new"]) {
    writeFiles(dir, { "lib/b.ts": saying(word) });
    utimesSync(join(dir, "lib/b.ts"), 1, 1);
    expect((await bundle()).code).toContain(`"${word}"`);
  }
});

test.each([
  ["a file that an import prefers", importing("./b"), { "b.js": saying("old") }, { "b.ts": saying("new") }],
  ["a file in place of its .ts", importing("./b.js"), { "b.ts": saying("old") }, { "b.js": saying("new") }],
  ["a folder's other index", importing("./b"), { "b/index.js": saying("old") }, { "b/index.ts": saying("new") }],
  [
    "a nearer package",
    importing("./lib/b.ts"),
    { "lib/b.ts": importing("p"), "node_modules/p/index.js": saying("old") },
    { "lib/node_modules/p/index.js": saying("new") },
  ],
  [
    "a package.json that swaps a file",
    importing("./b.js"),
    { "b.js": saying("old"), "c.js": saying("new") },
    { "package.json": '{ "browser": { "./b.js": "./c.js" } }' },
  ],
  [
    "a file that was tried for",
    'try { globalThis.word = require("./lib/b.js"); } catch {}',
    {},
    { "lib/b.js": saying("new") },
  ],
  [
    "a file that fits a pattern",
    'export default (name) => import("./lib/" + name + ".js");',
    { "lib/b.js": saying("old") },
    { "lib/c.js": saying("new") },
  ],
])("%s is seen when it appears", async (_, source, before, after) => {
  const { dir, bundle } = project({ "a.ts": source, ...before });
  expect((await bundle()).code).not.toContain('"new"');
  writeFiles(dir, after);
  expect((await bundle()).code).toContain('"new"');
});

test("a link that leads elsewhere is followed, and a file that has gone is missed", async () => {
  const { dir, bundle } = project({
    "a.ts": importing("./lib/b.ts"),
    "old/b.ts": saying("old"),
    "new/b.ts": saying("new"),
  });
  for (const word of ["old", "new"]) {
    rmSync(join(dir, "lib"), { force: true });
    symlinkSync(join(dir, word), join(dir, "lib"));
    expect((await bundle()).code).toContain(`"${word}"`);
  }
  rmSync(join(dir, "new/b.ts"));
  await expect(bundle()).rejects.toThrow('a.ts:1: cannot find "./lib/b.ts".');
});

test("other options get another bundle", async () => {
  const { bundle } = project({ "a.ts": "function unused() {} export default 1;" });
  expect((await bundle()).code).not.toContain("unused");
  expect((await bundle({ keepUnused: true })).code).toContain("unused");
});

test.each([
  ["empty", () => ""],
  ["cut short", (text) => text.slice(0, -9)],
  ["altered", (text) => text.replaceAll("kept", "lost")],
  ["of another format", (text) => text.replace("bundle 1", "bundle 2")],
])("an entry that is %s is made again", async (_, damage) => {
  const { entries, bundle } = project({ "a.ts": saying("kept") });
  const first = await bundle();
  const text = readFileSync(entries()[0], "utf8");
  writeFileSync(entries()[0], damage(text));
  expect(await bundle()).toEqual(first);
  expect(entries().map((path) => readFileSync(path, "utf8"))).toEqual([text]);
});

test("a cache that cannot be written is done without", async () => {
  const { bundle, fresh } = project({ "a.ts": saying("word"), cache: "a file is in the way" });
  expect(await bundle()).toEqual(await fresh());
});

test("a second call needs no esbuild, and runs in the project's time zone", async () => {
  const cwd = folder({
    "hllx.yaml": "timeZone: Asia/Tokyo\nexits: { PCRE0101: a.ts }",
    "a.ts": exit('console.log("offset", new Date(0).getTimezoneOffset());'),
  });
  const first = await hllx(["call", "PCRE0101"], { cwd });
  expect(first).toMatchObject({ status: 0, stdout: expect.stringContaining("offset -540") });
  const env = { ESBUILD_BINARY_PATH: join(cwd, "hllx.yaml") };
  expect(await hllx(["call", "PCRE0101"], { cwd, env })).toEqual(first);
  rmSync(join(cwd, ".hllx/bundles"), { recursive: true });
  expect((await hllx(["call", "PCRE0101"], { cwd, env })).status).toBe(8);
});

test("a folder that is no project gets no cache", async () => {
  const cwd = folder({ "a.ts": exit("") });
  expect((await hllx(["call", "PCRE0101", "--module", "a.ts"], { cwd })).status).toBe(0);
  expect(existsSync(join(cwd, ".hllx/bundles"))).toBe(false);
});
