import * as fc from "fast-check";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { testHost } from "hllx/testing";
import { expect, test } from "vitest";
import { codePages, ebcdic } from "../../../src/common/code-pages.ts";
import { readExec } from "../../../src/languages/rexx/host/files.ts";
import { parse } from "../../../src/languages/rexx/syntax/parser.ts";
import { folder } from "../../support/project.ts";
import { trials } from "../../support/trials.ts";

const latin1 = (text) => Buffer.from(text, "latin1");
const run = (codePage, A) =>
  testHost({ dir: folder({ "hllx.yaml": `codePage: ${codePage}\nexits: { PCRE0101: A }`, A }) }).call("PCRE0101");

function read(bytes, dir = folder({})) {
  writeFileSync(join(dir, "A"), bytes);
  return readExec(join(dir, "A"), "A");
}

test.each(codePages)("the bytes of an American exec are a valid program in code page %s", (codePage) => {
  const source = ebcdic(codePage).decode(ebcdic("037").encode("@a#$¢ = 1; if @a#$¢ \\= 2 | 0 then say 'a' || 'b'"));
  const { body } = parse(source, { codePage });
  expect(body.map(({ kind }) => kind)).toEqual(["assign", "if"]);
  expect(JSON.stringify(body)).not.toContain("fault");
});

test.each([
  ["1145", "Ñ"],
  ["297", "à"],
])("in code page %s, %s is a letter of symbols, and Ø is not", async (codePage, letter) => {
  const source = `a# = 1; call value 'b#', 2; interpret 'c# = 3'; list = 'a#'
    say value('a#') b# c# symbol('a#') symbol('Ø'); drop (list); say symbol('a#')`;
  expect((await run(codePage, source.replaceAll("#", letter))).output).toEqual(["1 2 3 VAR BAD", "LIT"]);
});

test.each([
  ["1145", "Ñ"],
  ["297", "à"],
  ["277", "Å"],
])("in code page %s, commands take %s in ddnames and variables, but not ß", async (codePage, letter) => {
  const source = `trace off; "ALLOC FI(ser#parm) NEW REU"; say rc datatype('a#', 'S') datatype('aß', 'S')
    #in.1 = 'one'; "EXECIO 1 DISKW SER#PARM (STEM #in. FINIS"; "EXECIO * DISKR ser#parm (STEM #out. FINIS"
    say #out.0 strip(#out.1) listdsi('ser#parm FILE') sysreason outtrap('#trap.'); "FREE FI(ser#parm)"; say rc
    "ALLOC FI(aß) NEW"; say rc`;
  const { output } = await run(codePage, source.replaceAll("#", letter));
  // LISTDSI finds the ddname: reason 3 is a temporary data set, and 2 would be an unknown ddname.
  expect(output).toEqual(["0 1 0", `1 one 16 0003 ${letter}TRAP.`, "0", "12"]);
});

test.each([
  ["ASCII", latin1("/* \x8dopt\xd9 /* \0 */ \x81 */\r\nsay 'ok'"), "/* ?opt? /* ? */ ? */\nsay 'ok'"],
  ["Latin-1", latin1("/* it's \xc2\xac \x8d */ say 'M\xfcller'"), "/* it's ?? ? */ say 'Müller'"],
  ["UTF-8", latin1("/* \xc3\xa4 \xac */ say 1 \xc2\xac= 2"), "/* ä ? */ say 1 ¬= 2"],
  ["UTF-8 with a byte-order mark", latin1("\xef\xbb\xbf/* \xff */ nop"), "/* ? */ nop"],
  ["EBCDIC", ebcdic("1047").encode("/* REXX \0 */\x85say 'Müller was here'"), "/* REXX ? */\nsay 'Müller was here'"],
])("stray bytes in a comment do not refuse an exec in %s", (_, bytes, text) => {
  expect(read(bytes)).toBe(text);
});

test.each(["say '/* \x8d */'", "say \x8d", "/* \x8d"])("a stray byte in %j is refused, at its line", (line) => {
  expect(() => read(latin1(`/* \x8d */\n${line}`))).toThrow(/^A:2: seems to be neither/);
});

test("no bytes in a comment change the code around it", () => {
  const dir = folder({});
  const code = `say 'a /* b' "it's" /* c */ 1`.padEnd(200);
  const junk = fc.uint8Array({ maxLength: 30 }).map((bytes) => bytes.filter((byte) => byte !== 0x2a));
  const property = fc.property(junk, (bytes) => {
    const text = read(Buffer.concat([latin1(`${code}\n/* `), bytes, latin1(` */\n${code}`)]), dir);
    expect(text.replace(/\n\/\* [^*]* \*\/\n/, "")).toBe(code + code);
  });
  fc.assert(property, trials(1, 100));
});
