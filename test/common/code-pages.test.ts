import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { codePages, ebcdic } from "../../src/common/code-pages.ts";

const { pages } = JSON.parse(readFileSync(new URL("fixtures/code-pages.json", import.meta.url), "utf8"));
const allBytes = Uint8Array.from({ length: 256 }, (_, byte) => byte);

test.each(Object.keys(pages))("code page %s converts all 256 bytes both ways as iconv does", (page) => {
  const expected = pages[page].flatMap((row) => row.split(" ")).map((hex) => String.fromCharCode(parseInt(hex, 16)));
  // glibc's 278 has these two the other way round from its own 1143, and from ICU's ibm-278_P100-1995.
  if (page === "278") [expected[0x71], expected[0xe0]] = ["\\", "É"];
  expect([...ebcdic(page).decode(allBytes)]).toEqual(expected);
  expect(ebcdic(page).encode(expected.join(""))).toEqual(allBytes);
});

test("every code page is compared with iconv", () => {
  expect(codePages.toSorted()).toEqual(Object.keys(pages).sort());
});

test("a character that the code page lacks becomes one X'3F', even when it is a surrogate pair", () => {
  expect([...ebcdic("037").encode("A€😀1")]).toEqual([0xc1, 0x3f, 0x3f, 0xf1]);
  expect([ebcdic("037").has("€"), ebcdic("1140").has("€")]).toEqual([false, true]);
});
