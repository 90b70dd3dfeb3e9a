import { join } from "node:path";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { ebcdic } from "../../../../src/common/code-pages.ts";
import { parseDeck, readDecks } from "../../../../src/services/vpool/utility/deck.ts";
import { folder } from "../../../support/project.ts";
import { trials } from "../../../support/trials.ts";

const insert = ["ACTION=INSERT", "POOL=WSER58", "VARNAME=TestIt001"];
const list = ["ACTION=LIST", "POOL=*", "VARNAME=*"];
const full = "VARVALUE=".padEnd(71, "v");
const parse = (lines) => parseDeck(lines.join("\n"), "deck");
const number = (lines) => lines.map((line, i) => line.padEnd(72) + String((i + 1) * 100).padStart(8, "0"));
const cards = ["*".repeat(72), "", ...insert, `${full}+`, " [café]", "/*"];
const inEbcdic = (text) => ebcdic("1047").encode(text);

test.each([
  ["plain", cards.join("\n")],
  ["numbered, with CRLF", number(cards).join("\r\n")],
  ["numbered, without line ends", number(cards).join("")],
  ["in UTF-16", Buffer.from(`\ufeff${cards.join("\r\n")}`, "utf16le")],
  ["in EBCDIC records", inEbcdic(number(cards).join(""))],
  ["in EBCDIC lines", inEbcdic(cards.join("\x85"))],
])("a deck that is %s gives the same action", (_, content) => {
  expect(readDecks(join(folder({ deck: content }), "deck"), "1047", {})[0]).toMatchObject({
    messages: [],
    actions: [{ line: 3, verb: "INSERT", name: { text: "TestIt001" }, value: `${"v".repeat(62)} [café]` }],
  });
});

test("any value survives being punched on cards, with any mark in column 72", async () => {
  const values = fc.string({ unit: fc.constantFrom(..."ab 1+=é😀"), maxLength: 400, size: "max" });
  const property = fc.property(values, fc.constantFrom(..."+Xa*9"), fc.boolean(), (start, mark, numbered) => {
    const pieces = `VARVALUE=${start}.`.match(/.{1,71}/gu);
    const lines = [...insert, ...pieces.map((piece, i) => piece + (i < pieces.length - 1 ? mark : ""))];
    const punched = lines.map((line) => line + (numbered ? `${" ".repeat(72 - [...line].length)}SEQ00100` : ""));
    expect(parse(punched)).toMatchObject({ messages: [], actions: [{ value: `${start}.` }] });
  });
  await fc.assert(property, trials(72, 100));
});

test.each([
  [[...insert, `${full}and so on, far too long`], 4, "would be cut"],
  [[...insert, `${full} word`], 4, "would be cut"],
  [[...insert, `${full} 20261221`, ...insert, `${full} 20261222`], 4, "the other lines have none"],
  [[...insert, `${full}s`], 4, "the deck ends here"],
  [[...insert, `${full}s`, ...list], 4, "line 5 is a new statement"],
  [[...insert, `${full}s`, "* next"], 4, "looks like a comment"],
  [[...insert, `${full}s`, "", ...list], 4, "is blank"],
  [[...insert, `${full}+`, ...Array(57).fill(`${"v".repeat(71)}+`), "v"], 4, "4,110 characters; the limit is 4,070"],
  [insert, 1, "needs VARVALUE="],
  [["ACTION=INSERT", "POOL=A*", "VARNAME=B", "VARVALUE="], 2, "INSERT needs a specific name"],
  [["ACTION=DELETE", "POOL=A"], 1, "needs VARNAME="],
  [["ACTION=DELETE", "POOL=", "VARNAME=*"], 2, "needs a name"],
  [["ACTION=DELETE", "POOL=*A", "VARNAME=*"], 2, "not at its end"],
  [["ACTION=LIST", "POOL=ABCDEFGHI", "VARNAME=*"], 2, "the limit is 8"],
  [[...list, "VARVALUE=x"], 4, "takes no VARVALUE="],
  [[...list, "POOL=B"], 4, "already has POOL="],
  [[...list, "VARNAM=B"], 4, "Did you mean VARNAME?"],
  [[...list, "/*", "ACTION=DELETE"], 5, "after /*"],
  [["ACTION=LSIT"], 1, "Did you mean LIST?"],
  [["POOL=A"], 1, "before any ACTION="],
  [["//SYSIN DD *", ...list], 1, "This is JCL"],
])("mistake %# is an error on its line", (lines, line, text) => {
  expect(parse(lines).messages[0]).toEqual({ line, severity: "error", text: expect.stringContaining(text) });
});

test("after a + the next line is data even if it starts with an asterisk, with a warning", () => {
  expect(parse([...insert, `${full}+`, "*x"])).toMatchObject({
    messages: [{ line: 4, severity: "warning" }],
    actions: [{ value: `${"v".repeat(62)}*x` }],
  });
});

test("records that lost their line ends and their padding are refused, not read as one comment", () => {
  expect(() => parse([number(cards).join("").slice(0, -3)])).toThrow("not a whole number of 80-column records");
});
