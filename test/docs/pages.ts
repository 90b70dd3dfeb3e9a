import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../support/project.ts";

const fenced = /^( *)```(\w*)\n([^]*?)^\1```$/gm;

/** The anchor that GitHub gives a heading. */
const anchorOf = (heading) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_ -]/gu, "")
    .replaceAll(" ", "-");

const anchorsIn = (text) => [...text.replace(fenced, "").matchAll(/^#+ (.*)/gm)].map(([, title]) => anchorOf(title));

/** The pages at the root, and the manual. An example's `place` is its page and section, such as `docs/guide/services.md#sql`. */
export const pages = globSync(["*.md", "docs/**/*.md"], { cwd: root })
  .sort()
  .map((path) => {
    const name = path.replaceAll("\\", "/");
    const text = readFileSync(join(root, name), "utf8");
    const examples = [...text.matchAll(fenced)].map(({ 2: language, 3: code, index }) => ({
      page: name,
      place: `${name}#${anchorsIn(text.slice(0, index)).at(-1)}`,
      language,
      code,
    }));
    return { name, prose: text.replace(fenced, ""), anchors: anchorsIn(text), examples };
  });

export const examplesIn = (...languages) =>
  pages.flatMap(({ examples }) => examples).filter(({ language }) => languages.includes(language));

/** Whether TypeScript is an exit, a test or a program, and whether it is a whole file or lines from inside one. */
export function kindOf({ code }) {
  const imported = /^import .* from "hllx(.*)"/m.exec(code)?.[1];
  if (imported === undefined) return { kind: /\b(host|testHost)\b/.test(code) ? "test" : "exit", whole: false };
  return { kind: { "/exit": "exit", "/testing": "test", "": "program" }[imported], whole: true };
}

/** An example as a whole file. Lines from an exit are from a PCRE one, and lines from a test have a `host`. */
export function fileOf(example) {
  const { kind, whole } = kindOf(example);
  if (whole) return example.code;
  return kind === "exit"
    ? `import { defineExit } from "hllx/exit";
       export default defineExit("PCRE", async ({ data, zmf }) => {\n${example.code}});`
    : `import { testHost } from "hllx/testing";
       import { expect, test } from "vitest";
       const host = testHost();
       test("the example", async () => {\n${example.code}});`;
}
