import { afterEach, describe, expect, test, vi } from "vitest";
import { codePages, ebcdic } from "../../../src/common/code-pages.ts";
import { charsetOf } from "../../../src/languages/rexx/charset.ts";
import { runRexx } from "./support.ts";

// The cases that Regina agrees with are in regina/. These are TSO/E's own, the limits, and those that need a clock.

async function valueOf(expression: string, options = {}) {
  const { output, error } = await runRexx(`say ${expression}`, options);
  return error ? `error ${error.number}` : output.join("\n");
}

function gives(cases: [string, string][]) {
  test.each(cases)("%s gives %j", async (expression, expected) => expect(await valueOf(expression)).toBe(expected));
}

describe("strings and words", () => {
  gives([
    ["justify('one  two six', 14, '.')", "one...two..six"],
    ["justify('one two six', 8, '.')", "one..two"],
    ["justify(' one ', 5, '.')", "one.."],
    ["translate('abc', , , '$')", "$$$"],
    ["translate('straße ä')", "STRAßE ä"],
    ["translate('020001'x, 'abc')", "cab"],
    ["translate('a€b', 'xE', 'b€')", "aEx"],
    ["wordpos(' b   c ', 'a bb c b  c')", "4"],
    ["find('a bb c b  c', 'b   c')", "4"],
    ["words('a' || '05'x || 'b c')", "2"],
    ["space(' a  b ', 1, '$')", "a$b"],
    ["find('a', 'a', 1)", "error 40"],
    ["changestr('a', 'abc', 'x')", "error 43"],
  ]);

  test("an incorrect call names the function, the argument and what it held", async () => {
    const messages = [];
    for (const call of ["substr('a', 0)", "left('a', 2, 'xy')", "strip('a', 'x')", "pos(, 'a')", "length(1, 2)"]) {
      messages.push((await runRexx(`say ${call}`)).error?.detail);
    }
    expect(messages).toEqual([
      'SUBSTR argument 2 must be a whole number, 1 or more, not "0"',
      'LEFT argument 3 must be one character, not "xy"',
      'STRIP argument 2 must be one of B, L, T, not "x"',
      "POS needs argument 1",
      "LENGTH takes at most 1 argument, not 2",
    ]);
  });

  test("long lists give the same words forwards, backwards and in turns", async () => {
    const numbers = Array.from({ length: 100 }, (_, index) => String(100 + index));
    const variables = { UP: numbers.join("  "), DOWN: numbers.toReversed().join("  ") };
    const source = `do i = 1 to 102; say word(up, i); end
      do i = 100 to 1 by -1; say word(up, i); end
      do i = 1 to 100; say word(up, i) + word(down, i); end`;
    const { output } = await runRexx(source, { variables });
    expect(output).toEqual([...numbers, "", "", ...numbers.toReversed(), ...numbers.map(() => "299")]);
  });

  test("strings that are worked in slices come out whole", async () => {
    const long = Array.from({ length: 12_000 }, (_, index) => index).join("  ");
    const source = "say reverse(long); say translate(long, 'x', '1'); say space(long, 1, '-')";
    const { output } = await runRexx(source, { variables: { LONG: long } });
    expect(output).toEqual([[...long].reverse().join(""), long.replaceAll("1", "x"), long.replaceAll("  ", "-")]);
  });
});

describe("the limit of 16 MB", () => {
  gives([
    ["length(copies('ab', 8388608))", "16777216"],
    ["copies('ab', 8388609)", "error 5"],
    ["left('', 16777217)", "error 5"],
    ["right('', 999999999)", "error 5"],
    ["center('', 999999999)", "error 5"],
    ["substr('', 1, 999999999)", "error 5"],
    ["insert('a', 'b', 16777216)", "error 5"],
    ["overlay('ab', 'b', 16777216)", "error 5"],
    ["space('a b', 16777215)", "error 5"],
    ["justify('a b', 999999999)", "error 5"],
    ["space(' a ', 999999999) || copies('', 999999999) || word('a', 999999999)", "a"],
  ]);
});

describe("the charset", () => {
  test.each(codePages)("code page %s ranks each character by its byte", (codePage) => {
    const bytes = Uint8Array.from({ length: 256 }, (_, byte) => byte);
    const ranks = Array.from(ebcdic(codePage).decode(bytes), (char) => charsetOf(codePage).rankOf(char.charCodeAt(0)));
    expect(ranks).toEqual([...bytes]);
  });

  test("characters that the code page lacks sort last, stay distinct and convert to SUB", () => {
    const sorted = (name) => ["Ж", "1", "€", "A", "a"].sort(charsetOf(name).compare).join("");
    expect(["037", "1140", "ascii"].map(sorted)).toEqual(["aA1Ж€", "a€A1Ж", "1AaЖ€"]);
    expect(["037", "1140", "ascii"].map((name) => charsetOf(name).byteOf(0x20ac))).toEqual([0x3f, 0x9f, 0x1a]);
    expect(charsetOf("1140").byteOf("¤".charCodeAt(0))).toBe(0x3f);
  });

  test("a character outside the BMP counts as two and passes through unharmed", async () => {
    const variables = { FACE: "a😀" };
    expect(await valueOf("length(face) c2x(face) translate(face)", { variables })).toBe("3 813F3F A😀");
  });
});

describe("DATE and TIME", () => {
  afterEach(() => vi.restoreAllMocks());

  /** Each reading is later than the one before. */
  function setClock(start: Date, stepMs = 0) {
    let nowMs = start.getTime() - stepMs;
    return vi.spyOn(Date, "now").mockImplementation(() => (nowMs += stepMs));
  }

  async function each(name: string, options: string) {
    return (await valueOf([...options].map((letter) => `${name}('${letter}')`).join("'|'"))).split("|");
  }

  test("every form of today's date", async () => {
    setClock(new Date(2001, 10, 20));
    const forms = "730808|690|324|20/11/01|01324|November|20 Nov 2001|01/11/20|20011120|11/20/01|Tuesday";
    expect(await each("date", "BCDEJMNOSUW")).toEqual(forms.split("|"));
  });

  test("every form of the time of day", async () => {
    setClock(new Date(2001, 10, 20, 16, 4, 2, 70));
    expect(await each("time", "CHLMNS")).toEqual(["4:04pm", "16", "16:04:02.070000", "964", "16:04:02", "57842"]);
    setClock(new Date(2001, 10, 20));
    expect(await each("time", "CHMS")).toEqual(["12:00am", "0", "0", "0"]);
  });

  test("a clause reads the clock once", async () => {
    setClock(new Date(2001, 11, 31, 23, 59, 59), 1000);
    const { output } = await runRexx("do 2; say time() date('S') time(); end");
    expect(output).toEqual(["23:59:59 20011231 23:59:59", "00:00:00 20020101 00:00:00"]);
  });

  test("a routine inherits the elapsed-time clock, and its reset does not reach the caller", async () => {
    setClock(new Date(2001, 0, 1), 1500);
    const source = "say time('E'); call sub; say time('E'); exit; sub: say time('R'); say time('E'); return";
    expect((await runRexx(source)).output).toEqual(["0", "1.500000", "1.500000", "4.500000"]);
  });

  test("a conversion fills in the year or century from today", async () => {
    setClock(new Date(2024, 5, 1));
    const dates = ["'01/02/74', 'E'", "'01/02/73', 'U'", "'00060', 'J'", "366, 'D'", "690, 'C'"];
    const converted = await valueOf(dates.map((date) => `date('S', ${date})`).join(" "));
    expect(converted).toBe("19740201 20730102 20000229 20241231 20011120");
  });

  gives([
    ["date('N', 0, 'B')", "1 Jan 0001"],
    ["date('S', 3652058, 'B')", "99991231"],
    ["date('S', '5 Mar 2024', , '-')", "2024-03-05"],
    ["date('N', '2024.03.05', 'S', '', '.')", "5Mar2024"],
    ["date('S', 3652059, 'B')", "error 40"],
    ["date('S', '19000229', 'S')", "error 40"],
    ["date('S', '05 Mar 2024')", "error 40"],
    ["date('S', '05.03.24', 'E')", "error 40"],
    ["date('S', 367, 'D')", "error 40"],
    ["date('J', '20240305', 'S')", "error 40"],
    ["date('S', , 'S')", "error 40"],
    ["date('S', , , 'x')", "error 40"],
    ["date('B', , , '-')", "error 40"],
    ["date('I')", "error 40"],
    ["time('S', '12:00:00')", "error 40"],
  ]);
});
