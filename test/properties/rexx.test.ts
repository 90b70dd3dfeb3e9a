import * as fc from "fast-check";
import { Script } from "node:vm";
import { expect, test } from "vitest";
import { charsetOf } from "../../src/languages/rexx/charset.ts";
import { ExecioError, readExecio } from "../../src/languages/rexx/commands/execio-operands.ts";
import { AllocationError, readOperands } from "../../src/languages/rexx/commands/keywords.ts";
import { compileRexx } from "../../src/languages/rexx/compile/index.ts";
import { RexxError } from "../../src/languages/rexx/errors.ts";
import { readDate, writeDate } from "../../src/languages/rexx/functions/date-formats.ts";
import { lint } from "../../src/languages/rexx/lint/index.ts";
import { parse } from "../../src/languages/rexx/syntax/parser.ts";
import { sourceLines } from "../../src/languages/rexx/syntax/source.ts";
import { runRexx } from "../languages/rexx/support.ts";
import { trials } from "../support/trials.ts";
import { damagedText, madeOf, unlessRefused } from "./support.ts";

test("damaged REXX is linted, and compiles to valid JavaScript or is refused", async () => {
  const good = `/* REXX */ parse arg a 3 b.a (c) +1 . ; signal on error
    do i = 1 to 3 while a > 1 ; if f( i , 'x'x ) then leave i ; else iterate ; end i
    select ; when \\ a then address tso "FREE" a ; otherwise call f 1 ; end ; c = c || a ; c ; exit
    error: f: procedure expose b. ; interpret a ; return - a ** 2`.split(/(?<= )/);
  const strays = [...good, "\n", ",\n", "'", "/*", "l: ", "signal l ; "];
  const property = fc.asyncProperty(damagedText(good, strays), async (source) => {
    const { findings } = lint(parse(source), { isBuiltIn: () => false, members: new Set() });
    for (const { line } of findings) expect(source.split("\n")[line - 1]).toBeDefined();
    const compiled = await unlessRefused(() => compileRexx(source, "f"), RexxError);
    if (compiled) new Script(`(${compiled.code})`);
  });
  await fc.assert(property, trials(1, 40));
});

test("REXX source loses its sequence numbers, and nothing else", async () => {
  const property = fc.property(fc.array(madeOf("ab1 ';", 72)), fc.constantFrom("\n", "\r\n", ""), (rest, end) => {
    const lines = ["/* REXX */", ...rest].map((line) => line.padEnd(72));
    const numbered = lines.map((line, i) => line + String(100 * (i + 1)).padStart(8, "0"));
    expect(sourceLines(numbered.join(end))).toEqual(lines);
  });
  await fc.assert(property, trials(1, 40));
});

test("whole numbers in REXX agree with BigInt, in arithmetic and in hex", async () => {
  const whole = fc.bigInt({ min: -(10n ** 20n), max: 10n ** 20n });
  const source =
    "numeric digits 50; say a + b; say a * b; say a % b; say a // b; say d2x(abs(a)); say x2d(d2x(a, 20), 20)";
  const property = fc.asyncProperty(whole, whole.filter(Boolean), async (a, b) => {
    const { output } = await runRexx(source, { variables: { A: String(a), B: String(b) } });
    expect(output).toEqual([a + b, a * b, a / b, a % b, (a < 0 ? -a : a).toString(16).toUpperCase(), a].map(String));
  });
  await fc.assert(property, trials(1, 20));
});

test("a REXX date reads back from each form that holds its century", async () => {
  const property = fc.property(fc.nat(3_652_058), fc.constantFrom(..."BNS"), (day, format) => {
    expect(readDate(writeDate(day, format), format, () => 2027)).toBe(day);
  });
  await fc.assert(property, trials(1, 100));
});

const context = { variables: new Map(), charset: charsetOf("1047") };

test("the options of EXECIO may come in any order and letter case", async () => {
  const meanings = {
    open: { opens: true },
    Finis: { closes: true },
    "STEM  x.": { stem: "X." },
    lifo: { order: "LIFO" },
  };
  const options = fc.shuffledSubarray(Object.keys(meanings));
  const property = fc.property(fc.nat(999_999_999), options, fc.constantFrom("", ")", " )"), (count, words, end) => {
    const expected = { count, mode: "DISKR", ddname: "IN", order: "FIFO" };
    for (const word of words) Object.assign(expected, meanings[word]);
    expect(readExecio(`${count} diskr in(${words.join(" ")}${end}`, context)).toEqual(expected);
  });
  await fc.assert(property, trials(1, 40));
});

test("damaged operands of EXECIO and ALLOC are read or refused", async () => {
  const strays = [..."()' ,.*0\n\x1b", "STEM ", "DISKW "];
  const execio = damagedText("* DISKR IN 2 (STEM A.I FINIS)", strays);
  const alloc = damagedText("FI(IN) DA('A.B(C)') SPACE(1,2) SHR", strays);
  const property = fc.asyncProperty(execio, alloc, async (first, second) => {
    await unlessRefused(() => readExecio(first, context), ExecioError);
    await unlessRefused(() => readOperands(second, "FILE/DD DATASET SPACE SHR"), AllocationError);
  });
  await fc.assert(property, trials(1, 100));
});
