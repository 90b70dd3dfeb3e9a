import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { copybookOf, parseCopybook, readCopybook, storageOf } from "../../../src/areas/copybook/index.ts";
import { builtInLayouts } from "../../../src/areas/layouts.ts";
import { userFieldsOf } from "../../../src/areas/user-fields.ts";
import { ebcdic } from "../../../src/common/code-pages.ts";

const file = "A.cpy";
const fixed = (...lines) => lines.map((line) => `       ${line}\n`).join("");
const place = ({ name, offset, size }) => `${name} ${offset}+${size}`;
const placesOf = (text, pointerBytes) => parseCopybook(text, { file, pointerBytes })[0].children.map(place);

describe("a copybook as people save it", () => {
  const clean = [
    "      * THE AREA'S 01 RECORD.",
    ...fixed("01  R.", "05  A PIC X(3).", "05  B PIC S9(5) COMP-3.").split("\n"),
  ];
  const numbered = clean.map((line, i) => `00${i}100${line.slice(6).padEnd(66)}CMN0000${i}`);
  const expected = ["A 0+3", "B 3+3"];

  test.each([
    ["sequence numbers", numbered.join("\r\n")],
    ["change marks", clean.map((line) => `JD0412${line.slice(6)}`).join("\n")],
    ["lower case", clean.join("\n").toLowerCase()],
    ["tabs", "\t01\tR.\n\t\t05\tA\tPIC X(3).\n\t\t05 B PIC S9(5) COMP-3."],
    ["no margin", "* A note\n01 R.\n    05 A PIC X(3). *> it's A\n    05 B PIC S9(5) COMP-3."],
    ["no 01", fixed("05 A PIC X(3).", "05 B PIC S9(5) COMP-3.")],
    ["listing controls", fixed("01 R.", "EJECT", "05 A PIC X(3).", "SKIP2", "05 B PIC S9(5), COMP-3.")],
    ["several entries on a line", fixed("01 R. 05 A PIC X(3) VALUE 'I''. '. 05 B PIC S9(5) COMP-3 .")],
    ["continuation", `${fixed("01 R. 05 A PIC X(3) VALUE 'A. ")}      -    'B'. 05 B PIC S9(5) COM\n      -  P-3.`],
    ["88 and 66", fixed("01 R. 05 A PIC XXX. 88 C VALUE 1 2 THRU 5.", "05 B PIC S9(5) COMP-3. 66 D RENAMES A.")],
  ])("%s", (_kind, text) => expect(placesOf(text)).toEqual(expected));

  test("EBCDIC records with no line ends", () => {
    const dir = mkdtempSync(join(tmpdir(), "hllx-copybook-"));
    onTestFinished(() => rmSync(dir, { recursive: true }));
    writeFileSync(join(dir, file), ebcdic("1047").encode(numbered.join("")));
    expect(placesOf(readCopybook(join(dir, file)))).toEqual(expected);
  });
});

test.each([
  ["S9(5)V99 COMP-3", { usage: "packed", size: 4, digits: 7, scale: 2, signed: true }],
  ["9(4) COMP", { usage: "binary", size: 2, digits: 4, scale: 0, signed: false }],
  ["S9(10) COMP-5", { usage: "native", size: 8 }],
  ["99PP", { usage: "zoned", size: 2, scale: -2 }],
  ["VPP99", { usage: "zoned", size: 2, scale: 4 }],
  ["S99 LEADING SEPARATE", { usage: "zoned", size: 3, sign: { leading: true, separate: true } }],
  ["ZZ9.99", { usage: "text", size: 6, digits: 0 }],
])("PIC %s", (picture, expected) => {
  expect(parseCopybook(fixed(`01 A PIC ${picture}.`), { file })[0]).toMatchObject(expected);
});

test("on z/OS a pointer has 4 bytes, and slack bytes follow IBM's rules", () => {
  const text = fixed("01 R. 05 A PIC X. 05 P POINTER. 05 B PIC X(4).", "05 C PIC 9(18) COMP SYNC.");
  const table = fixed("05 T OCCURS 2. 10 D PIC 9(9) COMP SYNC. 10 E PIC X.", "05 F PIC X.");
  expect(placesOf(text + table, 4)).toEqual(["A 0+1", "P 1+4", "B 5+4", "C 12+8", "T 20+8", "F 36+1"]);
  expect(() => placesOf(text + table, 8)).toThrow("A.cpy:3: T needs slack bytes");
});

test.each([
  [[], "A.cpy: has no data items"],
  [["Dear reader."], 'A.cpy:1: expected a level number from 01 to 49, but found "DEAR"'],
  [["01 R.", "05 A PIC X", "05 B PIC X."], "A.cpy:2: A has no period"],
  [["01 R. 05 A PIC X.", "88 C VALUE 'Y'", "05 B PIC X."], "A.cpy:2: C has no period"],
  [["01 R.", "05 A PIC X(3"], "A.cpy:2: the last entry has no period"],
  [["01 R.", "05 A PIC X(0)."], 'A.cpy:2: "X(0)" is not a valid picture'],
  [["01 R.", "05 A PIC X COMP."], "A.cpy:2: A is a binary or packed number"],
  [["01 R.", "05 A PIC 9(19) COMP."], "A.cpy:2: A has 19 digits"],
  [["01 R.", "05 A PIC 9 COMP-X."], 'A.cpy:2: "COMP-X" is not a clause'],
  [["01 R.", "05 A."], "A.cpy:2: A has neither a picture nor items"],
  [["01 R PIC X.", "05 A PIC X."], "A.cpy:2: A cannot be under R"],
  [["01 R.", "05 A PIC X VALUE 'A.", "05 B PIC X."], "A.cpy:2: a literal has no closing quote"],
  [["01 R. 05 A PIC X. 05 B PIC X.", "05 C REDEFINES A PIC X."], "A.cpy:2: C redefines A, which is not"],
  [["01 R. 05 A PIC X OCCURS 1 TO 5 DEPENDING ON N.", "05 B PIC X."], "A.cpy:2: B has no fixed place"],
  [["01 R.", "COPY OTHER."], "A.cpy:2: a copybook that copies another"],
  [["01 R.", "05 A PIC X(1000001)."], "A.cpy:2: A takes its record past the limit of 1,000,000"],
  [["01 R. 05 T OCCURS 999.", "10 A PIC X OCCURS 999."], "A.cpy:2: more than the limit of 50,000 items"],
])("%j is refused", (lines, message) => expect(() => placesOf(fixed(...lines))).toThrow(message));

describe("storage", () => {
  const { PCRE } = builtInLayouts;
  const sizes = (items) => Object.entries(items).map(([name, { size, length }]) => [name, size ?? length]);

  const awkward = {
    ...PCRE,
    fields: {
      ...PCRE.fields,
      aVeryLongNameThatGoesOnAndOnOne: { length: 1, about: `Größe\n${"word ".repeat(40)}` },
      aVeryLongNameThatGoesOnAndOnTwo: { length: 2, about: "x".repeat(200) },
      own: { length: 3, about: "", le: "PCRT_APPL_NAME" },
      longest: { length: 4, about: "", le: "L".repeat(64) },
    },
    chains: { ...PCRE.chains, notes: { about: "", le: "PCRTVB2", fields: { text: { length: 5, about: "" } } } },
  };

  test.each([...Object.values(builtInLayouts), awkward])("our copybook of $area holds its whole layout", (layout) => {
    const text = copybookOf(layout);
    const storage = storageOf(text, layout, { file });
    expect(text).toMatch(/^(?:[ -~]{0,72}\n)+$/);
    expect(sizes(storage.fields)).toEqual(sizes({ ...layout.fields, ...userFieldsOf(layout) }));
    for (const [name, { fields }] of Object.entries(layout.chains)) {
      expect(sizes(storage.chains[name].fields)).toEqual(sizes(fields));
    }
    expect(storage).toMatchObject({ others: [], otherChains: [], otherRecords: [] });
  });

  test("the published names hold", () => {
    const { record, header, chains } = storageOf(copybookOf(PCRE), PCRE, { file });
    const { head, next, fields } = chains.packageDesc;
    expect([record, header.callOrigin, head, next, fields.text].map(({ name }) => name)).toEqual(
      "PCRT PCRTORGN PCRTVB1P PTR-NEXT-PCRTVB1 PCRTPDSC".split(" "),
    );
  });

  test("a site's fields are found in groups, redefinitions and tables, and its chains by their pointers", () => {
    const text = fixed(
      "01 PCRT. 03 PCRTORGN PIC X(3).",
      "03 PCRT-PKG. 05 PKG-APPL PIC X(4). 05 PKG-NUMBER PIC 9(6).",
      "03 RAW PIC X(4). 03 PCRT-APPL-NAME REDEFINES RAW PIC X(4).",
      "03 ROW OCCURS 2. 05 CELL PIC X OCCURS 2.",
      "03 FIRST-VB10 POINTER. 03 FIRST-VB1 POINTER. 03 SPARE POINTER.",
      "01 PCRTVB1. 03 PTR-NEXT-PCRTVB1 POINTER. 03 PCRTPDSC PIC X(80).",
      "01 PCRTVB10. 03 BACK POINTER. 03 NEXT-ONE POINTER.",
      "01 WORK PIC X.",
    );
    const fields = {
      ...PCRE.fields,
      packageId: { ...PCRE.fields.packageId, le: "pcrt_pkg" },
      cell: { length: 1, about: "", le: "CELL_2_1" },
    };
    const storage = storageOf(text, { ...PCRE, fields }, { file });
    expect(Object.values(storage.fields).map(place)).toEqual(["PCRT-PKG 3+10", "PCRT-APPL-NAME 13+4", "CELL-2-1 19+1"]);
    expect(storage.others.map(place)).toEqual(["CELL-1-1 17+1", "CELL-1-2 18+1", "CELL-2-2 20+1", "SPARE 37+8"]);
    const links = [storage.chains.packageDesc, ...storage.otherChains].map(({ head, next }) => [head, next].map(place));
    expect(links).toEqual([
      ["FIRST-VB1 29+8", "PTR-NEXT-PCRTVB1 0+8"],
      ["FIRST-VB10 21+8", "NEXT-ONE 8+8"],
    ]);
    expect(storage.otherRecords.map(place)).toEqual(["WORK 0+1"]);
  });

  test("pointers whose names leave a choice are not paired", () => {
    const text = fixed("01 PCRT. 03 P1 POINTER. 03 P2 POINTER.", "01 AA. 03 N1 POINTER.", "01 BB. 03 N2 POINTER.");
    expect(storageOf(text, PCRE, { file }).otherRecords.map(({ name }) => name)).toEqual(["AA", "BB"]);
  });
});
