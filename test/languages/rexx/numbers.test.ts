// Expected values follow the rules and examples of the TSO/E REXX Reference.
import * as fc from "fast-check";
import { expect, test, vi } from "vitest";
import { charsetOf } from "../../../src/languages/rexx/charset.ts";
import { conversionFunctions } from "../../../src/languages/rexx/functions/conversion.ts";
import { numericFunctions } from "../../../src/languages/rexx/functions/numeric.ts";
import * as numbers from "../../../src/languages/rexx/numbers/index.ts";
import { literalValue } from "../../../src/languages/rexx/value.ts";
import { runRexx } from "./support.ts";
import { trials } from "../../support/trials.ts";

const ebcdic = charsetOf("1047");
const ascii = charsetOf("ascii");
const functions = { ...numericFunctions, ...conversionFunctions };
const operators = {
  "+": numbers.add,
  "-": numbers.subtract,
  "*": numbers.multiply,
  "/": numbers.divide,
  "%": numbers.integerDivide,
  "//": numbers.remainder,
  "**": numbers.power,
  "=": (left, right, numeric) => Number(numbers.equal(left, right, numeric)),
  "<": (left, right, numeric) => Number(numbers.compare(left, right, numeric, ebcdic) < 0),
};

function outcome(run) {
  try {
    const value = run();
    if (typeof value === "number" && !Object.is(value, literalValue(String(value)))) return "not a small whole number";
    return String(value);
  } catch (error) {
    return `error ${error.number}`;
  }
}

/** Evaluates `left operator right` or `NAME(a,b)`, whose terms stand without quotes. */
function evaluate(expression, settings = {}, charset = ebcdic) {
  const numeric = { ...numbers.DEFAULT_NUMERIC, ...settings };
  const call = /^(\w+)\((.*)\)$/.exec(expression);
  if (call) {
    const args = call[2].split(",").map((term) => (term === "" ? undefined : literalValue(term.replaceAll("'", ""))));
    return outcome(() => functions[call[1]].run({ numeric, charset }, ...args));
  }
  const [left, operator, right] = expression.split(" ");
  return outcome(() => operators[operator](literalValue(left), literalValue(right), numeric));
}

/** A table is `expression -> result` entries, parted by semicolons or lines. A result may be quoted. */
function expectTable(table, settings?, charset?) {
  const rows = table
    .trim()
    .split(/\s*[;\n]\s*/)
    .map((row) => row.split(" -> "));
  const actual = rows.map(([expression]) => [expression, evaluate(expression, settings, charset)]);
  expect(actual).toEqual(rows.map(([expression, result]) => [expression, result.replaceAll("'", "")]));
}

test("sums and products keep trailing zeros, and quotients and powers drop them", () => {
  expectTable(
    `12 + 7.00 -> 19.00; 1.3 - 1.07 -> 0.23; 1.3 - 2.07 -> -0.77; 1.20 * 3 -> 3.60; 0.9 * 0.8 -> 0.72
     1 / 3 -> 0.33333; 2 / 3 -> 0.66667; 5 / 2 -> 2.5; 12 / 12 -> 1; 8.0 / 2 -> 4; 100 / 0.5 -> 200
     2 ** 3 -> 8; 2 ** -3 -> 0.125; 1.7 ** 8 -> 69.758; 1.10 ** 2 -> 1.21; 0 ** 0 -> 1
     2 % 3 -> 0; 2.1 // 3 -> 2.1; -10 // 3 -> -1; 10.2 // 1 -> 0.2; 10 // 0.3 -> 0.1; 3.6 // 1.3 -> 1.0
     54321 * 54321 -> 2.9508E+9; 99999 + 1 -> 1.0000E+5; 9.9999 + 0.00005 -> 10.000`,
    { digits: 5 },
  );
});

test("zero is always the single digit 0, and adds no decimal places", () => {
  expectTable("1.50 - 1.5 -> 0; -5 * 0 -> 0; -1 % 2 -> 0; -4 // 2 -> 0; 0 / -3 -> 0; 0.00 + 1 -> 1; -0.0 + 0 -> 0");
});

test("terms are cut to one guard digit, and a difference is rounded from the larger term's first digit", () => {
  expectTable(
    `1.000049 + 0.000009 -> 1.0000; 1.000099 * 5 -> 5.0005; 100000 - 1 -> 1.0000E+5; 100004 - 100000 -> 0
     1E20 + 1 -> 1.0000E+20; 1E999999999 + 1E-999999999 -> 1.0000E+999999999`,
    { digits: 5 },
  );
});

test("an exponent is used past DIGITS places before the point or twice that after it", () => {
  expectTable(`999999999 + 1 -> 1.00000000E+9; 1E8 * 1 -> 100000000; 123.45 * 1e11 -> 1.2345E+13
    1E-18 * 1 -> 0.000000000000000001; 1E-19 * 1 -> 1E-19; 0.1 + 0.2 -> 0.3`);
  expectTable("123.45 * 1e11 -> 12.345E+12; 1E-19 * 1 -> 100E-21; 1E10 * 1 -> 10E+9", { form: "ENGINEERING" });
  expectTable("2 ** 100 -> 1267650600228229401496703205376; 999999999 + 1 -> 1000000000", { digits: 40 });
});

test("bad terms, overflow and division by zero have REXX's error numbers", () => {
  expectTable(`x + 1 -> error 41; . * 1 -> error 41; 1E + 1 -> error 41; 1.2.3 + 1 -> error 41; 2 ** x -> error 41
    1E1000000000 + 0 -> error 41; 2 ** 0.5 -> error 26; 1E9 % 1 -> error 26; 1E999999999 // 1E-999999999 -> error 26
    1 / 0 -> error 42; 1 % 0 -> error 42; 1 // 0.0 -> error 42; 0 ** -1 -> error 42
    1E999999999 * 10 -> error 42; 1E-999999999 / 10 -> error 42; 99 ** 999999999 -> error 42`);
  expect(() => numbers.add("ABC", 1, numbers.DEFAULT_NUMERIC)).toThrow('"ABC" is not a number');
});

test("numbers compare by their difference at DIGITS less FUZZ", () => {
  expectTable("4.9999 = 5 -> 0; 4.9999 < 5 -> 1; 1E2 = 100.0 -> 1; 007 = 7 -> 1; 9 < 10 -> 1", { digits: 5 });
  expectTable("4.9999 = 5 -> 1; 4.9999 < 5 -> 0; 10001 = 10002 -> 1", { digits: 5, fuzz: 1 });
});

test("text compares in the charset's order, without outer blanks unless strictly", () => {
  const numeric = numbers.DEFAULT_NUMERIC;
  const sorted = (charset) => ["1", "A", "a"].sort((left, right) => numbers.compare(left, right, numeric, charset));
  expect([sorted(ebcdic).join(""), sorted(ascii).join("")]).toEqual(["aA1", "1Aa"]);
  expect([numbers.equal(" a ", "a", numeric), numbers.equal(" - 1 ", -1, numeric)]).toEqual([true, true]);
  expect([numbers.strictlyEqual("12", 12), numbers.strictlyEqual("12 ", 12)]).toEqual([true, false]);
  expect(numbers.compare("a\t", "a", numeric, ebcdic)).toBeLessThan(0);
  expect(numbers.compareStrictly("a\t", "a", ebcdic)).toBeGreaterThan(0);
  expect(numbers.compareStrictly(10, 9, ebcdic)).toBeLessThan(0);
});

test("NUMERIC refuses settings that are not whole, that clash, or that pass the limit", () => {
  const numeric = numbers.DEFAULT_NUMERIC;
  const digits = (value) => outcome(() => numbers.withDigits(numeric, value).digits);
  expect([undefined, "1E1", 10_000, 10_001, 0, "2.5"].map(digits)).toEqual([
    "9",
    "10",
    "10000",
    "error 33",
    "error 26",
    "error 26",
  ]);
  expect(outcome(() => numbers.withFuzz(numeric, 9).fuzz)).toBe("error 33");
  expect(["E", "x"].map((form) => outcome(() => numbers.withForm(numeric, form).form))).toEqual([
    "ENGINEERING",
    "error 33",
  ]);
});

test("a whole number is one that has no fraction and no exponent once it is rounded", () => {
  const values = [" 12 ", "3.00", "1E3", "0.9999999999", "1.5", "1E9", "1E999999999", "", "-0"];
  expect(values.map((value) => numbers.toWhole(value))).toEqual([
    12,
    3,
    1000,
    1,
    undefined,
    undefined,
    undefined,
    undefined,
    0,
  ]);
});

test("the quick paths give what the general rules give", async () => {
  const term = fc
    .tuple(
      fc.constantFrom("", "-"),
      fc.stringMatching(/^[0-9]{1,4}[059]{0,5}(\.[0-9]{0,3}[059]{0,6})?$/),
      fc.constantFrom("", "", "", "E+2", "E+11"),
    )
    .map((parts) => parts.join(""));
  // A term with a small e always goes by the general rules.
  const general = (text) => (text.includes("E") ? text.toLowerCase() : `${text}e0`);
  const property = fc.property(term, term, fc.constantFrom(1, 3, 9, 9, 12, 14, 15, 20), (left, right, digits) => {
    for (const operator of Object.keys(operators)) {
      const expected = evaluate(`${general(left)} ${operator} ${general(right)}`, { digits });
      if (evaluate(`${left} ${operator} ${right}`, { digits }) !== expected) return false;
    }
    return true;
  });
  await fc.assert(property, trials(6, 1000));
});

test("FORMAT and TRUNC lay numbers out", () => {
  expectTable(`FORMAT(3,4) -> '   3'; FORMAT(1.73,4,0) -> '   2'; FORMAT(-.76,4,1) -> '  -0.8'; FORMAT(0.000) -> 0
    FORMAT( - 12.73,,4) -> -12.7300; FORMAT(12345.73,,,2,2) -> 1.234573E+04; FORMAT(12345.73,,3,,0) -> 1.235E+4
    FORMAT(1.234573,,3,,0) -> 1.235; FORMAT(12345.73,,,3,6) -> 12345.73; FORMAT(1234567e5,,3,0) -> 123456700000.000
    FORMAT(1.5,,,2,0) -> '1.5    '; FORMAT(99.96,,1,,0) -> 1.0E+2; FORMAT(-0.04,,1) -> 0.0; FORMAT(0.005,,2) -> 0.01
    FORMAT(-12,2) -> error 40; FORMAT(1E10,,,1) -> error 40; FORMAT(x) -> error 40
    TRUNC(12.3) -> 12; TRUNC(127.09782,3) -> 127.097; TRUNC(127,2) -> 127.00; TRUNC(-0.5) -> 0
    TRUNC(1E12) -> 1000000000000; TRUNC(0.99999999999) -> 1; TRUNC(1,-1) -> error 40`);
});

test("a result longer than a value may be is refused before it is made", () => {
  expectTable(`TRUNC(1E999999999) -> error 5; TRUNC(1,999999999) -> error 5; FORMAT(1,999999999) -> error 5
    FORMAT(1E-999999999,,,0) -> error 5; FORMAT(1,,,999999999,0) -> error 5; D2C(1,999999999) -> error 5`);
});

test("ABS, SIGN, MAX, MIN and DATATYPE read numbers as the operators do", () => {
  expectTable(`ABS( -0.307) -> 0.307; ABS(-16E3) -> 16000; SIGN(-0.0) -> 0; SIGN(-1E-50) -> -1; SIGN(x) -> error 40
    MAX(17.3,19,17.03) -> 19; MIN(-7,-3,-4.3) -> -7; MAX(1.0,1) -> 1.0; MAX(1,,2) -> error 40
    DATATYPE( 12 ) -> NUM; DATATYPE('') -> CHAR; DATATYPE(12.3,W) -> 0; DATATYPE(1E9,W) -> 0; DATATYPE(Fred,m) -> 1
    DATATYPE(Fred,L) -> 0; DATATYPE($a#@.1,S) -> 1; DATATYPE(BC d3,X) -> 1; DATATYPE('',X) -> 1; DATATYPE('',B) -> 0
    DATATYPE(a1,A) -> 1; DATATYPE(AB,U) -> 1; DATATYPE(a,D) -> 0; DATATYPE(1,Q) -> error 40`);
});

test("conversions take a length to mean two's complement", () => {
  expectTable(`X2D(F081) -> 61569; X2D(81,2) -> -127; X2D(81,4) -> 129; X2D(F081,3) -> 129; X2D(FF,2) -> -1
    X2D(0031,0) -> 0; X2D(FFFFFFFF) -> error 40; D2X(129,1) -> 1; D2X(129,4) -> 0081; D2X(-127,4) -> FF81
    D2X(0) -> 0; D2X(12,0) -> ''; D2X(-1) -> error 40; D2X(1.5) -> error 40; B2X(1 1111 0000) -> 1F0
    B2X(1 100) -> error 40; X2B(1 C1) -> 000111000001; X2B(C 1) -> error 40; X2C( C1) -> error 40`);
  expectTable("X2D(FFFFFFFFFFFFFFFF) -> 18446744073709551615; D2X(18446744073709551616) -> 10000000000000000", {
    digits: 20,
  });
});

test("bytes are those of the charset", () => {
  expectTable(`C2X(72s) -> F7F2A2; X2C(c1 F1) -> A1; C2D(a) -> 129; C2D(a,1) -> -127; D2C(129) -> a
    BITOR(abc,, ) -> ABC; BITXOR(ABC, ) -> aBC; BITAND(17,G) -> A7; BITAND(a,b,xy) -> error 40`);
  expectTable("C2X(72s) -> 373273; D2C(65) -> A; BITOR(ABC,, ) -> abc; XRANGE(i,j) -> ij", {}, ascii);
  const bytes = (start, end) => evaluate(`C2X(${functions.XRANGE.run({ charset: ebcdic }, start, end)})`);
  expect(bytes("i", "j")).toBe("898A8B8C8D8E8F9091");
  expect(bytes(ebcdic.characters[0xfe], ebcdic.characters[2])).toBe("FEFF000102");
});

test("RANDOM draws from Math.random until it is given a seed, and then repeats itself", () => {
  const spy = vi.spyOn(Math, "random").mockReturnValue(0.9999);
  expectTable(
    "RANDOM() -> 999; RANDOM(5) -> 5; RANDOM(5,8) -> 8; RANDOM(8,5) -> error 40; RANDOM(0,100001) -> error 40",
  );
  spy.mockRestore();
  const draws = (seed) => {
    const context = { exec: {} };
    return Array.from({ length: 60 }, (_, index) => functions.RANDOM.run(context, 1, 6, index ? undefined : seed));
  };
  expect(draws(1)).toEqual(draws(1));
  expect(draws(1)).not.toEqual(draws(2));
  expect(new Set(draws(1))).toEqual(new Set([1, 2, 3, 4, 5, 6]));
});

test("a seed given in one routine holds in the rest of the program", async () => {
  const draws = "say random(100000) random(100000)";
  const direct = await runRexx(`x = random(,,7); ${draws}`);
  const inRoutine = await runRexx(`call seed; ${draws}; exit\nseed: return random(,,7)`);
  expect(direct.output).toEqual([expect.stringMatching(/^\d+ \d+$/)]);
  expect(inRoutine.output).toEqual(direct.output);
});
