import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkProject } from "../../../src/tools/check/index.ts";
import { folder, root } from "../../support/project.ts";

const head = 'import { defineExit } from "hllx/exit";';

// One project serves every case, since checking one takes seconds. A line with a problem ends in "// error" or "// warning".
const files = {
  "hllx.yaml": `version: 2
settings: { maxLines: 20, owners: [A, B], retry: { times: 3 } }
exits:
  PCRE0001: [verdicts.ts, plain.js, globals.ts, imports.ts, packages.ts]
  PCRE0002:
    - { module: settings.ts, settings: { project: PAY } }
    - other-settings.ts
  PCRE0003: { module: throws.ts, active: false }
  PCRE0004: no-exit.ts
environments:
  prod: { settings: { maxLines: 50, pager: "\${PAGER_THAT_IS_NOT_SET}" } }
  test: { settings: { maxLines: 5 } }`,
  "tsconfig.json": '{ "extends": "./config/base.json" /* shared */ }',
  "config/base.json": '{ "compilerOptions": { "paths": { "@lib/*": ["../lib/*"] } } }',
  "types/site.d.ts": 'type Team = "PAY" | "HR";\ndeclare module "untyped" { export const n: number; }',
  "lib/refuse.ts": `export const refuse = (cursorField: string) => ({ proceed: false, cursorField });
export const locked = { proceed: true, dataLockd: true }; // error`,
  "verdicts.ts": `${head} import { locked, refuse } from "@lib/refuse";
export default defineExit("PCRE", async ({ userid }) => {
  const rows = [1].map((n) => { return { n }; });
  if (userid === "A") return { proceed: false, shortMesg: "a" }; // error
  if (userid === "B") return { cursorField: "packageTitel" }; // error
  if (userid === "C") return { cursorField: "zzzzzz" }; // warning
  if (userid === "D") return { cursorField: rows.length ? "PCRTVB1" : "packageTitle" };
  if (userid === "E") return refuse("applName");
  if (userid === "F") return refuse("aplName"); // error
  if (userid === "G") return { ...locked };
  return { cursorField: userid };
});`,
  "plain.js": `export default function ({ userid }) {
  if (userid === "A") document.title = ""; // warning
  return { procede: false }; // error
}`,
  "globals.ts": `${head} import type { Node } from "node-types";
export default defineExit("PCRE", ({ userid }) => {
  const bytes: Buffer | Node | undefined = undefined;
  console.log(bytes, new URL("https://example.com").host, typeof __dirname === "string" ? __dirname : "");
  console.log(process.env.HOME); // error
  try { Buffer.from(userid); } catch {} // error
  globalThis.setImmediate(() => {}); // error
  console.log(window); // error
});`,
  "node_modules/node-types/index.d.ts": '/// <reference types="node" />\nexport interface Node {}',
  "node_modules/untyped/index.js": `export const n = typeof process === "object" ? process.pid : 0;
const need = (name) => { if (typeof globalThis[name] === "undefined") throw new Error(name); };
export function later() {
  need("OffscreenCanvas"), new OffscreenCanvas();
  if (typeof window !== "undefined") document.title = "";
  try { WebAssembly.validate(); } catch {}
  return Buffer.from(""); // warning
}
globalThis.later = later;`,
  "imports.ts": `${head} import a from "./a.txt"; import b from "./b.csv"; import c from "./c.yaml"; import { n } from "untyped";
const team: Team = "PAY";
export default defineExit("PCRE", () => ({ longMsg: a.trim() + b.trim() + c.trim() + team + n.toFixed() }));`,
  "a.txt": "a",
  "b.csv": "b",
  "c.yaml": "c",
  "packages.ts": `${head} import * as z from "zod";
export default defineExit("PCRE", ({ userid }) => ({ proceed: z.url().safeParse(userid).success }));`,
  "settings.ts": `${head}
export default defineExit("PCRE", ({ settings }) => {
  console.log(settings.maxLines.toFixed(), settings.owners.join(), settings.retry.times + 1, settings.project.trim());
  console.log(settings.pager?.trim());
  console.log(settings.pager.trim()); // error
  console.log(settings.maxLine); // error
  settings.maxLines = 1; // error
});`,
  "other-settings.ts": `${head}
export default defineExit("PCRE", ({ settings }) => {
  const { maxLines } = settings;
  console.log(maxLines, settings.project); // error
  const { project } = settings; // error
});`,
  "throws.ts": `${head}
const rules = JSON.parse("{"); // error
export default defineExit("PCRE", () => rules);`,
  "no-exit.ts": `${head} export const exit = defineExit("PCRE", () => {});`,
};

test("check finds each reason why an exit would fail, and nothing else", { timeout: 60_000 }, async () => {
  const dir = folder(files);
  mkdirSync(join(dir, "node_modules/@types"));
  for (const name of ["zod", "@types/node"])
    symlinkSync(join(root, "node_modules", name), join(dir, "node_modules", name), "junction");
  const { errors, warnings } = await checkProject(dir);

  const marked = (severity) =>
    Object.entries(files).flatMap(([name, source]) =>
      source.split("\n").flatMap((line, i) => (line.endsWith(`// ${severity}`) ? [`${name}:${i + 1}`] : [])),
    );
  const places = (messages) => messages.map((message) => /^[^:]*(?::\d+)?/.exec(message)[0]).sort();
  expect(places(errors), errors.join("\n")).toEqual([...marked("error"), "no-exit.ts"].sort());
  expect(places(warnings), warnings.join("\n")).toEqual(marked("warning").sort());
  expect(errors).toEqual(
    expect.arrayContaining([
      "verdicts.ts:4:48: shortMesg is no part of a verdict. Did you mean shortMsg?",
      "verdicts.ts:9:37: cursorField aplName is not a field of PCRE. Did you mean applName?",
      "globals.ts:5:15: an exit has no process, so this code fails if it runs.",
      expect.stringMatching(/^no-exit\.ts: the module has no exit/),
      expect.stringMatching(/^throws\.ts:2: SyntaxError/),
    ]),
  );
});
