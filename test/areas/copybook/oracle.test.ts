// GnuCOBOL is the independent program: it compiles each copybook, and prints where every item lies.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { copybookOf, parseCopybook } from "../../../src/areas/copybook/index.ts";
import { builtInLayouts } from "../../../src/areas/layouts.ts";
import { hasCobol } from "../../support/cobol.ts";
import { trials } from "../../support/trials.ts";

/** Every named item, with a reference to its last occurrence. */
function placesIn(item, record = item.name, subscripts = [], shift = 0) {
  const own = item.occurs ? [...subscripts, item.occurs] : subscripts;
  const moved = shift + item.size * ((item.occurs ?? 1) - 1);
  const reference = `${item.name}${item.level > 1 ? ` OF ${record}` : ""}${own.length ? ` (${own.join(" ")})` : ""}`;
  return [
    ...(item.name === "FILLER" ? [] : [{ record, reference, offset: item.offset + moved, size: item.size }]),
    ...item.children.flatMap((child) => placesIn(child, record, own, moved)),
  ];
}

/** Gives the number of items compared. */
function compare(copybook) {
  const places = parseCopybook(copybook, { file: "BOOK" }).flatMap((record) => placesIn(record));
  const program = [
    "IDENTIFICATION DIVISION. PROGRAM-ID. ORACLE.",
    "DATA DIVISION. WORKING-STORAGE SECTION.",
    "01 BASE-P POINTER. 01 BASE-N REDEFINES BASE-P PIC 9(18) COMP-5.",
    "01 ITEM-P POINTER. 01 ITEM-N REDEFINES ITEM-P PIC 9(18) COMP-5.",
    "01 ITEM-SIZE PIC 9(9) COMP-5.",
    "COPY BOOK.",
    "PROCEDURE DIVISION.",
    ...places.flatMap(({ record, reference }) => [
      `SET BASE-P TO ADDRESS OF ${record} SET ITEM-P TO ADDRESS OF`,
      reference,
      "MOVE LENGTH OF",
      reference,
      "TO ITEM-SIZE DISPLAY BASE-N ' ' ITEM-N ' ' ITEM-SIZE",
    ]),
    "STOP RUN.",
  ];
  const cwd = mkdtempSync(join(tmpdir(), "hllx-oracle-"));
  try {
    writeFileSync(join(cwd, "BOOK.cpy"), copybook);
    writeFileSync(join(cwd, "oracle.cbl"), program.map((line) => `       ${line}\n`).join(""));
    const printed = execFileSync("cobc", ["-xj", "-O0", "-w", "-std=ibm", "oracle.cbl"], { cwd, encoding: "utf8" });
    const actual = printed
      .trim()
      .split("\n")
      .map((line) => line.split(" ").map(BigInt))
      .map(([base, address, size], i) => `${places[i].reference} at ${address - base} has ${size}`);
    expect(places.map(({ reference, offset, size }) => `${reference} at ${offset} has ${size}`)).toEqual(actual);
    return actual.length;
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

const upTo = (max) => fc.integer({ min: 1, max });
const sometimes = (value, freq = 3) => fc.oneof({ arbitrary: fc.constant(undefined), weight: freq }, value);
const number = fc
  .tuple(fc.constantFrom("", "S"), upTo(14), fc.constantFrom("", "", "V9", "V9(4)", "PP"))
  .map(([sign, digits, rest]) => `PIC ${sign}9(${digits})${rest}`);
const withUsage = (...usages) => fc.tuple(number, fc.constantFrom(...usages)).map((words) => words.join(" "));
const clauses = fc.oneof(
  upTo(300).map((length) => `PICTURE IS X(${length})`),
  fc.constantFrom("PIC XXA9", "PIC ZZ,ZZ9.99CR", "PIC -(4)9", "PIC 99/99/99", "PIC +$$9.9", "PIC X(3) JUST RIGHT"),
  withUsage("", "DISPLAY", "COMP-3", "USAGE IS PACKED-DECIMAL"),
  withUsage("COMP", "BINARY", "COMPUTATIONAL-4", "COMP-5", "COMP SYNC", "COMP-5 SYNCHRONIZED"),
  fc.constantFrom("PIC S9(3) SIGN LEADING SEPARATE", "PIC S99 TRAILING", "PIC S9 SIGN IS TRAILING SEPARATE CHARACTER"),
  fc.constantFrom("POINTER", "USAGE POINTER SYNC", "COMP-1", "COMP-2 SYNC", "INDEX", "PIC N(3)", "PIC SVPP99 COMP-3"),
);
const shape = (depth) =>
  fc.record({
    holds: depth === 0 ? clauses : fc.oneof(clauses, clauses, shapes(depth - 1)),
    occurs: sometimes(upTo(3)),
    kind: fc.constantFrom("plain", "plain", "plain", "filler", "redefines", "condition"),
  });
const shapes = (depth) => fc.array(shape(depth), { minLength: 1, maxLength: 5 });

function copybookFrom(records, width) {
  let count = 0;
  function entries(items, level, aligned) {
    let original;
    return items.flatMap(({ holds, occurs, kind }) => {
      const name = kind === "filler" ? "FILLER" : `F-${++count}`;
      const redefines = kind === "redefines" && original;
      if (!redefines) original = name === "FILLER" || occurs ? undefined : name;
      const start = `${level} ${name}${redefines ? ` REDEFINES ${original}` : ""}${occurs ? ` OCCURS ${occurs}` : ""}`;
      // Slack bytes in a table are refused, and a redefinition must be aligned already.
      if (Array.isArray(holds)) return [`${start}.`, ...entries(holds, level + 5, aligned && !occurs)];
      const own = `${start} ${aligned && !redefines ? holds : holds.replace(/ SYNC\w*/, "")}`.trim();
      const hasCondition = kind === "condition" && holds.includes("X(");
      return [`${own}.`, ...(hasCondition ? [`88 C-${count} VALUES 'A' '.' THRU '9'.`] : [])];
    });
  }
  const text = records.flatMap((items, index) => [`01 R-${index}.`, ...entries(items, 5, true)]);
  const lines = text.flatMap((entry) => entry.match(new RegExp(`\\S.{0,${width}}(?= |$)`, "g")));
  const sequence = (index) => String(index * 10).padStart(6, "0");
  return lines.map((line, i) => `${sequence(i)}     ${line.padEnd(61)}ID${sequence(i)}\n`).join("");
}

describe.runIf(hasCobol)("offsets and sizes are GnuCOBOL's", () => {
  test("for random copybooks", async () => {
    const records = fc.array(shapes(2), { minLength: 40, maxLength: 40 });
    await fc.assert(
      fc.asyncProperty(records, fc.integer({ min: 20, max: 58 }), async (items, width) => {
        expect(compare(copybookFrom(items, width))).toBeGreaterThanOrEqual(40);
      }),
      // Each step of shrinking would be another compilation.
      { ...trials(17, 1), endOnFailure: true },
    );
  });

  test("for our own copybooks, and for clauses that a group hands down", () => {
    const handedDown = `
       01  HANDED.
           05  NUMBERS-A COMP-3.
               10  N-1 PIC S9(5).
               10  N-2 PIC 9(4) OCCURS 2 INDEXED BY I-1.
           05  NUMBERS-B SIGN LEADING SEPARATE.
               10  N-3 PIC S9(5).
               10  N-4 PIC 9(5).
           05  POINTERS USAGE POINTER.
               10  P-1.
               10  P-2.
           05  FULLWORD PIC S9(8) COMP.
           05  AS-POINTER REDEFINES FULLWORD POINTER.
           05  LAST-ONE PIC X.
`;
    expect(compare(copybookOf(builtInLayouts.PCRE) + handedDown)).toBeGreaterThan(130);
  });
});
