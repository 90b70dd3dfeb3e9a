import { rmSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { loadConfig } from "../../../src/config/load.ts";
import { bundleExit } from "../../../src/languages/index.ts";
import { sharedHost } from "../../exit/runtime/support.ts";
import { folder, hostOn } from "../../support/project.ts";

const project = sharedHost({
  "hllx.yaml":
    "exits: { PCRE00XM: exits/main.ts, PCRE0101: exits/plain.js, PCRE0102: exits/throws.ts, PCRE0103: exits/old.cjs }",
  "exits/main.ts": `import { defineExit, Verdict } from "hllx/exit";
import type { Stats } from "node:fs";
import { twice, Shape } from "./lib/twice.js";
import rules from "./rules.json";
import note from "./note.txt";
import shout from "shout";
import { modern } from "@site/modern";
enum Level { Simple = 1 }
export default defineExit("PCRE", async (): Promise<Verdict> => {
  console.log(twice(rules.limit), note, shout("a"), modern, Level.Simple, (await import("./lib/twice.ts")).twice(1));
});`,
  "exits/lib/twice.ts": "export interface Shape {}\nexport const twice = (n: number) => n * 2;",
  "exits/rules.json": '\ufeff{ "limit": 21 }',
  "exits/note.txt": "noted",
  "exits/plain.js": 'export default () => ({ shortMsg: "plain" });',
  "exits/old.cjs": 'module.exports = () => ({ shortMsg: "old" });',
  "exits/throws.ts": 'import { check } from "./règles 100%/check.ts";\nexport default () => { check(); };',
  "exits/règles 100%/check.ts": '\ufeffimport shout from "shout";\r\n\r\nexport function check() { shout(null); }\r\n',
  "node_modules/shout/index.js": 'try { require("util"); } catch {}\nmodule.exports = (text) => text.toUpperCase();',
  "node_modules/@site/modern/package.json": '{ "type": "module", "exports": "./modern.js" }',
  "node_modules/@site/modern/modern.js": 'export const modern = "esm";',
});

test("an exit imports its own code and data, and packages of both kinds, and is bundled once", async () => {
  expect((await project.host.call("PCRE00XM")).output).toEqual(["42 noted A esm 1 2"]);
  rmSync(join(project.dir, "exits/main.ts"));
  expect((await project.host.call("PCRE00XM")).output).toEqual(["42 noted A esm 1 2"]);
});

test("an exit may be JavaScript, as a module or as CommonJS", async () => {
  expect((await project.host.call("PCRE0101")).shortMsg).toBe("plain");
  expect(await project.host.call("PCRE0103")).toMatchObject({ shortMsg: "old" });
});

test("an error inside a package is placed at the author's line that called it", async () => {
  const { message, stack } = (await project.host.call("PCRE0102")).failure;
  expect(message).toMatch(/^exits\/règles 100%\/check\.ts:3: TypeError/);
  expect(stack).toMatch(/shout\/index\.js:2:.*\n.*check\.ts:3:.*\n.*throws\.ts:2:/);
});

test.each([
  ['import { readFileSync } from "node:fs";', /"node:fs" is a Node built-in.*`vpool`/],
  ['import "fs/promises";', /"fs\/promises" is a Node built-in/],
  ['const https = require("https");', /"https" is a Node built-in.*`zmf`/],
  ['export default () => import("node:os");', /"node:os" is a Node built-in/],
  ['import "./absent.ts";', /cannot find "\.\/absent\.ts"\.$/],
  ['import "absent";', /Install it with npm/],
  ['import "hllx";', /imports from "hllx\/exit"/],
  ['import "../outside.json";', /outside the project/],
  ['import "./table.xls";', /table\.xls is not TypeScript/],
  ["await 1;", /await works only inside/],
  ["const = 1;", /Expected identifier/],
])("%s fails at load and names its line", async (source, message) => {
  const dir = join(folder({ "outside.json": "1", "p/table.xls": "", "p/a.ts": `// first\n${source}` }), "p");
  const error = await bundleExit(join(dir, "a.ts"), loadConfig(dir, { optional: true })).catch((thrown) => thrown);
  expect(error).toMatchObject({ code: "BAD_EXIT", message: expect.stringMatching(/^a\.ts:2: /) });
  expect(error.message).toMatch(message);
});

/** The default export of a.ts in a project with these files. */
async function exported(files) {
  const dir = folder(files);
  const { code } = await bundleExit(join(dir, "a.ts"), loadConfig(dir, { optional: true }));
  return runInNewContext(code)().default;
}

test("text files import as their text, however they were saved", async () => {
  const text = "name;city\nRené;Köln\n";
  const files = {
    "a.csv": `\ufeff${text.replaceAll("\n", "\r\n")}`,
    "b.CSV": Buffer.from(text, "latin1"),
    "c.yaml": Buffer.from(`\ufeff${text}`, "utf16le"),
    "d.yml": text,
  };
  const source = `import a from "./a.csv"; import b from "./b.CSV"; import c from "./c.yaml";
import d from "./d.yml" with { type: "text" }; export default [a, b, c, d];`;
  expect(await exported({ ...files, "a.ts": source })).toEqual([text, text, text, text]);
});

test("tsconfig.json gives import paths, and changes nothing else", async () => {
  const source = `import { a } from "@lib/a"; import { b } from "lib/b"; import { unused } from "./effect.ts";
class Fields { declared?: string }
export default [a, b, globalThis.effect, Object.keys(new Fields())];`;
  expect(
    await exported({
      "tsconfig.json": '\ufeff// ours\n{ "extends": "./config/base", "compilerOptions": { "target": "es5", }, }',
      "config/base.json": '{ "compilerOptions": { "baseUrl": "../src", "paths": { "@lib/*": ["lib/*"] } } }',
      "src/lib/a.ts": "export const a = 1;",
      "src/lib/b.ts": "export const b = 2;",
      "effect.ts": "globalThis.effect = 3; export const unused = 0;",
      "a.ts": source,
    }),
  ).toEqual([1, 2, 3, ["declared"]]);
});

test.each(["{ broken", '{ "extends": "@absent/base" }'])(
  "the tsconfig.json %s stops no exit that does not need it",
  async (text) => {
    expect(await exported({ "tsconfig.json": text, "a.ts": "export default 1;" })).toBe(1);
  },
);

test("a broken tsconfig.json is named when an import needs it", async () => {
  const files = { "tsconfig.json": "{\n broken", "a.ts": 'export { default } from "@lib/a";' };
  await expect(exported(files)).rejects.toThrow(/^tsconfig\.json:2: /m);
});

test.each([
  [2, { worker: "", browser: "" }, "worker"],
  [2, { workerd: "", default: "" }, "workerd"],
  [2, { workerd: 'import "cloudflare:sockets";', default: "" }, "default"],
  [1, { worker: "", browser: "" }, "browser"],
  [1, { worker: "", default: 'import "node:fs";' }, "worker"],
  [1, { worker: "", browser: 'document.createElement("i");' }, "worker"],
])("version %i takes from the builds %j the one for %s", async (version, builds, expected) => {
  const names = Object.keys(builds);
  const files = {
    "hllx.yaml": `version: ${version}`,
    "a.ts": 'export { default } from "p";',
    "node_modules/p/package.json": JSON.stringify({ exports: Object.fromEntries(names.map((n) => [n, `./${n}.js`])) }),
    ...Object.fromEntries(names.map((n) => [`node_modules/p/${n}.js`, `${builds[n]} export default "${n}";`])),
  };
  expect(await exported(files)).toBe(expected);
});

test("a host reports every broken exit at once", async () => {
  const opening = hostOn({
    "hllx.yaml": "exits:\n  PCRE00XM: stmp.ts\n  PCRE0101: stamp.ts",
    "stamp.ts": 'import "native";',
    "node_modules/native/index.js": 'require("net");',
  });
  await expect(opening).rejects.toThrow(
    /hllx\.yaml:2: there is no file stmp\.ts\. Did you mean stamp\.ts\?\nnode_modules\/native\/index\.js:1: "net" is a Node built-in/,
  );
});
