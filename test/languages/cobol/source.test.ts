import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ebcdic } from "../../../src/common/code-pages.ts";
import { callsIn, readSource, sourceOf, tokensOf } from "../../../src/languages/cobol/source.ts";
import { folder } from "../../support/project.ts";

const clean = [
  "       IDENTIFICATION DIVISION.",
  "       PROGRAM-ID. SAMPLE.",
  "      * COPY THIS, DON'T CALL IT",
  "       PROCEDURE DIVISION.",
  "           DISPLAY 'Zoë *> 5'.",
];
const numbered = clean.map((line, at) => `00${at}100${line.slice(6).padEnd(66)}SAM0${at}000`);
const read = (content) => readSource(join(folder({ "a.cbl": content }), "a.cbl"), "a.cbl", "1047");

describe("source as people save it", () => {
  test.each(
    Object.entries({
      "CRLF with a byte-order mark": `\ufeff${clean.join("\r\n")}`,
      "sequence numbers": numbered.join("\n"),
      "records with no line ends": numbered.join(""),
      "EBCDIC records": ebcdic("1047").encode(numbered.join("")),
      "Latin-1": Buffer.from(clean.join("\n"), "latin1"),
      "UTF-16": Buffer.from(`\ufeff${clean.join("\n")}`, "utf16le"),
      "tabs for the margin": clean.map((line) => line.replace(/^ {7}/, "\t")).join("\n"),
      "no-break spaces": clean.map((line) => line.replace(/^ +/, (run) => "\xa0".repeat(run.length))).join("\n"),
      "no columns 1 to 6": clean.map((line) => line.slice(6)).join("\n"),
      "no columns 1 to 7": clean.map((line) => line.replace(/^ {6,7}/, "")).join("\n"),
      "stray bytes in a comment": clean.join("\n").replace("THIS", "\0 日本"),
      "a comment after code": `${clean.join("\n")} *> 日本`,
    }),
  )("%s", (_, content) => {
    const lines = read(content).lines.map((line) => line.trimEnd());
    expect(lines).toEqual(clean.with(2, ""));
  });

  test("compiler options and the text of AUTHOR are blanked, and lines keep their numbers", () => {
    const lines = [
      "CBL RENT",
      "000100 PROCESS APOST",
      clean[0],
      "       AUTHOR. O'NEIL.",
      "           A COPY OF X.",
      clean[3],
    ];
    expect(read(lines.join("\n")).lines).toEqual(["", "", clean[0], "", "", clean[3]]);
  });

  test("code that passes column 72 is noted, and a sequence number is not", () => {
    const full = "           MOVE A TO".padEnd(70);
    expect(read([clean[0], `${full}ABC`, `${full}AB00000200`].join("\n")).cutLines).toEqual([2]);
  });

  test.each([
    ["MOVE ABC TO B.", /^a\.cbl:2: this is not fixed format/],
    ["           DISPLAY '日本'.", /^a\.cbl:2: "日" cannot be used in COBOL/],
  ])("refuses %s", (line, message) => {
    expect(() => read(`${clean[0]}\n${line}`)).toThrow(message);
  });

  test("refuses a file over the limit", () => {
    expect(() => read(" ".repeat(2_000_001))).toThrow("a.cbl: larger than the limit of 2,000,000 bytes.");
  });
});

test("a CALL's names come from its literal, or from its variable's VALUE and MOVE", () => {
  const code = [
    "DATA DIVISION.",
    "01 PGM PIC X(8) VALUE IS 'ONE '.",
    "MOVE 'TWO' TO PGM",
    "CALL PGM CALL 'three' CALL X",
  ];
  const calls = callsIn(tokensOf(sourceOf(code.map((line) => `       ${line}`).join("\n"), "a.cbl")));
  expect(calls.map(({ names }) => names)).toEqual([["ONE", "TWO"], ["THREE"], []]);
});
