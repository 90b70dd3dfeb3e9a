import * as fc from "fast-check";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { YamlFile } from "../../src/common/yaml-file.ts";
import { loadConfig } from "../../src/config/load.ts";
import { typedValueOf } from "../../src/config/settings.ts";
import { expandVariables, readVariables } from "../../src/config/variables.ts";
import { maskValue } from "../../src/trace/mask/index.ts";
import { folder } from "../support/project.ts";
import { trials } from "../support/trials.ts";
import { damagedText, madeOf, unlessRefused } from "./support.ts";

test("settings written as JSON keep their types", async () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(fc.boolean(), fc.constant(null), fc.maxSafeInteger(), fc.constantFrom(0.5, 1e-7, "007", "1", "true")),
      fc.string(),
      fc.array(tie("value"), { maxLength: 3 }),
      fc.dictionary(fc.stringMatching(/^[a-z\d]{1,4}$/), tie("value"), { maxKeys: 3 }),
    ),
  }));
  const property = fc.property(value, (settings) => {
    expect(typedValueOf(new YamlFile(JSON.stringify({ settings }), "f"))).toEqual({ settings });
  });
  await fc.assert(property, trials(1, 30));
});

test("a damaged hllx.yaml with settings, lists and environments is read or refused", async () => {
  const good = `version: 2
settings: &s { a: 1, b: { c: "\${HLLX_UNSET:-x}" } }
exits:
  PCRE0101: [a.ts, { module: b.ts, observe: true, settings: *s }]
layouts: { PCRE: { fields: { costCenter: 6 } } }
environments:
  prod: { settings: { b: { c: 2 } }, exits: { PCRE0101: a.ts } }
`;
  const strays = [..."\n :,[]{}~", "*s", "&s ", "${", "${A}", "__proto__", "constructor", "<<", '"\\e"', "[]", "{}"];
  const dir = folder({ "a.ts": "", "b.ts": "", "hllx.yaml": good });
  const read = () => loadConfig(dir, { environment: "prod" });
  expect(read().settings).toEqual({ a: 1, b: { c: 2 } });
  const property = fc.asyncProperty(damagedText(good.match(/[\w.]+|[^]/g), strays), async (text) => {
    writeFileSync(join(dir, "hllx.yaml"), text);
    for (const warning of (await unlessRefused(read))?.warnings ?? []) expect(warning).toMatch(/^\P{Cc}+$/u);
  });
  await fc.assert(property, { ...trials(1, 30), examples: [["version: 2\nsettings: { a: {{ b: 1 }} }"]] });
});

test("escaped text and a variable's value are never expanded", async () => {
  const text = madeOf([..."${}A:-", "${A}", "$&"], 8);
  const property = fc.property(text, text, (literal, value) => {
    const template = `${literal.replaceAll("${", () => "$${")} \${A:-}`;
    expect(expandVariables(template, () => value, expect.unreachable)).toBe(`${literal} ${value}`);
  });
  await fc.assert(property, trials(1, 100));
});

test("a line of .env is read, unless there is a warning about the file", async () => {
  const dir = folder();
  const good = `# note\nexport A="one\ntwo"\nB='x' # note\nC=\n`;
  const property = fc.property(damagedText(good, [..."\n\t \"'`#=\\", "export "]), (text) => {
    writeFileSync(join(dir, ".env"), `${text}\nHLLX_LAST=found\n`);
    const warnings = [];
    const value = readVariables(dir, (warning) => warnings.push(warning))("HLLX_LAST");
    if (warnings.length === 0) expect(value).toBe("found");
  });
  await fc.assert(property, { ...trials(1, 50), examples: [["EMPTY= "]] });
});

test("a credential is masked wherever it is repeated, also in JSON and in a URL", async () => {
  const secrets = madeOf('aZ9 +/=&%"\\.*$(é😀', 12).map((text) => `Qx7${text}7xQ`);
  const forms = fc.constantFrom(String, JSON.stringify, encodeURIComponent);
  const property = fc.property(secrets, forms, (password, written) => {
    const masked = maskValue({ password, note: `before ${written(password)} after` });
    expect(JSON.stringify(masked)).not.toMatch(/Qx7|7xQ/);
    expect(masked.note).toMatch(/^before .+ after$/);
  });
  await fc.assert(property, trials(1, 50));
});
