// Seeded programs of one line. They keep clear of what docs/reference/rexx-language.md lists as a difference from Regina.
import * as fc from "fast-check";

const oneOf = fc.constantFrom;
const whole = (min: number, max: number) => fc.integer({ min, max });
/** The text of a template literal, with a random value in each gap. */
const text = (parts: TemplateStringsArray, ...gaps: fc.Arbitrary<unknown>[]) =>
  fc.tuple(...gaps).map((values) => String.raw({ raw: parts }, ...values));
const joined = (item: fc.Arbitrary<string>, minLength: number, maxLength: number, between: string) =>
  fc.array(item, { minLength, maxLength, size: "max" }).map((items) => items.join(between));

const number = fc.oneof(
  text`${whole(1, 12)}`,
  text`${whole(1, 99_999)}`,
  text`${whole(1, 999)}.${whole(0, 999)}`,
  text`0.${whole(1, 9999)}`,
  text`${whole(1, 99)}E${whole(-3, 0)}`,
  text`' -${whole(1, 999)} '`,
);
const string = text`'${joined(oneOf(..."aabbc1  ,-"), 0, 14, "")}'`;
const short = text`'${joined(oneOf(..."abc ,"), 0, 2, "")}'`;
const pad = text`'${oneOf(..."a .")}'`;
const [size, place] = [whole(0, 9), whole(1, 6)];

function arithmetic(depth: number): fc.Arbitrary<string> {
  if (depth === 0) return number;
  const inner = arithmetic(depth - 1);
  return fc.oneof(
    text`${inner} ${oneOf(..."+-*/")} ${number}`,
    text`${number} ${oneOf(..."+-*")} (${inner})`,
    text`(${inner}) ${oneOf(..."+-*")} (${inner})`,
    text`(${whole(-9999, 9999)} ${oneOf("%", "//")} ${whole(1, 99)})`,
    text`${whole(1, 9)}.${whole(1, 9)} ** ${whole(0, 4)}`,
    text`${oneOf("abs", "-")}(${inner})`,
    text`${oneOf("max", "min")}(${inner}, ${inner})`,
  );
}

function strings(depth: number): fc.Arbitrary<string> {
  if (depth === 0) return string;
  const inner = strings(depth - 1);
  return fc.oneof(
    text`${inner}${oneOf(" ", " || ")}${inner}`,
    text`${oneOf("left", "right", "center")}(${inner}, ${size}, ${pad})`,
    text`${oneOf("substr", "delstr", "subword", "delword")}(${inner}, ${place}, ${size})`,
    text`${oneOf("word", "wordindex", "wordlength")}(${inner}, ${whole(1, 3)})`,
    text`${oneOf("insert", "overlay")}(${short}, ${inner}, ${place}, ${size}, ${pad})`,
    text`${oneOf("reverse", "translate", "space", "words", "length", "c2x")}(${inner})`,
    text`${oneOf("pos", "lastpos", "compare", "abbrev")}(${short}, ${inner})`,
    text`strip(${inner}, '${oneOf(..."LTB")}', ${pad})`,
    text`translate(${inner}, ${short}, ${short}, ${pad})`,
    text`verify(${inner}, ${short}, '${oneOf(..."MN")}', ${place})`,
  );
}

const comparing = oneOf("=", "\\=", "<", ">", "<=", ">=", "==", "\\==", "<<", ">>", "<<=", ">>=");
const comparison = fc.oneof(text`${arithmetic(1)} ${comparing} ${number}`, text`${string} ${comparing} ${short}`);
const logic = text`${comparison} ${oneOf("&", "|", "&&")} \\(${comparison})`;

export const expression = fc.oneof(
  text`say ${arithmetic(2)}`,
  text`numeric digits ${whole(10, 30)}; say ${arithmetic(3)}`,
  text`say '['${strings(3)}']'`,
  text`say ${logic}`,
);

const pattern = fc.oneof(short, oneOf("(d)", "=(n)", "+(n)", "-(n)"), text`${oneOf("", "=", "+", "-")}${whole(1, 12)}`);
const targets = joined(oneOf("p", "q", "r", "s", "."), 0, 3, " ");
const template = text`${joined(text`${targets} ${pattern}`, 0, 4, " ")} ${targets}`;

export const parsing = text`d = ${pad}; n = ${place}; parse ${oneOf("value", "upper value")} ${string} with ${template}; say p'|'q'|'r'|'s'|'`;

/** Without bias, fast-check does not favour the edges of each range, which would repeat cases. */
export const sample = <Value>(values: fc.Arbitrary<Value>, numRuns: number, seed = 6) =>
  fc.sample(values, { numRuns, seed, unbiased: true });

export const randomFiles = {
  "random-expressions.cases": () => sample(expression, 400),
  "random-templates.cases": () => sample(parsing, 300),
};
