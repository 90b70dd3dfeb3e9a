import * as fc from "fast-check";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { copybookOf, parseCopybook, storageOf } from "../../src/areas/copybook/index.ts";
import { builtInLayouts } from "../../src/areas/layouts.ts";
import { callsIn, programsIn, sourceOf, tokensOf } from "../../src/languages/cobol/source.ts";
import { root } from "../support/project.ts";
import { trials } from "../support/trials.ts";
import { damagedText, unlessRefused } from "./support.ts";

const wordsOf = (text) => text.match(/[\w-]+| +|[^]/g);
const marks = [..."\n\t .,'\"()*-0\x1b😀", "\n      -", "\n      D", "*>", "999999999"];
const clauses =
  "01,05,66,77,88,FILLER,PIC,X(0),S9(19),V,COMP,COMP-3,POINTER,SYNC,REDEFINES A,OCCURS 0,OCCURS 9999,TO,DEPENDING ON N,VALUE,SIGN LEADING SEPARATE,COPY";
const strays = [...marks, ...clauses.split(",").map((clause) => ` ${clause} `)];

test("a damaged copybook is refused, or each item lies within its group", async () => {
  const good = `       01 R.
          05 N PIC S9(4) COMP SYNC.
          05 A PIC X(8) VALUE 'a.b'.
             88 IS-A VALUE 'A' THRU 'C'.
          05 B REDEFINES A.
             10 C PIC S9(3)V9 COMP-3 OCCURS 2.
          05 P POINTER.
          05 T OCCURS 1 TO 5 DEPENDING ON N.
             10 U PIC ZZ9.99-.
`;
  function check({ offset, size, children }) {
    expect(Number.isSafeInteger(offset) && offset >= 0 && size > 0).toBe(true);
    for (const child of children) {
      expect(child.offset).toBeGreaterThanOrEqual(offset);
      expect(child.offset + child.size).toBeLessThanOrEqual(offset + size);
      check(child);
    }
  }
  parseCopybook(good, { file: "a.cpy" }).forEach(check);
  const property = fc.asyncProperty(damagedText(wordsOf(good), strays), async (text) => {
    (await unlessRefused(() => parseCopybook(text, { file: "a.cpy" })))?.forEach(check);
  });
  await fc.assert(property, trials(1, 100));
});

test("a damaged copy of our own copybook is matched with its layout, or refused", async () => {
  const layout = builtInLayouts.FREZ;
  const property = fc.asyncProperty(damagedText(wordsOf(copybookOf(layout)), strays), async (text) => {
    await unlessRefused(() => storageOf(text, layout, { file: "a.cpy" }));
  });
  await fc.assert(property, trials(1, 20));
});

test("damaged COBOL source is refused, or keeps its lines and gives words that are on them", async () => {
  const good = readFileSync(join(root, "samples/cobol/exits/CONTACT.cbl"), "utf8");
  const words = [" CALL ", " MOVE ", " TO ", " ENTRY ", " X'", "\n       AUTHOR. ", ">>SOURCE"];
  const property = fc.asyncProperty(damagedText(wordsOf(good), [...marks, ...words]), async (text) => {
    const source = await unlessRefused(() => sourceOf(text, "a.cbl"));
    if (!source) return;
    const lines = text.toUpperCase().split("\n");
    const tokens = tokensOf(source);
    const named = [...programsIn(tokens), ...callsIn(tokens).map(({ target }) => target)];
    const misplaced = [...tokens, ...named].filter(
      ({ kind, value, line }) => kind === "word" && !lines[line - 1].includes(value),
    );
    expect(misplaced).toEqual([]);
  });
  await fc.assert(property, trials(1, 30));
});
