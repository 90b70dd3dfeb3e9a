import { expect, test } from "vitest";
import { YamlFile } from "../../src/common/yaml-file.ts";

const count = 260;
const many = (row, separator = "") => Array.from({ length: count }, (_, i) => row(i)).join(separator);
const block = (i) =>
  `  - name: N${i} # note\n    # more\n    inner:\n      - { a: "${i}" }\n      - b: |+\n          text\n\n`;
const flow = (i) => `{ name: N${i},\n    inner: [{ a: '${i}' }, { b: ~ }] }`;

const forms = {
  "block rows": `list:\n${many(block)}last: x`,
  "rows at the margin": `---\nlist:\n${many((i) => `- name: N${i}\n  inner:\n  - a: 001\n  - b:\n`)}...\n`,
  "flow rows": `list:\n${many((i) => `  - ${flow(i)}\n`)}`,
  "a flow list": `list: [\n  ${many(flow, ", # note\n  ")}]`,
  JSON: `{"list":[${many((i) => JSON.stringify({ name: i, inner: [{ a: 1 }, { b: null }] }), ",\n")}]}`,
  "large lists inside rows": `list:\n${`  - inner:\n${many((i) => `    - { a: ${i} }\n`)}`.repeat(3)}`,
  aliases: `base: &rows\n${many((i) => `  - { k${i}: x }\n`)}list:\n  - &first { name: &n A }\n${many(
    (i) => [`  - <<: *first\n    b: *n\n`, block(i), "  - *first\n"][i % 3],
  )}merged: { <<: *rows }`,
};

/** The value and the lines of some of its parts, or the error. */
function read(text, compact) {
  try {
    const file = new YamlFile(text, "site.yaml", "BAD_CONFIG", { compact });
    const paths = [0, 1, 2, 100, count - 1].flatMap((i) => [[i], [i, "name"], [i, "inner", 1, "b"], [i, "inner", 99]]);
    return { value: file.value, lines: paths.map((path) => file.where(["list", ...path])) };
  } catch (error) {
    return { error: error.message };
  }
}

test.each(Object.entries(forms))("a compact document has the values and lines of a whole one: %s", (_, text) => {
  const whole = read(text, false);
  expect(whole.value.list.length).toBeGreaterThan(2);
  expect(read(text, true)).toEqual(whole);
});

test("rows that the parser has passed keep no nodes", () => {
  const { document } = new YamlFile(forms["block rows"], "site.yaml", "BAD_CONFIG", { compact: true });
  expect(document.getIn(["list", 5]).items).toEqual([]);
});

test.each([
  "  - { a: 1, a: 2 }\n",
  "  - a: 1\n   b: 2\n",
  "  - a: b: c\n",
  "  - a: *none\n",
  "  - { a: 1\n",
  '  - a: "\\q"\n',
  "  - a: 1\n\tb: 2\n",
  "---\n",
])("a compact document has the error of a whole one: %j", (wrong) => {
  const text = `list:\n${block(0)}${wrong}${many((i) => `  - a: ${i}\n`)}`;
  const { error } = read(text, false);
  expect(error).toMatch(/^site.yaml:(9|10):/);
  expect(read(text, true)).toEqual({ error });
});
