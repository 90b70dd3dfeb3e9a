import { expect, test } from "vitest";
import { parseCopybook } from "../../../src/areas/copybook/index.ts";
import { decodeNumber, encodeNumber, toHex } from "../../../src/languages/cobol/storage-items.ts";

const itemOf = (clauses) => parseCopybook(`       01 R. 05 N PIC ${clauses}.`, { file: "R" })[0].children[0];

// The bytes are those of IBM's formats, with zoned digits and signs as the same characters in Latin-1.
test.each([
  ["9(4)", "256", "30323536"],
  ["S9(3)", "120", "31327b"],
  ["S9(3)", "-123", "31324c"],
  ["S9(3) SIGN LEADING", "-123", "4a3233"],
  ["S99 SIGN TRAILING SEPARATE", "-12", "31322d"],
  ["S99 SIGN LEADING SEPARATE", "12", "2b3132"],
  ["S9(3)V99 COMP-3", "-0.05", "00005d"],
  ["9(4) COMP-3", "1234", "01234f"],
  ["S9(4) COMP", "-2", "fffe"],
  ["9(9) COMP-5", "258", "02010000"],
  ["S9(18) COMP", "999999999999999999", "0de0b6b3a763ffff"],
])("PIC %s holds %s", (clauses, value, hex) => {
  expect(toHex(encodeNumber(itemOf(clauses), value))).toBe(hex);
  expect(decodeNumber(itemOf(clauses), Buffer.from(hex, "hex").toString("latin1"))).toBe(value);
});

test.each([
  ["99", "100"],
  ["99", "-1"],
  ["99", "1.5"],
  ["99", "AB"],
  ["99", "-"],
  ["S9(4) COMP", "32768"],
])("PIC %s cannot hold %s", (clauses, value) => {
  expect(encodeNumber(itemOf(clauses), value)).toBeUndefined();
});

test("bad packed and zoned data is not a number", () => {
  expect(decodeNumber(itemOf("9(3) COMP-3"), "\x1a\x2c")).toBeUndefined();
  expect(decodeNumber(itemOf("9(3)"), "1X3")).toBeUndefined();
});
